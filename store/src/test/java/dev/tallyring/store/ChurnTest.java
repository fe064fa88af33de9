package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Series and metrics that come and go, or run away. */
class ChurnTest {
  private static final Duration HOUR = Duration.ofHours(1);

  private final ManualClock clock = new ManualClock();
  private final SimulatedDisk disk = new SimulatedDisk();
  private final List<StoreException> reported = new ArrayList<>();

  private Store open(int maxSeries) {
    return disk.builder(clock).maxSeries(maxSeries).onError(reported::add).open();
  }

  private static long total(Store store, String metric, String label, String value) {
    try (Snapshot snapshot = store.snapshot()) {
      return Reads.total(snapshot.select(metric).orElseThrow().where(label, value), Tier.DAY);
    }
  }

  private static void flood(Store store, String metric, int values) {
    for (int value = 0; value < values; value++) {
      store.counter(metric, "id", "v" + value).increment();
    }
  }

  private void passHours(Store store, int hours) {
    for (int hour = 0; hour < hours; hour++) {
      clock.advance(HOUR);
      store.maintain();
    }
  }

  @Test
  void eachRunawayMetricOverflowsByItselfAndLeavesRoom() {
    try (Store store = open(100)) {
      flood(store, "first", 1_000);
      flood(store, "second", 1_000);
      flood(store, "modest", 15);
      store.maintain();
      assertThat(total(store, "first", "overflow", "true")).isEqualTo(900);
      assertThat(total(store, "second", "overflow", "true")).isEqualTo(961);
      assertThat(total(store, "modest", "overflow", "true")).isZero();
      assertThat(reported).hasSize(2).last().asString().contains("label id", "in second");
    }
  }

  @Test
  void manyRunawayMetricsStillLeaveRoom() {
    try (Store store = open(2_000)) {
      for (int metric = 0; metric < 15; metric++) {
        flood(store, "runaway" + metric, 2_100);
      }
      flood(store, "modest", 5);
      assertThat(total(store, "runaway14", "overflow", "true")).isGreaterThan(2_000);
      assertThat(total(store, "modest", "overflow", "true")).isZero();
    }
  }

  @Test
  void aFlushFreesIdlePlacesToo() {
    try (Store store = open(10)) {
      for (int hour = 0; hour < 10; hour++) {
        for (int pod = 0; pod < 3; pod++) {
          store.counter("events", "pod", hour + "-" + pod).increment();
        }
        clock.advance(Duration.ofHours(1));
        store.flush();
      }
      assertThat(store.health().overflowedLookups()).isZero();
    }
  }

  /** Keeps the handles of gauges that each had one busy second, which takes 7 kB. */
  static final class Bursts {
    private Bursts() {}

    public static void main(String[] args) {
      ManualClock clock = new ManualClock();
      Random random = new Random(1);
      List<Gauge> kept = new ArrayList<>();
      try (Store store = Store.builder(Path.of(args[0])).clock(clock).withoutThread().open()) {
        for (int pod = 0; pod < 6_000; pod++) {
          Gauge gauge = store.gauge("took", "pod", "p" + pod);
          kept.add(gauge);
          random.doubles(300).forEach(sample -> gauge.record(Math.exp(8 * sample)));
          if (pod % 100 == 0) {
            clock.advance(Duration.ofMinutes(2));
            store.maintain();
          }
        }
        kept.forEach(gauge -> gauge.record(1));
        System.out.println(Reads.total(store, "took"));
      }
    }
  }

