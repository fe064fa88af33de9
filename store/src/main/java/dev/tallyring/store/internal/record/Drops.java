package dev.tallyring.store.internal.record;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.table.Table;

/**
 * What was dropped since the last frame: how much, and by metric the times that are no longer
 * exact. Not thread-safe.
 */
final class Drops {
  private final Footprint times = new Footprint();
  private long amount;

  /** The sum of two counts, or the largest long if that is less. */
  static long saturatedSum(long a, long b) {
    return a + b < 0 ? Long.MAX_VALUE : a + b;
  }

  /** Notes a loss in a range, as far as that lies within the years 1970 to 9999. */
  void add(String metric, long fromSecond, long toSecond, long lost) {
    amount = saturatedSum(amount, lost);
    times.markDropped(
        metric,
        TimeSet.between(Math.max(0, fromSecond), Math.min(toSecond, Snapshot.END_OF_TIME_SECOND)));
  }

  /** Notes the loss of the row of seconds at {@code at}. */
  void add(Table rows, int at, Catalog catalog) {
    long[] cells = rows.cells();
    add(
        catalog.metricOf(Table.metricOf(cells[at + Table.KEY])).name(),
        cells[at + Table.START],
        rows.shape().endSecond(Tier.SECOND, cells, at),
        rows.shape().amount(cells, at));
  }

  void addAll(Table rows, Catalog catalog) {
    for (int at = 0; at < rows.end(); at += rows.width()) {
      add(rows, at, catalog);
    }
  }

  long amount() {
    return amount;
  }

  /** A footprint of nothing but the lost times. */
  Footprint times() {
    return times;
  }
}
