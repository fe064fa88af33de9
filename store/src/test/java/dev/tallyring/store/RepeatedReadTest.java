package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is read often comes from decoded pages, which must never show. */
class RepeatedReadTest {
  private static final int SECONDS = 5 * 3_600;
  private static final long START = Tier.DAY.floor(ManualClock.START_SECOND) - 86_400;
  private static final List<String> METRICS = List.of("a", "b");
  private static final int SERIES = 12;

  @TempDir Path directory;
  private final Random random = new Random(1);

  /** By metric, series and second. */
  private final long[][][] counts = new long[METRICS.size()][SERIES][SECONDS];

  @Test
  void readsFollowLateEventsAndDeletes() {
    Store.Builder builder = Store.builder(directory).clock(new ManualClock()).withoutThread();
    try (Store store = builder.open()) {
      record(store, 60_000);
    }
    try (Store store = builder.open()) {
      checkReads(store);
      record(store, 3);
      checkReads(store);
      try (Snapshot snapshot = store.snapshot()) {
        store.delete(
            snapshot.select("a").orElseThrow().where("id", "0"),
            Instant.EPOCH,
            Instant.ofEpochSecond(START + SECONDS));
      }
      Arrays.fill(counts[0][0], 0);
      checkReads(store);
    }
  }

  private void record(Store store, int events) {
    for (int i = 0; i < events; i++) {
      int metric = random.nextInt(METRICS.size());
      int series = random.nextInt(SERIES);
      int second = random.nextInt(SECONDS);
      counts[metric][series][second]++;
      store
          .counter(METRICS.get(metric), "id", "" + series, "third", "" + series % 3)
          .addAt((START + second) * 1_000, 1);
    }
  }

  /** Totals, roll-ups and single series, each many times. */
  private void checkReads(Store store) {
    for (int i = 0; i < 200; i++) {
      int metric = random.nextInt(METRICS.size());
      int stride = List.of(1, 3, SERIES).get(i % 3);
      int first = random.nextInt(Math.min(stride, 3));
      int from = 60 * random.nextInt(SECONDS / 60);
      int count = 60 * (1 + random.nextInt((SECONDS - from) / 60));
      long[] expected = new long[count];
      for (int series = first; series < SERIES; series += stride) {
        long[] own = counts[metric][series];
        Arrays.setAll(expected, at -> expected[at] + own[from + at]);
      }
      try (Snapshot snapshot = store.snapshot()) {
        Selection all = snapshot.select(METRICS.get(metric)).orElseThrow();
        Selection some = stride == 1 ? all : all.where(stride == 3 ? "third" : "id", "" + first);
        long[] seconds = new long[count];
        Arrays.fill(seconds, -1);
        some.readSeconds(START + from, count, seconds);
        assertThat(seconds).isEqualTo(expected);

        Buckets minutes = some.read(Tier.MINUTE, START + from, START + from + count);
        long sum = 0;
        for (int row = 0; row < minutes.size(); row++) {
          sum += minutes.sum(row);
        }
        assertThat(sum).isEqualTo(Arrays.stream(expected).sum());
      }
    }
  }
}