  @Test
  void gaugesThatWereBusyGiveUpTheirHeap(@TempDir Path directory) throws IOException {
    try (Child child = new Child(Bursts.class, directory, "-Xmx48m")) {
      assertThat(child.finish()).containsExactly(String.valueOf(6_000 * 301));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"user.%d.logins", "request%x", "%08x"})
  void runawayNamesLeaveRoomForOtherNamesAndTheirSeries(String pattern) {
    Random random = new Random(1);
    try (Store store = open(100)) {
      for (int name = 0; name < 3_000; name++) {
        flood(store, String.format(Locale.ROOT, pattern, random.nextInt(1 << 30) * 2L), 2);
      }
      flood(store, "orders", 20);
      store.maintain();
      assertThat(total(store, "orders", "id", "v19")).isEqualTo(1);
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(snapshot.metrics()).hasSizeLessThan(1_100);
        assertThat(
                snapshot.metrics().stream()
                    .mapToLong(each -> Reads.total(snapshot, each.name()))
                    .sum())
            .isEqualTo(6_020);
        assertThat(Reads.total(snapshot, "tallyring.overflow.counter")).isGreaterThan(3_800);
      }
    }
  }

  @Test
  void idleSeriesGiveUpTheirPlacesAndKeepTheirHistoryAndHandles() {
    try (Store store = open(12)) {
      Counter kept = store.counter("requests", "pod", "p0");
      Counter steady = store.counter("requests", "pod", "steady");
      for (int pod = 0; pod < 100; pod++) {
        store.counter("requests", "pod", "p" + pod).increment();
        steady.increment();
        passHours(store, pod % 5 == 4 ? 1 : 0);
      }
      kept.add(10);
      store.counter("requests", "pod", "p1").add(20);
      assertThat(store.health().isHealthy()).isTrue();
      assertThat(store.health().series()).isLessThanOrEqualTo(12);
    }
    try (Store store = open(12);
        Snapshot snapshot = store.snapshot()) {
      assertThat(snapshot.select("requests").orElseThrow().size()).isEqualTo(101);
      assertThat(total(store, "requests", "pod", "p0")).isEqualTo(11);
      assertThat(total(store, "requests", "pod", "p1")).isEqualTo(21);
      assertThat(total(store, "requests", "pod", "steady")).isEqualTo(100);
    }
  }

  @Test
  void aHandleThatOverflowedGetsItsOwnSeriesOnceThereIsRoom() {
    try (Store store = open(3)) {
      flood(store, "logins", 3);
      Counter late = store.counter("logins", "id", "late");
      late.increment();
      passHours(store, 2);
      late.add(5);
      assertThat(total(store, "logins", "overflow", "true")).isEqualTo(1);
      assertThat(total(store, "logins", "id", "late")).isEqualTo(5);
    }
  }

  @Test
  void loadsOfHistoryDoNotAddUpToTheLimit() {
    try (Store store = open(10)) {
      for (int day = 0; day < 5; day++) {
        try (BulkLoad load = store.bulkLoad()) {
          BulkLoad.Batch batch = load.newBatch();
          for (int pod = 0; pod < 10; pod++) {
            batch
                .series("requests", Kind.COUNTER, Map.of("pod", day + "-" + pod))
                .add(clock.millis(), 1);
          }
          load.commit();
        }
      }
      assertThat(Reads.total(store, "requests")).isEqualTo(50);
    }
  }

  /** Enough series to index the catalog again and again, with deletions and readers between. */
  @Test
  void aSeriesKeepsOneIdWhereverItsNameIs(@TempDir Path directory) {
    Random random = new Random(2);
    Map<String, Long> model = new TreeMap<>();
    Map<String, Counter> handles = new HashMap<>();
    try (Store store = Store.builder(directory).clock(clock).withoutThread().open();
        Store reader = Store.openReadOnly(directory)) {
      for (int round = 1; round <= 8; round++) {
        for (int i = 0; i < 5_000; i++) {
          String pod = "p" + random.nextInt(3_000 * round);
          Counter fresh = store.counter("requests", "pod", pod);
          handles.computeIfAbsent(pod, unused -> fresh).increment();
          model.merge(pod, 1L, Long::sum);
        }
        try (Snapshot old = store.snapshot()) {
          Selection all = old.select("requests").orElseThrow();
          Set<String> before = Set.copyOf(model.keySet());
          passHours(store, 1 + round % 3);
          if (round % 3 != 1) {
            store.delete(all.where("pod", pod -> pod.endsWith("7")));
            model.keySet().removeIf(pod -> pod.endsWith("7"));
          }
          assertThat(all.groupBy("pod").keySet().equals(before)).isTrue();
        }
      }
      for (Store each : List.of(store, reader)) {
        try (Snapshot snapshot = each.snapshot()) {
          Selection all = snapshot.select("requests").orElseThrow();
          assertThat(all.size()).isEqualTo(model.size());
          Map<String, Long> found = new TreeMap<>();
          all.series()
              .forEach(one -> found.put(one.labels().get("pod"), Reads.total(one, Tier.DAY)));
          assertThat(found).isEqualTo(model);
        }
      }
    }
  }

  /** Records 200 new label values each hour, and reads them back through a reader. */
  static final class Pods {
    public static void main(String[] args) {
      Path directory = Path.of(args[0]);
      int hours = 24 * Integer.getInteger("days");
      ManualClock clock = new ManualClock();
      try (Store store =
          Store.builder(directory).clock(clock).maxSeries(1_000).withoutThread().open()) {
        Counter first = store.counter("requests", "pod", pod(0));
        for (int pod = 0; pod < 200 * hours; pod++) {
          store.counter("requests", "pod", pod(pod)).increment();
          if (pod % 200 == 199) {
            store.maintain();
            clock.advance(HOUR);
          }
        }
        first.increment();
        store.maintain();
        System.out.println(store.health().isHealthy() ? "healthy" : store.health());
      }
      try (Store reader = Store.openReadOnly(directory)) {
        System.out.println(Reads.total(reader, "requests") - 200L * hours);
        System.out.println(total(reader, "requests", "pod", pod(0)));
      }
    }

    private static String pod(int number) {
      return "checkout-7d9f8b6c5d-" + number + "-".repeat(Integer.getInteger("padding"));
    }
  }

  /**
   * By default, names so long that four days of them exceed the heap. {@code -Ddays=365} is a year.
   */
  @Test
  void theNamesOfIdleSeriesLeaveTheHeap(@TempDir Path directory) throws IOException {
    int days = Integer.getInteger("days", 0);
    String[] options =
        days > 0
            ? new String[] {"-Xmx128m", "-Ddays=" + days, "-Dpadding=0"}
            : new String[] {"-Xmx32m", "-Ddays=4", "-Dpadding=2000"};
    try (Child child = new Child(Pods.class, directory, options)) {
      assertThat(child.finish()).containsExactly("healthy", "1", "2");
    }
  }
}
