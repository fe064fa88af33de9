package dev.tallyring.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that look after a store: keep, verify, backup and delete. */
class CareCommandsTest {
  @TempDir Path folder;
  private Sample sample;
  private Cli cli;

  @BeforeEach
  void fill() {
    cli = new Cli(folder);
    sample = new Sample(2, cli.path("s"));
  }

  @Test
  void keepChangesOnlyTheTiersThatItNames() {
    String days = cli.ok("query ~/s web.hits --step 1d --agg sum,max,max_at");
    assertThat(cli.ok("keep ~/s")).isEqualTo("second=2h,minute=1d,hour=1y,day=1y\n");
    assertThat(cli.ok("keep ~/s second=1h,hour=2y")).contains("does not come back");
    assertThat(cli.ok("keep ~/s")).isEqualTo("second=1h,minute=1d,hour=2y,day=1y\n");
    assertThat(cli.ok("query ~/s web.hits --step 1d --agg sum,max,max_at")).isEqualTo(days);
  }

  @Test
  void keepGivesMatchingMetricsARetentionOfTheirOwn() {
    String others = cli.ok("info ~/s heat");
    assertThat(cli.ok("keep ~/s --metric web.* second=1s"))
        .contains("web.* now keeps second=1s,minute=1d", "matches 1 metric");
    assertThat(cli.ok("keep ~/s"))
        .isEqualTo(
            "second=2h,minute=1d,hour=1y,day=1y\nweb.*: second=1s,minute=1d,hour=1y,day=1y\n");
    Map<String, String> secondsFrom = new HashMap<>();
    cli.rows("info ~/s --sizes").forEach(row -> secondsFrom.put(row[0], row[3]));
    assertThat(secondsFrom)
        .containsEntry("web.hits", "2024-03-04T22:00:00Z")
        .containsEntry("heat", "2024-03-04T20:00:00Z");
    assertThat(cli.ok("info ~/s heat")).endsWith(others.substring(others.indexOf("Kept")));
    assertThat(cli.ok("keep ~/s --metric web.* --reset")).contains("no longer", "not come back");
    assertThat(cli.fails(2, "keep ~/s --metric web.* --reset")).contains("no retention of its own");
    assertThat(cli.fails(2, "keep ~/s --reset")).contains("needs --metric");
  }

  @Test
  void keepTurnsTheHistogramsOfNewSamplesOffAndOn() {
    assertThat(cli.ok("keep ~/s --metric to* --histograms off")).startsWith("to* keeps no");
    assertThat(cli.ok("keep ~/s")).endsWith("to*: no histograms\n");
    try (Store store = Store.open(cli.path("s"))) {
      List.of(1, 2, 3).forEach(value -> store.gauge("took").recordAt(1_700_000_000_000L, value));
    }
    assertThat(cli.rows("query ~/s took --agg p50,count").get(0)).endsWith("", "3", "false");
    assertThat(cli.fails(2, "keep ~/s --metric took --histograms on")).contains("not turned off");
    assertThat(cli.fails(2, "keep ~/s --histograms on")).contains("needs --metric");
    cli.ok("keep ~/s --metric to* --histograms on");
    assertThat(cli.ok("keep ~/s")).doesNotContain("histograms");
  }

  @Test
  void keepLimitsTheSizeAndInfoSaysWhatTakesIt() throws IOException {
    String days = cli.ok("query ~/s web.hits --step 1d --agg sum,max,max_at");
    List<Long> sizes =
        cli.rows("info ~/s --sizes").stream().map(row -> Long.valueOf(row[1])).toList();
    assertThat(sizes).isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(sizes.stream().mapToLong(Long::longValue).sum())
        .isBetween(bytesOfStore() * 9 / 10, bytesOfStore())
        .isGreaterThan(60_000);
    assertThat(cli.ok("keep ~/s --max-size 0.06MB")).contains("stays within 60 kB");
    assertThat(bytesOfStore()).isLessThanOrEqualTo(60_000);
    assertThat(cli.ok("query ~/s web.hits --step 1d --agg sum,max,max_at")).isEqualTo(days);
    assertThat(cli.ok("info ~/s")).contains("stays within 60 kB", "seconds_from");
    assertThat(cli.ok("keep ~/s --max-size none")).contains("no size limit");
    assertThat(cli.fails(2, "keep ~/s --max-size 500")).contains("500MB");
    assertThat(cli.fails(2, "keep ~/s --max-size 1kB")).contains("at least 50 kB");
    assertThat(cli.fails(2, "keep ~/s --max-size 1GB --metric heat")).contains("whole store");
  }

