package dev.tallyring.store.internal.run;

import static dev.tallyring.store.internal.table.Table.KEY;
import static dev.tallyring.store.internal.table.Table.START;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Sum;
import dev.tallyring.store.internal.table.Table;
import java.io.IOException;
import java.util.Arrays;

/**
 * Turns writes, as they came, into a {@link SortedRun} on the heap. For one thread, and reusable.
 */
public final class Sorter {
  /** A row is sorted as a number and its index, in one long. */
  private static final int INDEX_BITS = 23;

  private static final int INDEX_MASK = (1 << INDEX_BITS) - 1;
  private static final int DIGIT_MASK = (1 << 11) - 1;

  private static final int PIECE_CELLS = 1 << 10;

  private final Tier tier;
  private final Sum sum;
  private final Spill heap = Spill.onHeap();
  private final int[] starts = new int[DIGIT_MASK + 2];
  private final Table piece;
  private long[] order = {};
  private long[] spare = {};

  public Sorter(Shape shape, Tier tier) {
    this.tier = tier;
    sum = Sum.of(shape, tier);
    piece = new Table(shape);
  }

  /**
   * Sorts and encodes {@code rows}, adding up those that overlap, and notes them in {@code
   * footprint}.
   *
   * @param rows at least one, and none that counts nothing
   */
  public SortedRun sort(Table rows, Footprint footprint) {
    try {
      RunWriter writer = new RunWriter(rows.shape(), tier, heap);
      if (isSorted(rows)) {
        writeAsIs(rows, writer, footprint);
      } else {
        writeSorted(rows, writer, footprint);
      }
      return heap.lastRun(writer.finish());
    } catch (IOException e) {
      throw new AssertionError("The heap is no disk.", e);
    }
  }

  /** Whether the rows are by key and time without overlaps, as a backfill gives them. */
  private boolean isSorted(Table rows) {
    long[] cells = rows.cells();
    Shape shape = rows.shape();
    int width = rows.width();
    for (int at = width, end = rows.end(); at < end; at += width) {
      long keyBefore = cells[at - width + KEY];
      if (cells[at + KEY] == keyBefore
          ? cells[at + START] < shape.endSecond(tier, cells, at - width)
          : cells[at + KEY] < keyBefore) {
        return false;
      }
    }
    return true;
  }

  private void writeAsIs(Table rows, RunWriter writer, Footprint footprint) throws IOException {
    for (int from = 0, to; from < rows.end(); from = to) {
      long key = rows.cells()[from + KEY];
      to = rows.endOfKey(from);
      footprint.add(tier, key, rows, from, to);
      writer.append(key, rows, from, to);
    }
  }

  private void writeSorted(Table rows, RunWriter writer, Footprint footprint) throws IOException {
    int count = rows.rows();
    if (order.length < count) {
      order = new long[count];
      spare = new long[count];
    }
    orderByKey(rows);
    for (int from = 0, to; from < count; from = to) {
      long key = rows.cells()[at(rows, order[from]) + KEY];
      to = orderByTime(rows, from, key);
      Table series = addUp(rows, from, to);
      footprint.add(tier, key, series, 0, series.end());
      writer.append(key, series);
    }
  }

  /** A stable radix sort, over just the digits of the key that differ. */
  private void orderByKey(Table rows) {
    int count = rows.rows();
    long[] cells = rows.cells();
    long differing = 0;
    for (int i = 0; i < count; i++) {
      order[i] = i;
      differing |= cells[i * rows.width() + KEY] ^ cells[KEY];
    }
    while (differing != 0) {
      int shift = Long.numberOfTrailingZeros(differing);
      sortByDigit(rows, shift);
      differing &= ~((long) DIGIT_MASK << shift);
    }
  }

  private void sortByDigit(Table rows, int shift) {
    int count = rows.rows();
    long[] cells = rows.cells();
    long[] source = order;
    long[] target = spare;
    Arrays.fill(starts, 0);
    for (int i = 0; i < count; i++) {
      int digit = (int) (cells[at(rows, source[i]) + KEY] >>> shift) & DIGIT_MASK;
      source[i] = (long) digit << INDEX_BITS | (source[i] & INDEX_MASK);
      starts[digit + 1]++;
    }
    for (int digit = 1; digit < starts.length; digit++) {
      starts[digit] += starts[digit - 1];
    }
    for (int i = 0; i < count; i++) {
      target[starts[(int) (source[i] >>> INDEX_BITS)]++] = source[i];
    }
    order = target;
    spare = source;
  }

  /** Sorts the rows of the key at {@code from}, and returns where the next key's are. */
  private int orderByTime(Table rows, int from, long key) {
    long[] cells = rows.cells();
    int count = rows.rows();
    boolean sorted = true;
    int to = from;
    for (; to < count && cells[at(rows, order[to]) + KEY] == key; to++) {
      order[to] = cells[at(rows, order[to]) + START] << INDEX_BITS | (order[to] & INDEX_MASK);
      sorted &= to == from || order[to] > order[to - 1];
    }
    if (!sorted) {
      Arrays.sort(order, from, to);
    }
    return to;
  }

  private Table addUp(Table rows, int from, int to) {
    sum.reset(0, Snapshot.END_OF_TIME_SECOND, PeakSeconds.NONE);
    for (int i = from; i < to; ) {
      piece.clear();
      for (; i < to && piece.end() < PIECE_CELLS; i++) {
        piece.appendRow(rows, at(rows, order[i]));
      }
      sum.add(piece, 0, piece.end(), 0, Snapshot.END_OF_TIME_SECOND);
    }
    return sum.finish();
  }

  private static int at(Table rows, long packed) {
    return ((int) packed & INDEX_MASK) * rows.width();
  }
}
