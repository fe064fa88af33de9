package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tallyring.store.internal.state.Verifier;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SizeLimitTest {
  private static final long START = ManualClock.START_SECOND;
  private static final long LIMIT = 400_000;

  private final ManualClock clock = new ManualClock();
  private final SimulatedDisk disk = new SimulatedDisk();
  private final Random random = new Random(0);

  @Test
  void aLiveStoreIsWithinItsLimitAtEveryStep() {
    long total = 0;
    long[] most = {0};
    try (Store store = disk.builder(clock).maxBytes(LIMIT).open()) {
      disk.plant("00000001.segment.damaged", new byte[50_000]);
      disk.watch(
          step -> {
            if (step.is(SimulatedDisk.Action.SYNC, "")) {
              most[0] = Math.max(most[0], bytes());
            }
          });
      for (int round = 0; round < 2_000; round++) {
        for (int second = 0; second < 60; second++, clock.tick()) {
          long amount = random.nextLong(1L << 40);
          store.counter("large").add(amount);
          total += amount;
        }
        store.counter("small").increment();
        store.maintain();
      }
      assertThat(store.health().isHealthy()).isTrue();
      assertThat(Reads.total(store, "large")).isEqualTo(total);
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(finest(snapshot, "large", START)).isEqualTo(Tier.MINUTE);
        assertThat(finest(snapshot, "large", clock.millis() / 1000 - 3_600)).isEqualTo(Tier.SECOND);
        assertThat(finest(snapshot, "small", START)).isEqualTo(Tier.SECOND);
      }
    }
    assertThat(most[0]).isBetween(LIMIT * 3 / 4, LIMIT);
  }

  @Test
  void aBackfillWaitsForSealsRatherThanOutgrowTheLimit() {
    long limit = 8_000_000;
    long total = 0;
    try (Store store = disk.builder(clock).maxBytes(limit).open()) {
      Counter counter = store.counter("m");
      for (int second = 2_000_000; second > 0; second--) {
        long amount = random.nextLong(1L << 40);
        counter.addAt((START - 3_600 - second) * 1000, amount);
        total += amount;
        if (second % 100_000 == 0) {
          store.flush();
          assertThat(bytes()).isLessThanOrEqualTo(limit);
        }
      }
      assertThat(Reads.total(store, "m")).isEqualTo(total);
    }
  }

  @Test
  void minutesGoOnlyOnceNoSecondsAreLeft() {
    try (Store store = disk.builder(clock).open()) {
      load(store, 1, 60, 10_000);
      store.keep(RetentionPolicy.DEFAULT.withMaxBytes(bytes() / 2));
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(finest(snapshot, "m", START - 60)).isEqualTo(Tier.MINUTE);
        assertThat(finest(snapshot, "m", START - 600_000)).isEqualTo(Tier.HOUR);
        assertThat(snapshot.coverage().get(0).bytes()).isZero();
        assertThat(snapshot.resolutionAt(START - 600_000).complete()).isTrue();
      }
    }
  }

  @Test
  void aLimitOrALoadThatTheDaysAloneExceedIsRefused() {
    try (Store store = disk.builder(clock).open()) {
      load(store, 100, 86_400, 100);
      List<String> files = disk.names();
      assertThatThrownBy(() -> store.keep(RetentionPolicy.DEFAULT.withMaxBytes(50_000)))
          .isInstanceOf(StoreException.class)
          .hasMessageContainingAll("Nothing was changed", "at least");
      assertThat(disk.names()).isEqualTo(files);

      store.keep(RetentionPolicy.DEFAULT.withMaxBytes(200_000));
      long total = Reads.total(store, "m");
      assertThatThrownBy(() -> load(store, 400, 86_400, 100)).hasMessageContaining("200000 bytes");
      assertThat(Reads.total(store, "m")).isEqualTo(total);
      assertThat(bytes()).isLessThanOrEqualTo(200_000);
    }
  }

  @Test
  void aLiveStoreGivesUpItsOldestDaysLastAndSaysSo() {
    try (Store store = disk.builder(clock).maxBytes(50_000).open()) {
      for (int week = 0; week < 300; week++) {
        for (int series = 0; series < 50; series++) {
          store.counter("m", "s", "" + series).add(random.nextLong(1L << 45));
        }
        clock.advance(Duration.ofDays(7));
        store.maintain();
        assertThat(bytes()).isLessThanOrEqualTo(50_000);
      }
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(snapshot.resolutionAt(START).complete()).isFalse();
        assertThat(snapshot.resolutionAt(clock.millis() / 1000 - 7 * 86_400).complete()).isTrue();
      }
    }
    assertThat(Verifier.run(disk).damage()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"future", "labels", "labels of five metrics", "names"})
  void aFloodCostsNoNeighbourItsHistory(String flood) {
    try (Store store = disk.builder(clock).maxBytes(LIMIT).open()) {
      store.spans("lease").addAt(clock.millis(), clock.millis() + 900 * 86_400_000L);
      for (int day = 0; day < 5; day++) {
        store.counter("good").increment();
        clock.advance(Duration.ofDays(1));
        store.maintain();
      }
      long aheadSecond = START + 400 * 86_400;
      for (int i = 0; i < 60_000; i++) {
        String id = Long.toString(random.nextLong(1L << 60));
        switch (flood) {
          case "future" ->
              store.gauge("bad").recordAt((aheadSecond + i) * 1000, random.nextGaussian());
          case "labels" -> store.counter("bad", "key", id).increment();
          case "names" -> store.counter("bad." + id).increment();
          default -> store.counter("bad" + i % 5, "key", id).increment();
        }
        if (i % 10_000 == 9_999) {
          clock.advance(Duration.ofHours(1));
          store.maintain();
          assertThat(bytes()).isLessThanOrEqualTo(LIMIT);
        }
      }
      store.counter("newcomer", "status", "200").increment();
      assertThat(Reads.total(store, "good")).isEqualTo(5);
      assertThat(Reads.total(store, "lease")).isEqualTo(900 * 86_400);
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(finest(snapshot, "good", START)).isEqualTo(Tier.SECOND);
        assertThat(snapshot.select("newcomer").orElseThrow().labelNames())
            .containsExactly("status");
        assertThat(snapshot.resolutionAt(aheadSecond).complete())
            .isEqualTo(!flood.equals("future"));
      }
    }
    assertThat(Verifier.run(disk).damage()).isEmpty();
  }

  private void load(Store store, int series, long stepSeconds, int steps) {
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      for (int id = 0; id < series; id++) {
        BulkLoad.Series one = batch.series("m", Kind.COUNTER, Map.of("id", "" + id));
        for (int step = 1; step <= steps; step++) {
          one.add((START - step * stepSeconds) * 1000, random.nextLong(1L << 45));
        }
      }
      load.commit();
    }
  }

  private long bytes() {
    return disk.names().stream().mapToLong(name -> disk.content(name).length).sum();
  }

  private static Tier finest(Snapshot snapshot, String metric, long second) {
    return snapshot.select(metric).orElseThrow().resolutionAt(second).finest();
  }
}
