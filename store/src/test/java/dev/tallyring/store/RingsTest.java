package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.internal.state.Verifier;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each metric has rings of its own, and their files stay few and small. */
class RingsTest {
  private static final long START = ManualClock.START_SECOND;
  private static final long HOUR = 3_600;
  private static final long DAY = 86_400;

  private final ManualClock clock = new ManualClock();
  private final SimulatedDisk disk = new SimulatedDisk();

  @ParameterizedTest
  @ValueSource(strings = {"2024-04-02T00:00:00Z", "9999-12-31T00:00:00Z"})
  void aLeaseCostsNobodyThePastAndItsMetricKeepsThePresent(String end) {
    long endSecond = Instant.parse(end).getEpochSecond();
    try (Store store = disk.builder(clock).open()) {
      store.counter("requests").increment();
      store.spans("leases").addAt(START * 1000, endSecond * 1000);
      pass(store, 2);
      assertThat(disk.names()).hasSizeLessThan(12);
      assertThat(disk.writtenBytes()).isLessThan(10_000);
      assertThat(finest(store, "requests", START)).isEqualTo(Tier.SECOND);
      assertThat(finest(store, "leases", START)).isEqualTo(Tier.SECOND);

      pass(store, 20 * 24);
      assertThat(finest(store, "leases", START)).isEqualTo(Tier.MINUTE);
      assertThat(finest(store, "leases", clock.millis() / 1000 - 9 * DAY)).isEqualTo(Tier.SECOND);
      assertThat(finest(store, "leases", endSecond - 1)).isEqualTo(Tier.SECOND);
      assertThat(finest(store, "requests", START)).isEqualTo(Tier.SECOND);
      assertThat(Reads.total(store, "leases")).isEqualTo(endSecond - START);
    }
  }

  @Test
  void aNewLeaseEachSecondCostsNoSealEachSecond() {
    long end = Snapshot.END_OF_TIME_SECOND - 1;
    try (Store store = disk.builder(clock).open()) {
      for (int second = 0; second < 100; second++, clock.tick()) {
        store.spans("leases", "of", "s" + second).addAt(clock.millis(), end * 1000);
        store.maintain();
      }
      pass(store, 1);
      assertThat(Reads.total(store, "leases")).isEqualTo(100 * (end - START) - 4_950);
      assertThat(disk.writtenBytes()).isLessThan(50_000);
    }
  }

  @Test
  void aLeaseWithoutAnEndIsDumpedRestoredAndDeleted() {
    long end = Snapshot.END_OF_TIME_SECOND - 1;
    List<Entry> entries = new ArrayList<>();
    try (Store store = disk.builder(clock).open()) {
      store.spans("leases", "of", "a").addAt(START * 1000, end * 1000);
      store.spans("leases", "of", "b").addAt(START * 1000, (START + 5) * 1000);
      pass(store, 2);
      try (Snapshot snapshot = store.snapshot()) {
        Selection leases = snapshot.select("leases").orElseThrow();
        leases.dump(entries::add);
        store.delete(leases.where("of", "a"), Instant.ofEpochSecond(START + DAY), Instant.MAX);
      }
      assertThat(Reads.total(store, "leases")).isEqualTo(DAY + 5);
    }
    assertThat(entries).hasSizeLessThan(10);
    try (Store copy = new SimulatedDisk().builder(clock).open();
        BulkLoad load = copy.bulkLoad()) {
      entries.forEach(load.newBatch()::restore);
      load.commit();
      assertThat(Reads.total(copy, "leases")).isEqualTo(end - START + 5);
    }
  }

  @Test
  void timesAllOverTheFutureShareAFewFiles() {
    Random random = new Random(0);
    try (Store store = disk.builder(clock).open()) {
      for (int hour = 0; hour < 100; hour++) {
        for (int i = 0; i < 20; i++) {
          store
              .gauge("wild")
              .recordAt(random.nextLong(2 * START, Snapshot.END_OF_TIME_SECOND) * 1000, i);
        }
        pass(store, 1);
      }
      assertThat(disk.names())
          .filteredOn(name -> name.contains("-second-"))
          .hasSizeLessThan(100 + 20);
      assertThat(Reads.total(store, "wild")).isEqualTo(2_000);
    }
  }

