package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The sums of each value of a label, in every tier, against the events themselves. */
class RollUpTest {
  private static final long DAY = 86_400;
  private static final long START = 19_000 * DAY;
  private static final int DAYS = 5;
  private static final Set<String> FEW_VALUED = Set.of("status", "method", "app");

  private record Event(long second, Map<String, String> labels, int amount) {}

  @TempDir Path directory;

  private final Random random = new Random(Long.getLong("seed", 1));
  private final List<Event> events = new ArrayList<>();
  private Kind kind = Kind.COUNTER;
  private Store store;
  private int stores;
  private String reading = "";

  @BeforeEach
  void open() {
    store = Store.builder(directory.resolve("s" + stores++)).withoutThread().open();
  }

  @AfterEach
  void close() {
    store.close();
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void areExactAtEveryAge(Kind kind) {
    this.kind = kind;
    for (int day = 0; day < DAYS; day++) {
      write(traffic(day));
    }
    check(RollUpTest::isOfFew);
    expire();
    check(RollUpTest::isOfFew);
  }

  /** With one label its sums are made while the series are written, and with three afterwards. */
  @ParameterizedTest
  @CsvSource({"COUNTER, 1", "COUNTER, 3", "GAUGE, 1"})
  void aBusyLogInTimeOrderIsExactForLabelsOfAHundredValues(Kind kind, int labelCount) {
    this.kind = kind;
    List<Map<String, String>> series = new ArrayList<>();
    for (int page = 0; page < 1_100; page++) {
      Map<String, String> labels = new HashMap<>(Map.of("page", "/" + page));
      for (int label = 0; label < labelCount; label++) {
        labels.put("l" + label, Integer.toString(page * (label + 1) / 3 % 100));
      }
      series.add(labels);
    }
    List<Event> log = new ArrayList<>();
    for (int i = 0; i < 24_000; i++) {
      long second = START + 3_400 + i / 100 - random.nextInt(3);
      log.add(new Event(second, series.get(random.nextInt(series.size())), 1));
    }
    write(log);
    check((label, value) -> true);
  }

  @Test
  void lateDataBlursOnlyTheValuesThatItHas() {
    history();
    write(changed(traffic(1), Map.of("status", "404", "method", "GET")));
    check((label, value) -> isOfFew(label, value) && !Set.of("404", "GET", "shop").contains(value));
    assertThat(dayOf(1, "status", "404").isPeakExact(0)).isFalse();
    assertThat(dayOf(0, "status", "404").isPeakExact(0)).isTrue();
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void aDeleteCorrectsThemAndBlursOnlyWhatHasLostItsSeconds(Kind kind) {
    this.kind = kind;
    for (int day = 0; day < DAYS; day++) {
      write(traffic(day));
    }
    delete("page", "/1", START + 3_000, START + 2 * DAY + 3_630);
    check(RollUpTest::isOfFew);
    expire();
    delete("status", "500", START + DAY, START + DAYS * DAY);
    delete("status", "404", 0, START + DAYS * DAY);
    check((label, value) -> label.equals("status"));
  }

  @Test
  void aLabelThatGrowsPastAHundredValuesKeepsThoseThatItHad() {
    history();
    List<Event> scan = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      scan.add(
          new Event(START + DAYS * DAY + i % 7, Map.of("method", "M" + i / 2, "page", "/" + i), 1));
    }
    write(scan);
    write(traffic(DAYS + 1));
    write(traffic(DAYS + 2));
    write(traffic(DAYS + 3));
    check((label, value) -> false);
    for (int round = 0; round < 2; round++) {
      for (int day = 0; day < DAYS - 1; day++) {
        assertThat(dayOf(day, "method", "POST").isExact(0)).isTrue();
      }
      moveByDump(UnaryOperator.identity());
    }
  }

  @Test
  void surviveADumpAndARestore() {
    history();
    moveByDump(UnaryOperator.identity());
    check(RollUpTest::isOfFew);
    write(traffic(DAYS));
    check(RollUpTest::isOfFew);
  }

  @Test
  void aDumpWithoutThemOrWithSomeGivesHonestBounds() {
    history();
    moveByDump(entry -> isRollUp(entry) && random.nextBoolean() ? null : entry);
    check((label, value) -> false);
    moveByDump(entry -> isRollUp(entry) ? null : entry);
    check((label, value) -> label.equals("app"));
    assertThat(dayOf(0, "status", "200").isPeakExact(0)).isFalse();
  }

  @Test
  void oneThatDoesNotAddUpToItsSeriesIsNotBelieved() {
    history();
    moveByDump(
        entry ->
            isRollUp(entry)
                    && entry.labels().containsKey("status")
                    && entry.labels().containsValue("200")
                ? new Entry(
                    "web",
                    kind,
                    Map.of("status", "500"),
                    true,
                    entry.tier(),
                    entry.startSecond(),
                    entry.fields())
                : entry);
    check((label, value) -> label.equals("method"));
  }

  @Test
  void anHourIsSummedUpFromRollUpsWhoseFirstSeriesItLacks() {
    write(traffic(0));
    write(
        List.of(
            new Event(START + 7_200, Map.of("app", "shop", "method", "GET", "page", "/late"), 9)));
    check(RollUpTest::isOfFew);
  }

  @ParameterizedTest
  @EnumSource(names = {"COUNTER", "GAUGE"})
  void aSparseMetricStoresItsSeriesMinutesOnlyOnceItsSecondsGo(Kind kind) {
    this.kind = kind;
    write(traffic(0));
    write(traffic(1));
    long withSeconds = minuteBytes();
    store.keep(Retention.DEFAULT.with(Tier.SECOND, Duration.ofHours(1)));
    assertThat(minuteBytes()).isGreaterThan(3 * withSeconds);
    check(RollUpTest::isOfFew);
  }

  @Test
  void omittedMinutesGoWithDamagedSecondsAndTheHourAnswers() throws IOException {
    write(traffic(0));
    close();
    Path path = directory.resolve("s" + --stores);
    try (Stream<Path> files = Files.list(path)) {
      Files.delete(
          files
              .filter(file -> file.toString().contains("-second-" + (START / 3_600 + 1)))
              .findFirst()
              .orElseThrow());
    }
    Store.repair(path);
    open();
    try (Snapshot snapshot = store.snapshot()) {
      Resolution hit = snapshot.select("web").orElseThrow().resolutionAt(START + 3_600);
      assertThat(hit).isEqualTo(new Resolution(START + 3_600, START + 7_200, Tier.HOUR, true));
    }
    check(RollUpTest::isOfFew);
  }

  private long minuteBytes() {
    try (Snapshot snapshot = store.snapshot()) {
      return snapshot.coverage().get(Tier.MINUTE.ordinal()).bytes();
    }
  }

  @Test
  void exactPeaksAreSummedUpFromTheSecondsThatAreKept() {
    history();
    try (Snapshot snapshot = store.snapshot()) {
      Selection all = snapshot.select("web").orElseThrow();
      SortedMap<String, Selection> pages = all.groupBy("page");
      Partition partition = all.partition(List.copyOf(pages.values()));
      long lastHour = Tier.HOUR.floor(all.metric().lastSecond());
      for (Tier tier : List.of(Tier.MINUTE, Tier.HOUR)) {
        List<Buckets> parts = partition.read(tier, lastHour, lastHour + 3_600, Detail.EXACT_PEAKS);
        int part = 0;
        for (String page : pages.keySet()) {
          compare(parts.get(part++), secondsOf("page", page::equals).tailMap(lastHour, true), true);
        }
      }
    }
  }

  @Test
  void aPartitionReadsOnlyWhatIsWantedAndRefusesOverlaps() {
    write(traffic(0));
    try (Snapshot snapshot = store.snapshot()) {
      Selection all = snapshot.select("web").orElseThrow();
      List<Selection> parts =
          List.of(
              all.where("method", "GET"), all.where("method", "none"), all.where("method", "POST"));
      BitSet wanted = BitSet.valueOf(new long[] {0b110});
      List<Buckets> rows =
          all.partition(parts).read(Tier.DAY, START, START + DAY, Detail.SUMS, wanted);
      assertThat(rows).map(Buckets::size).containsExactly(0, 0, 1);
      assertThat(rows.get(2).sum(0)).isEqualTo(sum(secondsOf("method", "POST"::equals)));
      assertThatThrownBy(() -> rows.get(2).max(0)).hasMessageContaining("Detail.SUMS");
      for (Selection other : List.of(all, all.where("status", "200"))) {
        assertThatThrownBy(() -> all.partition(List.of(parts.get(0), other)))
            .hasMessageContaining("in common");
      }
    }
  }

  private static boolean isOfFew(String label, String value) {
    return FEW_VALUED.contains(label);
  }

  private void history() {
    for (int day = 0; day < DAYS; day++) {
      write(traffic(day));
    }
    expire();
  }

  private void expire() {
    store.keep(Workload.TIGHT.with(Tier.HOUR, Duration.ofDays(100)));
    try (Snapshot snapshot = store.snapshot()) {
      assertThat(snapshot.select("web").orElseThrow().resolutionAt(START + 3_600).finest())
          .isEqualTo(Tier.HOUR);
    }
  }

  /** Bursts in four hours of a day. Some series lack a status, and all have the same app. */
  private List<Event> traffic(int day) {
    List<Event> traffic = new ArrayList<>();
    for (int i = 0; i < 1_500; i++) {
      Map<String, String> labels = new HashMap<>(Map.of("app", "shop"));
      labels.put("page", "/" + random.nextInt(random.nextBoolean() ? 3 : 300));
      labels.put("method", random.nextInt(4) == 0 ? "POST" : "GET");
      labels.put("status", List.of("200", "200", "404", "500", "").get(random.nextInt(5)));
      long second = START + day * DAY + 3_600L * random.nextInt(4) + random.nextInt(100);
      traffic.add(new Event(second, labels, 1 + random.nextInt(2)));
    }
    return traffic;
  }

  private static List<Event> changed(List<Event> traffic, Map<String, String> labels) {
    traffic.forEach(event -> event.labels().putAll(labels));
    return traffic;
  }

  private void write(List<Event> more) {
    events.addAll(more);
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      for (Event event : more) {
        BulkLoad.Series series = batch.series("web", kind, event.labels());
        long millis = event.second() * 1_000;
        switch (kind) {
          case COUNTER -> series.add(millis, event.amount());
          case SPAN -> series.addSpan(millis, millis + 1_000, event.amount());
          case GAUGE -> series.record(millis, event.amount());
        }
      }
      // A load has a thread for each of its batches.
      load.newBatch();
      load.commit(ForkJoinPool.commonPool());
    }
  }

