package dev.tallyring.web;

import static dev.tallyring.web.Requests.answer;
import static dev.tallyring.web.Stores.DAY;
import static dev.tallyring.web.Stores.MARKUP;
import static dev.tallyring.web.Stores.SPIKE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the page is given to draw. */
class PlotTest {
  private static final long NOW = 1_741_000_000;
  private static final long OLD_SPIKE = NOW - 200 * DAY + 1_234;
  private static final long START = NOW - 20_000;

  private static Store year;

  @BeforeAll
  static void load(@TempDir Path directory) {
    year = Stores.at(NOW, directory);
    Stores.loadYear(year, NOW, OLD_SPIKE);
  }

  @AfterAll
  static void close() {
    year.close();
  }

  private static JsonNode plot(Store store, long from, long to, String more) {
    return answer(Explorer.of(store), "api/plot?from=" + from + "&to=" + to + "&" + more);
  }

  private static double[] numbers(JsonNode array) {
    return array.valueStream().mapToDouble(n -> n.isNull() ? Double.NaN : n.asDouble()).toArray();
  }

  @Test
  void keepsAnOldSpikeAtEveryZoom() {
    for (long reach = 200 * DAY; reach > 5; reach /= 3) {
      JsonNode plot = plot(year, OLD_SPIKE - reach, OLD_SPIKE + reach, "selector=web&by=status");
      assertThat(plot.at("/peaks/0").toString())
          .isEqualTo("{\"second\":" + OLD_SPIKE + ",\"value\":4321.0,\"exact\":true}");
      assertThat(plot.at("/groups/0/value").asText()).isEqualTo("503");
      assertThat(numbers(plot.at("/groups/0/trace/max"))).contains(SPIKE - 1);
      assertThat(plot.get("edges").size()).isLessThanOrEqualTo(1_002);
      assertThat(plot.get("kept").asText()).isEqualTo("hour");
    }
  }

  @Test
  void drawsWholeBucketsAsExactAndTheirInsidesAsDoubtful() {
    JsonNode day = plot(year, OLD_SPIKE - DAY / 2, OLD_SPIKE + DAY / 2, "selector=web");
    assertThat(day.get("step").asText()).isEqualTo("1h");
    assertThat(day.at("/total/doubts")).isEmpty();

    long hour = OLD_SPIKE / 3_600 * 3_600;
    JsonNode inside = plot(year, hour, hour + 3_600, "selector=web");
    assertThat(inside.at("/total/doubts/0/reason").asText()).contains("only by the hour");
    // The hour's sum, which counts in its first column, must not be drawn as a rate there.
    assertThat(inside.at("/total/mean/0").isNull()).isTrue();
  }

  @Test
  void knowsWhatAnExpiredPeakWasMadeOf() {
    JsonNode parts = answer(Explorer.of(year), "api/parts?selector=web&at=" + OLD_SPIKE);
    assertThat(parts.get("value").asInt()).isEqualTo(SPIKE);
    assertThat(parts.has("reason")).isFalse();
    assertThat(parts.at("/labels/0/parts/0/value").asText()).isEqualTo(MARKUP);
    assertThat(parts.at("/labels/1/parts").findValuesAsText("amount"))
        .containsExactly("4320.0", "1.0");
  }

  @Test
  void givesEachGroupItsExtremesAndTheRestAsOne(@TempDir Path directory) {
    SplittableRandom random = new SplittableRandom(2);
    long[][] counts = new long[14][(int) (NOW - START)];
    try (Store store = Stores.at(NOW + 5, directory)) {
      try (BulkLoad load = store.bulkLoad()) {
        BulkLoad.Batch batch = load.newBatch();
        for (int page = 0; page < counts.length; page++) {
          BulkLoad.Series series = Stores.web(batch, "200", page == 13 ? "" : "(p" + page);
          counts[page] = random.longs(counts[page].length, 0, 4).toArray();
          counts[page][random.nextInt(2_000, 18_000)] = 100L + page;
          for (int i = 0; i < counts[page].length; i++) {
            series.add((START + i) * 1_000, counts[page][i]);
          }
        }
        load.commit();
      }
      JsonNode plot = plot(store, START + 1_000, NOW - 1_000, "selector=web&by=page&columns=300");

      assertThat(plot.get("groups").findValuesAsText("value"))
          .containsExactly("", "(p12", "(p11", "(p10", "(p9", "(p8", "(p7", "(p6");
      assertThat(plot.at("/other/count").asInt()).isEqualTo(6);
      assertTrace(plot, "/total", counts, 0, 14);
      assertTrace(plot, "/other/trace", counts, 0, 6);
      for (int rank = 0; rank < 8; rank++) {
        assertTrace(plot, "/groups/" + rank + "/trace", counts, 13 - rank, 14 - rank);
      }
    }
  }

