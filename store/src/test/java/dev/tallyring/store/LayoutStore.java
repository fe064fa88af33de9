package dev.tallyring.store;

import java.time.Duration;
import java.util.Map;
import java.util.Random;

/**
 * A small store in the present format with what the {@link SampleStore} lacks: every layout of a
 * block, buckets, roll-ups, omitted minutes, a late segment, and a metric with its own retention.
 */
final class LayoutStore {
  private static final long[] HOURS_AGO = {16_000, 240, 24};

  /** Enough for a metric's minutes to be omitted. */
  private static final int SPARSE_SERIES = 260;

  /** Enough for a series to get a block of its own, and for a gauge's seconds to get a total. */
  private static final int MANY = 66;

  private final Random random = new Random(1);

  private LayoutStore() {}

  /** The store, as a kill just after a sync leaves it. */
  static SimulatedDisk write() {
    return new LayoutStore().fill(new SimulatedDisk());
  }

  private SimulatedDisk fill(SimulatedDisk disk) {
    var builder = disk.builder(SampleStore.clock());
    builder.retention(SampleStore.RETENTION).withoutHistograms("plain");
    try (Store store = builder.open()) {
      try (BulkLoad load = store.bulkLoad()) {
        load.keep("sparse", Retention.DEFAULT.with(Tier.SECOND, Duration.ofDays(2)));
        addHistory(load.newBatch());
        load.putNote("counter", "file", new byte[] {1, 2, 3});
        load.commit();
      }
      try (BulkLoad late = store.bulkLoad()) {
        add(late.newBatch(), "counter", Kind.COUNTER, 1, millis(24));
        late.commit();
      }
      for (int i = 0; i < 20; i++) {
        store.counter("counter", "s", "new" + i % 4).increment();
        store.gauge("gauge", "s", "new" + i % 4).record(sample());
      }
      store.sync();
      return disk.afterKill();
    }
  }

  private void addHistory(BulkLoad.Batch batch) {
    for (Kind kind : Kind.values()) {
      for (long hoursAgo : HOURS_AGO) {
        for (int series = 0; series < 17; series++) {
          add(batch, kind.toString(), kind, series, millis(hoursAgo) + random.nextInt(600_000));
        }
      }
      for (int i = 0; i < MANY; i++) {
        add(batch, kind.toString(), kind, 0, millis(2) + i * 1_000L);
        add(batch, kind.toString(), kind, i, millis(1) + random.nextInt(600_000));
      }
    }
    for (int series = 0; series < SPARSE_SERIES; series++) {
      add(batch, "sparse", Kind.COUNTER, series, millis(24) + random.nextInt(600_000));
    }
    add(batch, "plain", Kind.GAUGE, 0, millis(2));
  }

  private void add(BulkLoad.Batch batch, String metric, Kind kind, int number, long millis) {
    BulkLoad.Series series =
        batch.series(metric, kind, Map.of("s", "v" + number % 2, "n", Integer.toString(number)));
    switch (kind) {
      case COUNTER -> series.add(millis, random.nextInt(20) == 0 ? 1_000 : random.nextInt(1, 3));
      case GAUGE ->
          random
              .ints(random.nextInt(1, 5), 0, 9)
              .forEach(later -> series.record(millis + later, sample()));
      case SPAN -> series.addSpan(millis, millis + random.nextInt(1_000, 90_000), 1);
    }
  }

  private double sample() {
    return random.nextInt(-4, 40) / 4.0;
  }

  private static long millis(long hoursAgo) {
    return (SampleStore.NOW_SECOND - hoursAgo * 3_600) * 1_000;
  }
}
