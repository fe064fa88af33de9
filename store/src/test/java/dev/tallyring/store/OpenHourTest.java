package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.internal.state.Verifier;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The present reads the same from merged runs, remembered totals and the seals of each minute. */
class OpenHourTest {
  private static final long START = ManualClock.START_SECOND;
  private static final int SECONDS = 140;

  private final ManualClock clock = new ManualClock();
  private final SimulatedDisk disk = new SimulatedDisk();
  private final Random random = new Random(0);
  private final long[] totals = new long[SECONDS];
  private final DoubleStream.Builder samples = DoubleStream.builder();
  private final double[] highest = new double[SECONDS];

  @Test
  void aBusyStoreIsSealedEachMinuteAndEveryReaderAgrees() {
    try (Store store = disk.builder(clock).open();
        Store reader = disk.builder(clock).openReadOnly()) {
      for (int second = 0; second < SECONDS; second++) {
        record(store, 1_100, second);
        clock.tick();
        store.maintain();
        if (second % 13 == 0) {
          List.of(store, reader, store, reader).forEach(this::check);
        }
      }
      assertThat(disk.names()).filteredOn(name -> name.contains("-second-")).hasSize(2);
      try (Snapshot snapshot = reader.snapshot()) {
        Buckets day =
            snapshot
                .select("took")
                .orElseThrow()
                .read(Tier.DAY, START, START + 86_400, Detail.HISTOGRAMS);
        Histograms.check(day.histogram(0), samples.build().toArray());
      }
      assertThat(Verifier.run(disk).damage()).isEmpty();
    }
  }

  @Test
  void aQuietStoreWaitsForTheHourHoweverOftenItIsAsked() {
    try (Store store = disk.builder(clock).open()) {
      for (int second = 0; second < SECONDS; second++, clock.tick()) {
        for (int turn = 0; turn < 3; turn++) {
          record(store, 3, second);
          check(store);
        }
        store.maintain();
      }
      assertThat(disk.names()).noneMatch(name -> name.endsWith(".segment"));
    }
  }

  @Test
  void aTrickleIsSealedBeforeItsJournalHasAThousandFrames() {
    try (Store store = disk.builder(clock).open()) {
      for (int second = 0; second < 1_000; second++, clock.tick()) {
        store.counter("requests").increment();
        store.flush();
        store.maintain();
      }
      assertThat(disk.names()).filteredOn(name -> name.contains("-second-")).hasSize(1);
      assertThat(Reads.total(store, "requests")).isEqualTo(1_000);
    }
  }

  /** Now and then an event is late. */
  private void record(Store store, int series, int now) {
    for (int id = 0; id < series; id++) {
      int second = random.nextInt(2_000) == 0 ? random.nextInt(now + 1) : now;
      int amount = random.nextInt(1, 100_000);
      store.counter("requests", "id", "i" + id).addAt((START + second) * 1000, amount);
      store.gauge("took", "id", "i" + id).recordAt((START + second) * 1000, amount);
      totals[second] += amount;
      samples.add(amount);
      highest[second] = Math.max(highest[second], amount);
    }
  }

  private void check(Store store) {
    assertThat(Reads.seconds(store, "requests", SECONDS)).isEqualTo(totals);
    try (Snapshot snapshot = store.snapshot()) {
      for (Tier tier : List.of(Tier.MINUTE, Tier.DAY)) {
        long end = tier.ceil(START + SECONDS);
        Buckets requests = snapshot.select("requests").orElseThrow().read(tier, START, end);
        Buckets took = snapshot.select("took").orElseThrow().read(tier, START, end);
        assertThat(IntStream.range(0, took.size()).mapToDouble(took::sampleSum).sum())
            .isEqualTo((double) Arrays.stream(totals).sum());
        for (int row = 0; row < requests.size(); row++) {
          int from = (int) (requests.startSecond(row) - START);
          int to = Math.min(SECONDS, from + tier.bucketSeconds());
          assertThat(requests.sum(row)).isEqualTo(Arrays.stream(totals, from, to).sum());
          assertThat(requests.max(row))
              .isEqualTo(Arrays.stream(totals, from, to).max().orElseThrow());
          assertThat(took.sampleMax(row))
              .isEqualTo(Arrays.stream(highest, from, to).max().orElseThrow());
        }
      }
    }
  }
}
