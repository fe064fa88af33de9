package dev.tallyring.store.internal.record;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.internal.run.Extent;
import dev.tallyring.store.internal.table.Table;
import java.util.Map;
import java.util.function.IntConsumer;
import org.agrona.collections.Long2LongHashMap;

/**
 * Keeps each metric's sum within a long, over everything stored or on its way there. So no sum of a
 * part can overflow, and nothing further down checks. Thread-safe.
 */
public final class Ledger {
  /** By the metric's id. Absent is 0. */
  @GuardedBy("this")
  private final Long2LongHashMap sums = new Long2LongHashMap(0);

  /** Starts from what a store holds. */
  public Ledger(Map<Integer, Extent> extents) {
    extents.forEach((metric, extent) -> take(metric, extent.total()));
  }

  /** Takes up to {@code wanted} of a metric's room, and returns how much that was. */
  public synchronized long take(int metric, long wanted) {
    long sum = sums.get(metric);
    long taken = Math.min(wanted, Long.MAX_VALUE - sum);
    set(metric, sum + taken);
    return taken;
  }

  /** Gives back room that was not used, or whose data is gone. */
  public synchronized void giveBack(int metric, long amount) {
    set(metric, sums.get(metric) - amount);
  }

  @GuardedBy("this")
  private void set(int metric, long sum) {
    if (sum > 0) {
      sums.put(metric, sum);
    } else {
      sums.remove(metric);
    }
  }

  /**
   * Takes room for {@code rows}, and moves out those that find none, after showing where each is.
   */
  synchronized void admit(Table rows, IntConsumer refused) {
    long[] cells = rows.cells();
    int end = rows.end();
    int width = rows.width();
    int kept = 0;

    for (int at = 0; at < end; ) {
      int metric = Table.metricOf(cells[at + Table.KEY]);
      long sum = sums.get(metric);
      for (; at < end && Table.metricOf(cells[at + Table.KEY]) == metric; at += width) {
        long amount = rows.shape().amount(cells, at);
        if (amount > Long.MAX_VALUE - sum) {
          refused.accept(at);
          continue;
        }
        if (kept < at) {
          System.arraycopy(cells, at, cells, kept, width);
        }
        kept += width;
        sum += amount;
      }
      set(metric, sum);
    }
    rows.truncate(kept);
  }
}