  private static void assertTrace(JsonNode plot, String trace, long[][] counts, int from, int to) {
    double[] edges = numbers(plot.get("edges"));
    List<LongSummaryStatistics> columns = new ArrayList<>();
    for (int column = 0; column + 1 < edges.length; column++) {
      columns.add(
          IntStream.range((int) (edges[column] - START), (int) (edges[column + 1] - START))
              .mapToLong(i -> IntStream.range(from, to).mapToLong(page -> counts[page][i]).sum())
              .summaryStatistics());
    }
    assertThat(numbers(plot.at(trace + "/min")))
        .isEqualTo(columns.stream().mapToDouble(column -> (double) column.getMin()).toArray());
    assertThat(numbers(plot.at(trace + "/max")))
        .isEqualTo(columns.stream().mapToDouble(column -> (double) column.getMax()).toArray());
    assertThat(numbers(plot.at(trace + "/mean")))
        .isEqualTo(columns.stream().mapToDouble(LongSummaryStatistics::getAverage).toArray());
  }

  @Test
  void givesARarePageItsColourAmongHundredsIfItMadeAPeak(@TempDir Path directory) {
    try (Store store = Stores.at(NOW, directory)) {
      for (int i = 0; i < 15_000; i++) {
        store
            .counter("web", "page", "/" + i % 150)
            .addAt((START + i) * 1_000, i % 150 == 7 ? 2 : 1);
      }
      store.counter("web", "page", "/rare").addAt((START + 9_000) * 1_000, 40);
      JsonNode plot = plot(store, START, NOW, "selector=web&by=page");
      assertThat(plot.get("groups").findValuesAsText("value")).hasSize(8).startsWith("/rare", "/7");
      assertThat(plot.at("/other/count").asInt()).isEqualTo(143);
    }
  }

  @Test
  void findsHundredsOfOthersBySubtractionAndClaimsNoMoreThanIsTrue(@TempDir Path directory) {
    record Event(long second, String page, long count) {}
    SplittableRandom random = new SplittableRandom(4);
    long start = NOW - 20 * DAY;
    List<Event> events = new ArrayList<>();
    for (long second = start; second < NOW; second += second > NOW - 7_200 ? 1 : 41) {
      events.add(new Event(second, "/" + random.nextInt(4), 3));
      events.add(new Event(second, "/" + random.nextInt(4, 150), random.nextInt(1, 4)));
    }
    // Five old spikes, of which the lowest wins its page no colour.
    for (int day = 1; day <= 5; day++) {
      events.add(new Event(start + day * DAY / 41 * 41, "/rare" + day, 1_000 / day));
    }
    try (Store store = Stores.at(NOW + 5, directory)) {
      try (BulkLoad load = store.bulkLoad()) {
        BulkLoad.Batch batch = load.newBatch();
        events.forEach(e -> Stores.web(batch, "200", e.page).add(e.second * 1_000, e.count));
        load.commit();
      }
      for (long from : new long[] {start, NOW - 7_000}) {
        JsonNode plot = plot(store, from, NOW, "selector=web&by=page");
        List<String> top = plot.get("groups").findValuesAsText("value");
        long[] others = new long[(int) (NOW - start + DAY)];
        events.stream()
            .filter(event -> !top.contains(event.page))
            .forEach(event -> others[(int) (event.second - start + 3_600)] += event.count);
        JsonNode trace = plot.at("/other/trace");
        assertWithinTheTruth(trace, numbers(plot.get("edges")), others, start - 3_600);
        if (from == start) {
          assertThat(trace.at("/doubts/0/reason").asText()).contains("expired");
          assertThat(DoubleStream.of(numbers(trace.get("max"))).max().orElseThrow())
              .isBetween(201.0, 203.0);
        } else {
          assertThat(trace.get("doubts")).isEmpty();
        }
      }
    }
  }

