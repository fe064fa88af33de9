package dev.tallyring.store;

import dev.tallyring.store.Model.Write;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * A small store with every kind in every tier, a note, a day that is not downsampled yet and a
 * journal that is not sealed. The fixtures of released formats hold these writes: never change
 * them.
 */
final class SampleStore {
  /** 2024-03-01T12:00:00Z, where the journal starts. */
  static final long NOW_SECOND = 1_709_294_400;

  static final Retention RETENTION =
      new Retention(
          Duration.ofHours(1), Duration.ofHours(1), Duration.ofHours(1), Duration.ofDays(9_000));

  private static final long[] LOADED_HOURS_AGO = {16_000, 4_000, 2_400, 960, 240, 72, 24, 5, 2};

  private SampleStore() {}

  /** A clock at {@link #NOW_SECOND}. */
  static ManualClock clock() {
    ManualClock clock = new ManualClock();
    clock.advance(Duration.between(clock.instant(), Instant.ofEpochSecond(NOW_SECOND)));
    return clock;
  }

  /** The store, as a kill just after a sync leaves it. */
  static SimulatedDisk write() {
    SimulatedDisk disk = new SimulatedDisk();
    ManualClock clock = clock();
    clock.advance(Duration.ofHours(-1));
    try (Store store = disk.builder(clock).retention(RETENTION).open()) {
      try (BulkLoad load = store.bulkLoad()) {
        BulkLoad.Batch batch = load.newBatch();
        for (long hoursAgo : LOADED_HOURS_AGO) {
          writes(hoursAgo).forEach(write -> write.addTo(batch));
        }
        load.putNote("counter", "file", new byte[] {1, 2, 3});
        load.commit();
      }
      writes(1).forEach(write -> write.recordIn(store));
      store.flush();
      clock.advance(Duration.ofHours(1));
      store.maintain();
      for (Write write : writes(0)) {
        write.recordIn(store);
        if (write.kind() == Kind.SPAN) {
          store.sync();
        }
      }
      return disk.afterKill();
    }
  }

  static Model model() {
    Model model = new Model();
    for (long hoursAgo : LOADED_HOURS_AGO) {
      writes(hoursAgo).forEach(model::add);
    }
    writes(1).forEach(model::add);
    writes(0).forEach(model::add);
    return model;
  }

  private static List<Write> writes(long hoursAgo) {
    List<Write> writes = new ArrayList<>();
    long start = (NOW_SECOND - hoursAgo * 3_600) * 1000;
    // One hour has enough rows for a series to get a block of its own.
    for (int i = 0; i < (hoursAgo == 2 ? 140 : 3); i++) {
      String series = hoursAgo == 0 && i == 2 ? "\u00fc" : i % 2 == 0 ? "a" : "b";
      long millis = start + i * 7_250L;
      for (Kind kind : Kind.values()) {
        long amount = 1 + (hoursAgo + i) % 5;
        writes.add(new Write(kind, series, millis, millis + 9_000, amount, amount / 4.0 - 1));
      }
    }
    return writes;
  }
}