  private void delete(String label, String value, long from, long to) {
    try (Snapshot snapshot = store.snapshot()) {
      Selection doomed = snapshot.select("web").orElseThrow().where(label, value);
      store.delete(doomed, Instant.ofEpochSecond(from), Instant.ofEpochSecond(to));
    }
    events.removeIf(
        event ->
            value.equals(event.labels().get(label))
                && event.second() >= from
                && event.second() < to);
  }

  private static boolean isRollUp(Entry entry) {
    return entry.total() && !entry.labels().isEmpty();
  }

  /** Goes on in a new store, which gets each entry as {@code change} leaves it, or not if null. */
  private void moveByDump(UnaryOperator<Entry> change) {
    List<Entry> entries = new ArrayList<>();
    Retention retention;
    try (Snapshot snapshot = store.snapshot()) {
      snapshot
          .select("web")
          .orElseThrow()
          .dumpWithRollUps(entry -> entries.add(change.apply(entry)));
      retention = snapshot.retention();
    }
    close();
    open();
    try (BulkLoad load = store.bulkLoad()) {
      List<BulkLoad.Batch> batches = List.of(load.newBatch(), load.newBatch());
      entries.stream()
          .filter(entry -> entry != null)
          .forEach(entry -> batches.get(random.nextInt(2)).restore(entry));
      load.keep(retention);
      load.commit();
    }
  }

