package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever other metrics are given, and whatever is lost, nothing that counts as exact is wrong.
 */
class NeighbourModelTest {
  private static final long HOUR = 3_600;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("seeds", 6));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aNeighbourChangesNoAnswer(long seed) {
    Random random = new Random(seed);
    Workload workload = new Workload(random);
    List<SimulatedDisk> disks = List.of(new SimulatedDisk(), new SimulatedDisk());
    for (int step = 0; step < 30; step++) {
      workload.leap();
      List<Model.Write> writes = new ArrayList<>(List.of(workload.ahead(), workload.old()));
      Stream.generate(workload::write).limit(8).forEach(writes::add);
      try (Store alone = disks.get(0).builder(workload).retention(Workload.TIGHT).open();
          Store crowded = disks.get(1).builder(workload).retention(Workload.TIGHT).open()) {
        for (Model.Write write : writes) {
          write.recordIn(alone);
          write.recordIn(crowded);
        }
        misbehave(crowded, workload, random);
        assertThat(answers(crowded)).isEqualTo(answers(alone));
      }
    }
  }

  private static void misbehave(Store store, Workload workload, Random random) {
    long now = workload.millis();
    long end = Snapshot.END_OF_TIME_SECOND * 1000;
    switch (random.nextInt(4)) {
      case 0 -> store.spans("leases").addAt(now, random.nextLong(now, end));
      case 1 ->
          IntStream.range(0, 20)
              .forEach(i -> store.gauge("wild").recordAt(random.nextLong(end), i));
      case 2 ->
          IntStream.range(0, 50)
              .forEach(i -> store.counter("hourly").addAt(now - i * HOUR * 1000, 1));
      default -> store.counter("late", "at", "" + now).addAt(workload.time(), 1);
    }
  }

  /**
   * The rows of each series and total, in every tier that has them, and how finely they are kept.
   */
  private static List<String> answers(Store store) {
    List<String> answers = new ArrayList<>();
    try (Snapshot snapshot = store.snapshot()) {
      for (Kind kind : Kind.values()) {
        snapshot
            .select(kind.toString())
            .ifPresent(
                all -> {
                  Set<Long> days = new TreeSet<>();
                  all.dump(entry -> days.add(Tier.DAY.floor(entry.startSecond())));
                  Stream.concat(Stream.of(all), all.series())
                      .forEach(series -> days.forEach(day -> describe(series, day, answers)));
                });
      }
    }
    return answers;
  }

  private static void describe(Selection series, long day, List<String> into) {
    boolean gauge = series.metric().kind() == Kind.GAUGE;
    for (Tier tier : Tier.values()) {
      Buckets rows = series.read(tier, day, day + 24 * HOUR, Detail.EXACT_PEAKS);
      for (int row = 0; row < rows.size(); row++) {
        Resolution resolution = series.resolutionAt(rows.firstSecond(row));
        // Where the rows of a level end depends on the files, so only its first second counts.
        if (tier != Tier.SECOND || gauge) {
          into.add(
              List.of(
                      series.metric().name(),
                      tier,
                      rows.startSecond(row),
                      resolution.finest(),
                      resolution.complete(),
                      rows.isExact(row),
                      rows.count(row),
                      gauge ? rows.sampleSum(row) : rows.sum(row),
                      gauge ? rows.sampleMax(row) : rows.max(row))
                  .toString());
        }
      }
    }
  }

  private record Cell(String metric, String label, long hourSecond) {}

  @ParameterizedTest
  @MethodSource("seeds")
  void whatIsDroppedOrOverflowsIsNeverCountedAsComplete(long seed) {
    Random random = new Random(seed);
    ManualClock clock = new ManualClock();
    SimulatedDisk disk = new SimulatedDisk();
    Map<Cell, Long> recorded = new HashMap<>();
    try (Store store =
        disk.builder(clock).retention(Workload.TIGHT).maxSeries(60).bufferBytes(2_000).open()) {
      for (int step = 0; step < 40; step++) {
        boolean broken = step % 8 == 5;
        disk.watch(
            next -> {
              if (broken && next.changesDisk()) {
                throw new IOException("No space left on device");
              }
            });
        for (int second = 0; second < 20; second++, clock.tick()) {
          String metric = List.of("steady", "steady", "keys").get(random.nextInt(3));
          for (int i = 0; i < 5; i++) {
            String label = "v" + random.nextInt(metric.equals("keys") ? 1_000 : 3);
            store.counter(metric, "l", label).increment();
            recorded.merge(
                new Cell(metric, label, Tier.HOUR.floor(clock.millis() / 1000)), 1L, Long::sum);
          }
          store.maintain();
        }
        clock.advance(Duration.ofMinutes(random.nextInt(100)));
      }
      assertThat(store.health().droppedEvents()).isPositive();
      assertThat(store.health().overflowedLookups()).isPositive();
    }
    try (Store reader = disk.builder(clock).openReadOnly();
        Snapshot snapshot = reader.snapshot()) {
      assertThat(
              recorded.entrySet().stream()
                  .filter(cell -> isVouchedFor(snapshot, cell.getKey(), cell.getValue())))
          .hasSizeGreaterThan(40);
    }
  }

  /** Checks a cell, and returns whether the store claims to have it exactly. */
  private static boolean isVouchedFor(Snapshot snapshot, Cell cell, long recorded) {
    Selection all = snapshot.select(cell.metric()).orElseThrow();
    long from = cell.hourSecond();
    long stored = Reads.total(all.where("l", cell.label()), Tier.HOUR, from, from + HOUR);
    long overflowed = Reads.total(all.where("overflow", "true"), Tier.HOUR, from, from + HOUR);
    boolean complete = all.resolutionAt(from).complete();
    assertThat(stored).as("%s", cell).isBetween(complete ? recorded - overflowed : 0, recorded);
    assertThat(all.hasDropped(from, from + HOUR)).isEqualTo(!complete);
    return complete && overflowed == 0;
  }
}
