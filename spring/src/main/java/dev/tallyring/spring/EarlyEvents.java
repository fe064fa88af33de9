package dev.tallyring.spring;

import static dev.tallyring.spring.StoreKeeper.LOG;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Store;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What was recorded before the store opened, each event with its own time. In a rolling deploy that
 * is the new instance's first requests. It holds a bounded number. A metric that lost events to the
 * bound is marked in the store, so that no answer about that time passes for exact. Thread-safe.
 */
final class EarlyEvents {
  /** About 10 MB of heap. */
  static final int CAPACITY = 200_000;

  @GuardedBy("this")
  private List<Runnable> events = new ArrayList<>();

  @GuardedBy("this")
  private final Map<String, Long> firstLostSeconds = new HashMap<>();

  @GuardedBy("this")
  private boolean replayed;

  /** Keeps an event of a metric, or runs it if the store has opened meanwhile. */
  void add(String metric, long epochMillis, Runnable event) {
    if (!keep(metric, epochMillis, event)) {
      event.run();
    }
  }

  private synchronized boolean keep(String metric, long epochMillis, Runnable event) {
    if (replayed) {
      return false;
    }
    if (events.size() < CAPACITY) {
      events.add(event);
    } else {
      firstLostSeconds.merge(metric, Math.floorDiv(epochMillis, 1_000), Math::min);
    }
    return true;
  }

  void replay(Store store) {
    List<Runnable> kept;
    Map<String, Long> lost;
    synchronized (this) {
      replayed = true;
      kept = events;
      events = List.of();
      lost = Map.copyOf(firstLostSeconds);
    }
    kept.forEach(Runnable::run);
    if (!lost.isEmpty()) {
      long end = store.clock().instant().getEpochSecond() + 1;
      LOG.warn("The store opened late, and events of " + lost.size() + " metrics were dropped.");
      try (BulkLoad load = store.bulkLoad()) {
        lost.forEach((metric, first) -> load.markDropped(metric, Math.min(first, end - 1), end));
        load.commit();
      }
    }
  }
}