  private Buckets dayOf(int day, String label, String value) {
    try (Snapshot snapshot = store.snapshot()) {
      Selection series = snapshot.select("web").orElseThrow().where(label, value);
      return series.read(Tier.DAY, START + day * DAY, START + (day + 1) * DAY);
    }
  }

  /** Checks each value of each label, alone and with the others, and patterns of several values. */
  private void check(BiPredicate<String, String> mustBeExact) {
    assertThat(Store.verify(directory.resolve("s" + (stores - 1))).damage()).isEmpty();
    try (Snapshot snapshot = store.snapshot()) {
      Selection all = snapshot.select("web").orElseThrow();
      for (String label : all.labelNames()) {
        SortedMap<String, Selection> groups = all.groupBy(label);
        Partition partition = all.partition(List.copyOf(groups.values()));
        List<String> values = List.copyOf(groups.keySet());
        var truths = secondsByValue(label);
        Predicate<String> pattern = value -> value.contains("0") || value.contains("T");
        var ofPattern = secondsOf(label, pattern);
        for (Tier tier : Tier.values()) {
          for (long day = START; day <= all.metric().lastSecond(); day += DAY) {
            List<Buckets> parts = partition.read(tier, day, day + DAY, Detail.SUMMARIES);
            for (int part = 0; part < parts.size(); part += part < 5 ? 1 : 11) {
              var truth = kept(all, tier, day, truths.get(values.get(part)));
              reading =
                  label
                      + "="
                      + values.get(part)
                      + " by the "
                      + tier
                      + " on day "
                      + (day - START) / DAY;
              boolean exact = mustBeExact.test(label, values.get(part));
              compare(parts.get(part), truth, exact);
              if (part < 4 && tier != Tier.SECOND) {
                compare(
                    all.where(label, values.get(part)).read(tier, day, day + DAY), truth, exact);
              }
            }
            compare(
                all.where(label, pattern).read(tier, day, day + DAY),
                kept(all, tier, day, ofPattern),
                false);
          }
        }
      }
    }
  }