  private long bytesOfStore() throws IOException {
    try (Stream<Path> files = Files.list(cli.path("s"))) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  @Test
  void infoSaysWhyALiveStoreHasNoSegments() {
    try (Store store = Store.builder(cli.path("live")).withoutThread().open()) {
      store.counter("events").increment();
      store.flush();
      assertThat(cli.ok("info ~/live")).contains("not in segments yet");
    }
    assertThat(cli.ok("info ~/s")).doesNotContain("not in segments yet");
  }

  @Test
  void deleteTakesSeriesOrARangeOfThem() {
    assertThat(cli.ok("delete ~/s web.hits{node=a}")).contains("1 series of web.hits");
    cli.ok("delete ~/s web.hits{node=b} --to 2024-03-02");
    long left =
        Sample.sum(sample.hits[1], 86_400, Sample.SECONDS)
            + Sample.sum(sample.hits[2], 0, Sample.SECONDS);
    assertThat(sum("s")).isEqualTo(left);

    assertThat(cli.ok("delete ~/s web.hits --from 2025-01-01")).contains("nothing to delete");
    assertThat(cli.fails(1, "delete ~/s web.hits --to 2024-03-01T05:30"))
        .containsOnlyOnce("Nothing was deleted");
    assertThat(cli.fails(1, "delete ~/s web.hits{node=a}")).contains("No series matches");
    assertThat(sum("s")).isEqualTo(left);
  }

  @Test
  void aMisspeltLabelDoesNotDeleteTheWholeMetric() {
    long before = sum("s");
    assertThat(cli.fails(1, "delete ~/s web.hits{ndoe!=a}")).contains("\"ndoe\"", "node");
    assertThat(sum("s")).isEqualTo(before);
    assertThat(cli.ok("delete ~/s web.hits{node!=a}")).contains("2 series");
  }

  @Test
  void besideAWriterBackupWorksAndChangesAreRefused() {
    try (Store writer = Store.builder(cli.path("s")).withoutThread().open()) {
      writer.counter("web.hits", "node", "a").addAt(Sample.END * 1_000, 7);
      writer.flush();
      cli.ok("backup ~/s ~/copy");
      assertThat(cli.ok("verify ~/s")).contains("whole");
      assertThat(cli.fails(1, "keep ~/s second=1h")).contains("~/s");
      assertThat(cli.fails(1, "delete ~/s heat")).contains("~/s");
    }
    assertThat(sum("copy")).isEqualTo(Sample.sum(Sample.total(sample.hits), 0, Sample.SECONDS) + 7);
    assertThat(cli.fails(1, "backup ~/s ~/copy")).contains("~/copy");
  }

  @Test
  void verifyNamesDamageAndRepairSetsItAside() throws IOException {
    Path largest;
    try (Stream<Path> files = Files.walk(cli.path("s")).filter(Files::isRegularFile)) {
      largest = files.max(Comparator.comparingLong(file -> file.toFile().length())).orElseThrow();
    }
    byte[] bytes = Files.readAllBytes(largest);
    bytes[bytes.length / 2] ^= 1;
    Files.write(largest, bytes);

    assertThat(cli.fails(1, "verify ~/s")).contains("" + largest.getFileName(), "--repair");
    assertThat(cli.ok("verify ~/s --repair")).contains("1 damaged file");
    assertThat(cli.ok("verify ~/s")).contains("whole");
  }

  private long sum(String store) {
    return Long.parseLong(cli.rows("query ~/" + store + " web.hits --agg sum").get(0)[2]);
  }
}
