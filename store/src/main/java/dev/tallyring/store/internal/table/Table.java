package dev.tallyring.store.internal.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Rows of longs in one array, so that a row is copied or merged in one piece. Every row starts with
 * the same two columns; its {@link Shape} says what follows. For one thread.
 *
 * <p>A row is addressed by the index of its first cell, called {@code at} throughout.
 */
public final class Table {
  /** The metric's id in the high half, and the series' id in the low one. */
  public static final int KEY = 0;

  /** The second at which the row starts. */
  public static final int START = 1;

  private final Shape shape;
  private final int width;
  private long[] cells = {};
  private int end;

  // Only samples have bins, and most tables of them none.
  private @Nullable BinLists bins;
  private @Nullable BinScratch binScratch;

  /** What compacting the bins needs, kept so that it allocates nothing. */
  static final class BinScratch {
    final BinCounts counts = new BinCounts();
    BinLists lists = new BinLists();
  }

  public Table(Shape shape) {
    this.shape = shape;
    this.width = shape.width();
  }

  /**
   * The key of a series. A restored total, or one of format 1, has the metric's id in both halves.
   */
  public static long key(int metric, int series) {
    return (long) metric << 32 | series;
  }

  public static int metricOf(long key) {
    return (int) (key >>> 32);
  }

  public static int seriesOf(long key) {
    return (int) key;
  }

  public Shape shape() {
    return shape;
  }

  /** The cells in a row. */
  public int width() {
    return width;
  }

  /** The array behind the rows, until the next {@link #grow}. */
  public long[] cells() {
    return cells;
  }

  /** The index past the last row. */
  public int end() {
    return end;
  }

  public int rows() {
    return end / width;
  }

  public boolean isEmpty() {
    return end == 0;
  }

  /** Where the rows end that share the key of the one at {@code from}. The keys must be sorted. */
  public int endOfKey(int from) {
    if (cells[end - width + KEY] == cells[from + KEY]) {
      return end;
    }
    int to = from;
    while (cells[to + KEY] == cells[from + KEY]) {
      to += width;
    }
    return to;
  }

  public void clear() {
    end = 0;
    if (bins != null) {
      bins.clear();
    }
  }

  /** About how much heap the rows take, without the room to grow. */
  public long heapBytes() {
    return (long) end * Long.BYTES
        + (bins == null ? 0L : (long) bins.entries() * BinLists.ENTRY_BYTES);
  }

  /** Drops the rows from {@code at} on. */
  public void truncate(int at) {
    end = at;
  }

  /** Adds rows with undefined cells, and returns where the first is. */
  public int grow(int rows) {
    int at = end;
    end += rows * width;
    if (end > cells.length) {
      cells = Arrays.copyOf(cells, Math.max(end, 2 * cells.length));
    }
    return at;
  }

  /**
   * Adds a copy of the rows in {@code [from, to)} of another table, and returns where the first is.
   */
  public int append(Table source, int from, int to) {
    int first = grow((to - from) / width);
    System.arraycopy(source.cells, from, cells, first, to - from);
    for (int at = first; source.bins != null && at < end; at += width) {
      SampleBins.copyList(this, at, source);
    }
    return first;
  }

  /** Adds a copy of one row of another table, and returns where it is. */
  public int appendRow(Table source, int from) {
    int at = grow(1);
    System.arraycopy(source.cells, from, cells, at, width);
    if (source.bins != null) {
      SampleBins.copyList(this, at, source);
    }
    return at;
  }

  /** Gives the rows from {@code from} on one key. */
  public void setKeys(int from, long key) {
    for (int at = from; at < end; at += width) {
      cells[at + KEY] = key;
    }
  }

  /** Copies one cell of each row to the start of {@code into}. */
  public void copyColumn(int column, long[] into) {
    for (int row = 0, at = column; at < end; row++, at += width) {
      into[row] = cells[at];
    }
  }

  public Table copy() {
    Table copy = new Table(shape);
    copy.cells = Arrays.copyOf(cells, end);
    copy.end = end;
    copy.bins = bins == null ? null : bins.copy();
    return copy;
  }

  BinLists bins() {
    if (bins == null) {
      bins = new BinLists();
    }
    return bins;
  }

  BinScratch binScratch() {
    if (binScratch == null) {
      binScratch = new BinScratch();
    }
    return binScratch;
  }

  /** Makes the lists of the scratch those of the rows, whose heads already refer to them. */
  void swapBinsWithScratch() {
    BinLists compacted = binScratch().lists;
    binScratch().lists = bins();
    bins = compacted;
  }
}