  @Test
  void anOldLogKeepsItsSecondsBesideNewerData() {
    try (Store store = disk.builder(clock).retention(Workload.TIGHT).open()) {
      pass(store, 10);
      try (BulkLoad load = store.bulkLoad()) {
        load.newBatch().series("old", Kind.COUNTER, Map.of()).add((START - 999 * DAY) * 1000, 1);
        load.commit();
      }
      pass(store, 10);
      assertThat(finest(store, "old", START - 999 * DAY)).isEqualTo(Tier.SECOND);
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(snapshot.resolutionAt(START).finest())
            .as("the worst of all")
            .isEqualTo(Tier.MINUTE);
        assertThat(snapshot.select("old").orElseThrow().resolutionAt(START).finest())
            .isEqualTo(Tier.SECOND);
      }
    }
  }

  @Test
  void theLastGlobThatMatchesSetsTheRetentionOfLaterMetricsToo() {
    disk.builder(clock)
        .retention("jvm.*", Workload.TIGHT)
        .retention("jvm.g?", Retention.DEFAULT)
        .open()
        .close();
    try (Store store = disk.builder(clock).open()) {
      for (int hour = 0; hour < 6; hour++) {
        Stream.of("jvm.heap", "jvm.gc", "jvmx")
            .forEach(metric -> store.counter(metric).increment());
        pass(store, 1);
      }
      assertThat(
              Stream.of("jvm.heap", "jvm.gc", "jvmx").map(metric -> finest(store, metric, START)))
          .containsExactly(Tier.MINUTE, Tier.SECOND, Tier.SECOND);
    }
  }

  @Test
  void whatLeavesOneMetricsDayTierIsMissingFromThatMetricAlone() {
    Retention least = Workload.TIGHT.with(Tier.DAY, Duration.ofSeconds(1));
    try (Store store = disk.builder(clock).retention("short", least).open()) {
      for (int window = 0; window < 4; window++) {
        store.counter("short", "in", "w" + window).increment();
        store.counter("long").increment();
        clock.advance(Duration.ofDays(512));
        store.maintain();
      }
      // The time is writable again, and the rows that left it do not come back.
      store.keep(RetentionPolicy.DEFAULT);
      store.counter("short", "in", "late").addAt(START * 1000, 5);
      store.keep(RetentionPolicy.DEFAULT);
      try (Snapshot snapshot = store.snapshot()) {
        Selection series = snapshot.select("short").orElseThrow();
        assertThat(series.groupBy("in")).containsOnlyKeys("w2", "w3", "late");
        assertThat(
                Stream.of(Tier.values()).map(tier -> Reads.total(series, tier, START, START + DAY)))
            .containsOnly(5L);
        assertThat(series.resolutionAt(START).complete()).isFalse();
        assertThat(snapshot.select("long").orElseThrow().resolutionAt(START).complete()).isTrue();
        assertThat(Reads.total(snapshot, "long")).isEqualTo(4);
      }
    }
    assertThat(Verifier.run(disk).damage()).isEmpty();
  }

  /** {@code -Dmetrics=1000 -Ddays=730} is the full size. */
  @Test
  void sparseMetricsKeepTheirSecondsInABoundedNumberOfFiles() {
    int metrics = Integer.getInteger("metrics", 30);
    int days = Integer.getInteger("days", 45);
    Random random = new Random(0);
    long[] totals = new long[metrics];
    int mostFiles = 0;
    int mostOpen = 0;
    try (Store store = disk.builder(clock).open()) {
      for (int hour = 0; hour < 24 * days; hour++) {
        // Each metric has an event on every third day or so.
        for (int i = 0; i <= metrics / 72; i++) {
          int metric = hour == 0 ? 0 : random.nextInt(1, metrics);
          store.counter("m" + metric).addAt(clock.millis() + random.nextInt(3_600_000), 1);
          totals[metric]++;
        }
        pass(store, 1);
        mostFiles = Math.max(mostFiles, disk.names().size());
        mostOpen = Math.max(mostOpen, disk.openFiles().size());
      }
      assertThat(finest(store, "m0", START)).isEqualTo(Tier.SECOND);
      assertThat(
              IntStream.range(0, metrics)
                  .mapToLong(metric -> Reads.total(store, "m" + metric))
                  .toArray())
          .isEqualTo(totals);
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(Reads.total(snapshot.select("m0").orElseThrow(), Tier.SECOND))
            .isEqualTo(totals[0]);
      }
    }
    System.out.println(
        mostFiles
            + " files and "
            + mostOpen
            + " mappings at most, and a manifest of "
            + disk.content("tallyring.manifest").length
            + " bytes");
    assertThat(mostFiles).isLessThan(420 + Math.min(days, 400));
    // The catalog is mapped twice.
    assertThat(mostOpen).isLessThanOrEqualTo(mostFiles + 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"orders", "took"})
  void oneEventOfYesterdayWritesLittleAndIsSummarisedLater(String metric) {
    clock.advance(Duration.ofMinutes(24 * 60 + 10));
    try (Store store = disk.builder(clock).open()) {
      try (BulkLoad load = store.bulkLoad()) {
        BulkLoad.Batch batch = load.newBatch();
        Random random = new Random(1);
        for (int i = 0; i < 2_000; i++) {
          BulkLoad.Series series = batch.series("took", Kind.GAUGE, Map.of("id", "i" + i));
          for (int minute = 1_380; minute < 1_440; minute++) {
            series.record((START + 60L * minute) * 1000, random.nextDouble());
          }
        }
        load.commit();
      }
      long before = disk.writtenBytes();
      store.gauge(metric, "id", "i7").recordAt((START + DAY - 5) * 1000, 2);
      pass(store, 2);
      assertThat(disk.writtenBytes() - before).isLessThan(20_000);
      assertThat(Reads.total(store, "took") + Reads.total(store, "orders")).isEqualTo(120_001);

      pass(store, 24);
      assertThat(disk.names())
          .filteredOn(name -> name.contains("-minute-" + START / DAY + "."))
          .hasSize(2);
      assertThat(Reads.total(store, "took") + Reads.total(store, "orders")).isEqualTo(120_001);
    }
  }

  /** Lets hours pass, each with an event that makes the writer seal it. */
  private void pass(Store store, int hours) {
    for (int hour = 0; hour < hours; hour++) {
      store.counter("ticks").increment();
      store.maintain();
      clock.advance(Duration.ofSeconds(HOUR));
      store.maintain();
    }
    assertThat(store.health().failure()).isEmpty();
  }

  private static Tier finest(Store store, String metric, long second) {
    try (Snapshot snapshot = store.snapshot()) {
      return snapshot.select(metric).orElseThrow().resolutionAt(second).finest();
    }
  }
}
