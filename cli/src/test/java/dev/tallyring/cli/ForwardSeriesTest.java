package dev.tallyring.cli;

import static dev.tallyring.cli.Cli.MARCH;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.tallyring.formats.forward.ForwardException;
import dev.tallyring.formats.forward.Forwarder;
import dev.tallyring.store.Retention;
import dev.tallyring.store.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a forwarder sends, and how it carries on. */
class ForwardSeriesTest extends ForwardFixture {
  @Test
  void historyInEveryTierArrivesOldestFirstAsTheExportHasIt() {
    Sample sample = new Sample(11, cli.path("s"));
    cli.ok(command("s") + " --histogram-step 1h");

    Map<String, NavigableMap<Long, Double>> exported = new TreeMap<>();
    for (String line : cli.ok("export ~/s --format openmetrics").lines().toList()) {
      String[] words = line.split(" ", -1);
      if (!line.startsWith("#") && !line.endsWith(".001")) {
        exported
            .computeIfAbsent(words[0], series -> new TreeMap<>())
            .put(Long.parseLong(words[2]), Double.parseDouble(words[1]));
      }
    }
    Map<String, NavigableMap<Long, Double>> sent = receiver.all();
    assertThat(sent.keySet()).containsAll(exported.keySet());
    exported.forEach(
        (series, points) -> {
          if (series.matches(".*_(total|bucket)\\{.*")) {
            assertThat(receiver.last(series)).as(series).isEqualTo(points.lastEntry().getValue());
          } else {
            assertThat(sent.get(series)).as(series).isEqualTo(points);
          }
        });
    for (int node = 0; node < Sample.NODES.size(); node++) {
      checkTotals("web_hits_total{node=\"" + Sample.NODES.get(node) + "\"}", sample.hits[node]);
    }
    long newest = 0;
    for (MockReceiver.Request request : receiver.requests) {
      var seconds =
          request.points().stream().mapToLong(MockReceiver.Point::second).summaryStatistics();
      assertThat(seconds.getMin()).isGreaterThanOrEqualTo(newest - 3_600);
      newest = Math.max(newest, seconds.getMax());
    }
    receiver.requests.clear();
    assertThat(cli.run(command("s") + " --histogram-step 1h").err()).isEqualTo("Sent 0 samples.\n");
    assertThat(receiver.requests).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 15, 60})
  void stepsKeepTheirTotalsAndPeakSecondsThroughAnyNumberOfKills(int step) {
    Random random = new Random(step);
    long[][] hits = new long[3][9_000];
    for (int node = 0; node < hits.length; node++) {
      for (int second = 0; second < 9_000; second += 1 + random.nextInt(1 + 20 * node)) {
        hits[node][second] = 1L + random.nextInt(1_000);
        store.counter("hits", "node", "n" + node).addAt(millis(second), hits[node][second]);
        store.gauge("took.seconds").recordAt(millis(second), 0.01 * (1 + node));
      }
    }
    int kills = 0;
    for (boolean done = false; !done; kills++) {
      // The run ends at a request that the receiver has stored, and does not confirm.
      for (int i = random.nextInt(4); i >= 0; i--) {
        receiver.script.add(new MockReceiver.Scripted(204, Map.of(), "", true));
      }
      done = runUntilKilled(step, kills < 3);
    }

    assertThat(kills).isGreaterThan(1);
    long samples = 0;
    for (int node = 0; node < hits.length; node++) {
      checkTotals("hits_total{node=\"n" + node + "\"}", hits[node]);
      samples += Arrays.stream(hits[node]).filter(count -> count > 0).count();
    }
    assertThat(receiver.last("took_seconds_histogram_count")).isEqualTo((double) samples);
    NavigableMap<Long, Double> peaks = new TreeMap<>();
    for (int start = 0; start < 9_000 && step > 1; start += step) {
      long highest = 0;
      long at = 0;
      for (int second = start; second < start + step; second++) {
        long all = hits[0][second] + hits[1][second] + hits[2][second];
        at = all > highest ? second : at;
        highest = Math.max(highest, all);
      }
      peaks.put(MARCH + at, (double) highest);
    }
    assertThat(receiver.of("hits_combined_peak")).isEqualTo(peaks);
    assertThat(receiver.of("hits_total{node=\"n0\"}")).hasSize(9_000 / step + 1);
  }

  private boolean runUntilKilled(int step, boolean killed) {
    if (killed) {
      receiver.script.add(new MockReceiver.Scripted(500, Map.of(), "", true));
    } else {
      receiver.script.clear();
    }
    try {
      assertThat(forwarder().step(Duration.ofSeconds(step)).once(Duration.ZERO).refusedSamples())
          .isZero();
      return true;
    } catch (ForwardException e) {
      assertThat(e).hasMessageContaining("500");
      return false;
    }
  }

  @Test
  void aLevelFallsToZeroAfterAStepThatEndedInSilence() throws InterruptedException {
    store.spans("open").addAt(millis(3), millis(6), 5);
    now = 17;
    try (Forwarder forwarder = forwarder().step(Duration.ofSeconds(15)).start()) {
      await(() -> forwarder.health().sentSamples() > 0);
      now = 32;
      await(() -> forwarder.health().lag().toSeconds() == 2);
    }
    assertThat(receiver.of("open")).isEqualTo(Map.of(MARCH, 1.0, MARCH + 15, 0.0));
  }

  @Test
  void aLevelFallsToZeroWhereTheDataEndsInsideAStep() {
    store.spans("open").addAt(millis(3), millis(6), 2);
    cli.ok(command("live") + " --step 15s");
    assertThat(receiver.of("open")).isEqualTo(Map.of(MARCH, 1.0, MARCH + 6, 0.0));
  }

  @Test
  void lateDataIsInTheNextTotalAndNothingTakesATotalBack() {
    store.keep(
        new Retention(
            Duration.ofHours(1), Duration.ofDays(1), Duration.ofDays(1), Duration.ofDays(1)));
    int day = 86_400;
    now = 4_000L * day;
    count("hits", 0, 100);
    store.gauge("took").recordAt(millis(0), 8);
    forward();

    count("hits", 10, 15);
    count("fresh", 20, 22);
    store.gauge("took").recordAt(millis(1), 1);
    forward();
    assertThat(receiver.of("hits_total").lastEntry()).isEqualTo(entry(MARCH + 101, 105.0));
    assertThat(receiver.of("fresh_total").values()).containsExactly(0.0, 2.0);
    assertThat(receiver.of("took_histogram_bucket{le=\"1\"}").values()).containsExactly(0.0, 1.0);
    assertThat(receiver.last("took_histogram_sum")).isEqualTo(9);

    for (int i = 1; i <= 4; i++) {
      count("hits", i * 600 * day, i * 600 * day + 1);
      store.keep(store.snapshot().retention());
      forward();
    }
    assertThat(Long.parseLong(cli.rows("query ~/live hits --agg sum").get(0)[2]))
        .as("expired")
        .isLessThan(100);
    assertThat(receiver.last("hits_total")).isEqualTo(109);

    try (Snapshot snapshot = store.snapshot()) {
      store.delete(snapshot.select("hits").orElseThrow());
    }
    forward();
    count("hits", 7, 10);
    forward();
    assertThat(receiver.last("hits_total")).isEqualTo(112);
    assertThat(List.copyOf(receiver.of("hits_total").values())).isSorted();
  }

  @Test
  void aStartTimeLeavesOutOldSamplesButNotTheirEvents() {
    count("hits", 0, 100, "host", "own");
    cli.ok(command("live") + " --set host=a --from " + (MARCH + 90));

    NavigableMap<Long, Double> total = receiver.of("hits_total{exported_host=\"own\",host=\"a\"}");
    assertThat(total.firstEntry()).isEqualTo(entry(MARCH + 90, 90.0));
    assertThat(total.lastEntry()).isEqualTo(entry(MARCH + 100, 100.0));
  }

  @Test
  void aHostSendsEachSecondAsItClosesAndTheLastAsItStops() throws InterruptedException {
    now = 10;
    store.counter("hits").add(5);
    store.spans("calls").addAt(millis(9), millis(11));
    try (Forwarder forwarder = forwarder().start()) {
      moveTo(12, forwarder);
      assertThat(receiver.of("hits_total")).isEmpty();
      moveTo(13, forwarder);
      assertThat(receiver.of("hits_total"))
          .containsExactly(entry(MARCH + 10, 0.0), entry(MARCH + 11, 5.0));
      moveTo(1_000, forwarder);
      assertThat(receiver.of("calls"))
          .containsExactly(entry(MARCH + 9, 1.0), entry(MARCH + 10, 1.0), entry(MARCH + 11, 0.0));
      assertThat(receiver.of("hits_total").tailMap(MARCH + 12)).as("one a minute").hasSize(16);

      now = 86_400;
      store.counter("other").increment();
      moveTo(86_600, forwarder);
      assertThat(receiver.last("hits_total")).as("stale after a day").isNaN();
      store.counter("hits").add(2);
    }
    assertThat(receiver.last("hits_total")).isEqualTo(7);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(it -> it.getName().equals("tallyring-forward"));
  }

  @Test
  void anOutageShowsInHealthAndCostsNothing() throws InterruptedException {
    now = 500;
    count("hits", 0, 100);
    for (int i = 0; i < 100; i++) {
      receiver.answer(503);
    }
    try (Forwarder forwarder = forwarder().start()) {
      await(() -> forwarder.health().failure().isPresent());
      assertThat(forwarder.health().lag()).hasSeconds(500);
      assertThat(forwarder.health().isHealthy()).isFalse();
      count("hits", 100, 200);
      receiver.script.clear();
      moveTo(500, forwarder);
      assertThat(forwarder.health().isHealthy()).isTrue();
      assertThat(receiver.last("hits_total")).isEqualTo(200);
    }
  }

  @Test
  void aStateFileCutAnywhereInItsLastRecordRepeatsOneWindow() throws IOException {
    count("hits", 0, 10);
    forward();
    count("hits", 10, 20);
    forward();
    byte[] whole = Files.readAllBytes(cli.path("state"));
    for (int cut = 1; cut < 30; cut += 4) {
      Files.write(cli.path("state"), Arrays.copyOf(whole, whole.length - cut));
      assertThat(forward().refusedSamples()).isZero();
    }
    count("hits", 20, 30);
    forward();
    assertThat(receiver.last("hits_total")).isEqualTo(30);
  }

  @Test
  void aStateFileThatIsNotThisForwardersIsLeftAlone() {
    count("hits", 0, 10);
    cli.write("state", "my notes");
    assertThat(cli.fails(1, command("live"))).contains("is not a forwarder's state file");
    assertThat(cli.read("state")).isEqualTo("my notes");

    cli.write("state", "");
    cli.ok(command("live"));
    assertThat(cli.fails(1, command("live") + " hits")).contains("a forwarder of all metrics");
    try (Forwarder running = forwarder().start()) {
      assertThatExceptionOfType(ForwardException.class)
          .isThrownBy(this::forward)
          .withMessageContaining("Another forwarder");
      assertThat(running.health().isHealthy()).isTrue();
    }
    cli.clock = () -> Instant.ofEpochSecond(MARCH - 86_400);
    assertThat(cli.fails(1, command("live"))).contains("ahead of the clock");
  }

  private void moveTo(long second, Forwarder forwarder) throws InterruptedException {
    now = second;
    await(() -> forwarder.health().lag().toSeconds() == 2);
  }

  /** Each sample is the sum of the seconds before it, and the last is of all. */
  private void checkTotals(String series, long[] seconds) {
    long[] sums = seconds.clone();
    Arrays.parallelPrefix(sums, Long::sum);
    receiver
        .of(series)
        .forEach(
            (second, total) -> {
              int before = (int) Math.min(sums.length, second - MARCH);
              assertThat(total)
                  .as("%s at %d", series, second)
                  .isEqualTo(before == 0 ? 0.0 : (double) sums[before - 1]);
            });
    assertThat(receiver.last(series)).isEqualTo((double) sums[sums.length - 1]);
  }
}
