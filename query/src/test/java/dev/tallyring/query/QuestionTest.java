package dev.tallyring.query;

import static dev.tallyring.query.Aggregate.COUNT;
import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.SUM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import dev.tallyring.store.Store;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QuestionTest extends StoreFixture {
  /** Fills enough later hours that the seconds of earlier ones expire. */
  private void expireSeconds() {
    for (int hour = 0; hour < 4; hour++) {
      store.counter("filler").addAt(START.toEpochMilli() - hour * 3_600_000L, 1);
    }
    keep(Duration.ofHours(1), Duration.ofDays(90));
  }

  @Test
  void thePeakOfASumAndItsSharesOutliveTheSeconds() {
    long start = millis("2024-03-01T10:00:00Z");
    long[][] counts = {{10, 0, 6}, {0, 10, 6}};
    for (int second = 0; second < 3; second++) {
      store.counter("events", "node", "a").addAt(start + second * 1_000L, counts[0][second]);
      store.counter("events", "node", "b").addAt(start + second * 1_000L, counts[1][second]);
    }
    expireSeconds();

    Peak peak = Query.of("events").peaks().top(1).breakdown("node").first(store).orElseThrow();

    assertThat(peak.start()).isEqualTo(at("2024-03-01T10:00:02Z"));
    assertThat(peak.value()).isEqualTo(12L);
    assertThat(peak.breakdown()).containsExactly(entry("a", 6L), entry("b", 6L));
    assertThat(peak.exact()).isTrue();
  }

  @Test
  void theHighestPeriodOfSpansStaysExactAcrossBucketEdges() {
    store.spans("open").addAt(millis("2024-03-01T08:30:00Z"), millis("2024-03-02T01:00:10Z"));
    store.spans("open").addAt(millis("2024-03-01T23:58:20Z"), millis("2024-03-02T00:03:07Z"), 2);
    expireSeconds();

    assertThat(Query.of("open").peaks().list(store))
        .extracting(Peak::start, Peak::end, Peak::value, Peak::exact)
        .containsExactly(tuple(at("2024-03-01T23:58:20Z"), at("2024-03-02T00:03:07Z"), 3L, true));
  }

  @Test
  void rowsAlsoEndAtTheMomentsThatSplitThem() {
    long start = millis("2024-03-01T10:00:00Z");
    for (int second = 0; second < 120; second++) {
      store.counter("events").addAt(start + second * 1_000L, 1);
    }
    List<Instant> moments =
        Stream.of(70_000, 9_500, -5_000, 70_000, 120_000)
            .map(offset -> Instant.ofEpochMilli(start + offset))
            .toList();
    Aggregation split = Query.of("events").aggregate(Aggregate.SUM).splitAt(moments);

    assertThat(split.list(store))
        .map(row -> row.getLong(Aggregate.SUM))
        .containsExactly(10L, 60L, 50L);
    assertThat(split.step(Duration.ofMinutes(1)).skipEmpty().list(store))
        .map(row -> row.getLong(Aggregate.SUM))
        .containsExactly(10L, 50L, 10L, 50L);
  }

  @Test
  void anEmptyBarIsEmptyUnlessFilled() {
    store.gauge("price").recordAt(millis("2024-03-01T10:02:00Z"), 7);
    store.gauge("price").recordAt(millis("2024-03-01T10:00:30Z"), 0.1);
    Aggregation bars = Query.of("price").aggregate(Aggregate.OHLC).step(Duration.ofMinutes(1));

    assertThat(bars.list(store).get(1).values()).isEmpty();
    assertThat(bars.fillPrevious().list(store).get(1).getDouble(Aggregate.CLOSE)).isEqualTo(0.1);
  }

  @Test
  void aSumPastTheRangeOfADoubleIsMarkedAndLeftOut() {
    store.gauge("huge").record(Double.MAX_VALUE);
    store.gauge("huge").record(Double.MAX_VALUE);

    Row row = Query.of("huge").aggregate(SUM, MAX).list(store).get(0);

    assertThat(row.values()).containsExactly(entry(MAX, Double.MAX_VALUE));
    assertThat(row.exactness()).isEqualTo(Exactness.OVERFLOW);
  }

  @Test
  void anAggregateThatTheKindLacksSaysWhatWouldWork() {
    store.counter("events").increment();
    store.gauge("depth").record(1);

    assertThatExceptionOfType(WrongKindException.class)
        .isThrownBy(() -> Query.of("depth").aggregate(Aggregate.RATE).list(store))
        .withMessageContainingAll("\"depth\" is a gauge, which has no rate", "first, last, ohlc");
    assertThatExceptionOfType(WrongKindException.class)
        .isThrownBy(() -> Query.of("events").aggregate(COUNT).list(store))
        .withMessageContainingAll("is a counter, which has no count", "It has sum, rate");
    assertThatExceptionOfType(WrongKindException.class)
        .isThrownBy(() -> Query.of("events").aggregate().fillPrevious().list(store))
        .withMessageContaining("Only a gauge has gaps to fill");
  }

  @Test
  void aQuestionThatMakesNoSenseIsRefused() {
    store.counter("events").increment();
    Query events = Query.of("events");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> events.from(START).to(Instant.EPOCH))
        .withMessageContaining("Swap the two");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> events.runs().list(store))
        .withMessageContaining("need a threshold");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> events.peaks().window(Step.parse("1mo")).list(store))
        .withMessageContaining("cannot slide");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Aggregate.parse("sum,median"))
        .withMessageContaining("no aggregate \"median\"");
  }

  @Test
  void aYearByTheSecondStreamsThroughASmallHeap() throws Exception {
    store.counter("events").addAt(millis("2023-01-01T00:00:00Z"), 3);
    store.counter("events").addAt(millis("2023-12-31T23:59:59Z"), 4);
    store.flush();

    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx24m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                EachSecond.class.getName(),
                directory.toString())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .endsWith(List.of(365 * 86_400, 7).toString());
    assertThat(child.waitFor()).isZero();
  }

  /** Prints how many rows a store's events have by the second, and their sum. */
  static final class EachSecond {
    public static void main(String[] args) {
      Aggregation seconds = Query.of("events").aggregate(SUM).step(Duration.ofSeconds(1));
      try (Store store = Store.openReadOnly(Path.of(args[0]));
          Stream<Row> rows = seconds.stream(store)) {
        LongSummaryStatistics sums = rows.mapToLong(row -> row.getLong(SUM)).summaryStatistics();
        System.out.print(List.of(sums.getCount(), sums.getSum()));
      }
    }
  }
}
