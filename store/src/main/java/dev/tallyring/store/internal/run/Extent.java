package dev.tallyring.store.internal.run;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;

/**
 * When a metric has data, and how much.
 *
 * @param firstSecond the first second with data
 * @param lastSecond the last second with data
 * @param total all its events, span-seconds or samples. Writes keep this within a long, so no sum
 *     of a part can overflow.
 */
public record Extent(long firstSecond, long lastSecond, long total) {
  /** Of the rows in {@code [from, to)}, which are in time order and at least one. */
  public static Extent of(Table rows, int from, int to) {
    Shape shape = rows.shape();
    long[] cells = rows.cells();
    long total = 0;
    for (int at = from; at < to; at += rows.width()) {
      total += shape.amount(cells, at);
    }
    return new Extent(
        shape.firstSecond(cells, from), shape.lastSecond(cells, to - rows.width()), total);
  }

  public static Extent read(ByteReader in) {
    long firstSecond = in.getAtMost(Snapshot.END_OF_TIME_SECOND - 1);
    long lastSecond = in.getAtMost(Snapshot.END_OF_TIME_SECOND - 1);
    if (lastSecond < firstSecond) {
      throw in.damage("the extent of a metric is impossible");
    }
    return new Extent(firstSecond, lastSecond, in.getAtMost(Long.MAX_VALUE));
  }

  public void write(ByteWriter out) {
    out.putVarint(firstSecond).putVarint(lastSecond).putVarint(total);
  }

  /** Of both. The total is negative if it overflows. */
  public Extent plus(Extent other) {
    return new Extent(
        Math.min(firstSecond, other.firstSecond),
        Math.max(lastSecond, other.lastSecond),
        total < 0 || other.total < 0 ? -1 : total + other.total);
  }
}