  private static NavigableMap<Long, Long> kept(
      Selection all, Tier tier, long day, NavigableMap<Long, Long> seconds) {
    NavigableMap<Long, Long> kept = new TreeMap<>(seconds.subMap(day, day + DAY));
    kept.keySet().removeIf(second -> all.resolutionAt(second).finest().compareTo(tier) > 0);
    return kept;
  }

  private NavigableMap<Long, Long> secondsOf(String label, Predicate<String> test) {
    NavigableMap<Long, Long> seconds = new TreeMap<>();
    for (Event event : events) {
      if (test.test(event.labels().getOrDefault(label, ""))) {
        seconds.merge(event.second(), (long) event.amount(), Long::sum);
      }
    }
    return seconds;
  }

  private Map<String, NavigableMap<Long, Long>> secondsByValue(String label) {
    Map<String, NavigableMap<Long, Long>> byValue = new HashMap<>();
    for (Event event : events) {
      byValue
          .computeIfAbsent(event.labels().getOrDefault(label, ""), unused -> new TreeMap<>())
          .merge(event.second(), (long) event.amount(), Long::sum);
    }
    return byValue;
  }

  private void compare(Buckets rows, NavigableMap<Long, Long> seconds, boolean mustBeExact) {
    long found = 0;
    for (int row = 0; row < rows.size(); row++) {
      var bucket = seconds.subMap(rows.startSecond(row), true, rows.endSecond(row), false);
      if (kind == Kind.GAUGE) {
        assertThat(rows.sampleSum(row)).isEqualTo((double) sum(bucket));
      } else {
        Model.checkLevels(rows, row, bucket, mustBeExact);
      }
      found += sum(bucket);
    }
    assertThat(found).as(reading).isEqualTo(sum(seconds));
  }

  private static long sum(Map<Long, Long> seconds) {
    return seconds.values().stream().mapToLong(Long::longValue).sum();
  }
}