  private static void assertWithinTheTruth(
      JsonNode trace, double[] edges, long[] counts, long firstSecond) {
    for (int i = 0; i + 1 < edges.length; i++) {
      long second = (long) edges[i];
      LongSummaryStatistics truth =
          Arrays.stream(counts, (int) (second - firstSecond), (int) (edges[i + 1] - firstSecond))
              .summaryStatistics();
      assertThat(trace.get("mean").get(i).asDouble()).isEqualTo(truth.getAverage());
      assertThat(trace.get("max").get(i).asLong()).isLessThanOrEqualTo(truth.getMax());
      if (trace
          .get("doubts")
          .valueStream()
          .noneMatch(
              doubt -> doubt.get("from").asLong() <= second && second < doubt.get("to").asLong())) {
        assertThat(trace.get("max").get(i).asLong()).isEqualTo(truth.getMax());
        assertThat(trace.get("min").get(i).asLong()).isEqualTo(truth.getMin());
      }
    }
  }

  @Test
  void marksAHillOnceAndEndsAtThePresent(@TempDir Path directory) {
    try (Store store = Stores.at(NOW, directory)) {
      for (int i = 0; i < 20; i++) {
        store.counter("web").addAt((NOW - 500 + i) * 1_000, 100 - i);
      }
      store.counter("web").addAt((NOW - 100) * 1_000, 7);
      JsonNode plot = plot(store, NOW - 600, NOW + 600, "selector=web");
      assertThat(plot.get("peaks").findValuesAsText("value")).containsExactly("100.0", "7.0");
      assertThat(numbers(plot.get("edges"))).endsWith((double) NOW - 1);
    }
  }

  @Test
  void countsEverySampleInItsBandOfTheHeatMap(@TempDir Path directory) {
    double[] samples =
        DoubleStream.concat(
                DoubleStream.of(0, -4), new SplittableRandom(3).doubles(998, -7, 3).map(Math::exp))
            .sorted()
            .toArray();
    try (Store store = Stores.at(NOW, directory)) {
      for (double sample : samples) {
        store.gauge("took").recordAt(START * 1_000, sample);
      }
      JsonNode plot = plot(store, START, START + 10, "selector=took&percentiles&heat");

      assertThat(plot.at("/total/p99/0").asDouble()).isCloseTo(samples[989], withinPercentage(1.1));
      assertThat(plot.at("/total/doubts")).isEmpty();
      double[] bounds = numbers(plot.at("/heat/bounds"));
      double[] expected = new double[bounds.length - 1];
      for (double sample : samples) {
        expected[
            IntStream.range(1, bounds.length).filter(i -> sample <= bounds[i]).min().orElseThrow()
                - 1]++;
      }
      assertThat(numbers(plot.at("/heat/counts/0"))).hasSizeBetween(20, 40).isEqualTo(expected);
    }
  }

  @Test
  void hatchesWhatIsMissing(@TempDir Path directory) {
    try (Store store = Stores.at(NOW, directory)) {
      long hour = START / 3_600 * 3_600;
      try (BulkLoad load = store.bulkLoad()) {
        Stores.web(load.newBatch(), "200", "/").add(hour * 1_000 - 1, 1);
        load.markIncomplete("web", hour, hour + 3_600);
        load.commit();
      }
      JsonNode doubts = plot(store, hour - 3_600, hour + 7_200, "selector=web").at("/total/doubts");
      assertThat(doubts).hasSize(1);
      assertThat(doubts.at("/0/from").asLong()).isEqualTo(hour);
      assertThat(doubts.at("/0/to").asLong()).isEqualTo(hour + 3_600);
    }
  }
}
