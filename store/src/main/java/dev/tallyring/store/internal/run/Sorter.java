package dev.tallyring.store.internal.run;

import static dev.tallyring.store.internal.table.Table.KEY;
import static dev.tallyring.store.internal.table.Table.START;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.SampleBins;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Sum;
import dev.tallyring.store.internal.table.Table;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Turns writes, as they came, into a {@link SortedRun} on the heap. For one thread, and reusable.
 */
public final class Sorter {
  /** A row is sorted as a number and its index, in one long. */
  private static final int INDEX_BITS = 23;

  private static final int INDEX_MASK = (1 << INDEX_BITS) - 1;
  private static final int DIGIT_BITS = 11;

  /** Sorted rows are handed on in pieces of about this many cells, while they are in the cache. */
  private static final int PIECE_CELLS = 1 << 12;

  private final Tier tier;
  private final IntPredicate keepsHistograms;
  private final Sum sum;
  private final Spill heap = Spill.onHeap();
  private final int[] starts = new int[(1 << DIGIT_BITS) + 1];
  private final Table piece;
  private long[] order = {};
  private long[] spare = {};

  public Sorter(Shape shape, Tier tier) {
    this(shape, tier, metric -> true);
  }

  /** A sorter that drops the bins of samples unless their metric's id {@code keepsHistograms}. */
  public Sorter(Shape shape, Tier tier, IntPredicate keepsHistograms) {
    this.keepsHistograms = keepsHistograms;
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
    SampleBins.dropUnless(keepsHistograms, rows);
    for (int from = 0, to; from < rows.end(); from = to) {
      to = rows.endOfKey(from);
      writer.append(rows.cells()[from + KEY], rows, from, to);
    }
    footprint.add(tier, rows);
  }

  private void writeSorted(Table rows, RunWriter writer, Footprint footprint) throws IOException {
    int count = rows.rows();
    if (order.length < count) {
      order = new long[count];
      spare = new long[count];
    }
    orderByKey(rows);
    for (int from = 0; from < count; ) {
      piece.clear();
      from = gatherPiece(rows, from);
      writeAsIs(piece, writer, footprint);
    }
  }

  /** Fills the piece with whole series, and returns where the rest are in the order. */
  private int gatherPiece(Table rows, int from) {
    int to = copyPiece(rows, from);
    if (!isSorted(piece)) {
      piece.clear();
      for (int next = from; next < to; ) {
        next = gatherSeries(rows, next, to);
      }
    }
    return to;
  }

  /** No branch depends on a row until the piece is full, so that many are fetched at once. */
  private int copyPiece(Table rows, int from) {
    int count = rows.rows();
    int to = from;
    while (to < count && (piece.end() < PIECE_CELLS || continuesPiece(rows, to))) {
      piece.appendRow(rows, at(rows, order[to++]));
    }
    return to;
  }

  private boolean continuesPiece(Table rows, int next) {
    return rows.cells()[at(rows, order[next]) + KEY]
        == piece.cells()[piece.end() - piece.width() + KEY];
  }

  private int gatherSeries(Table rows, int from, int count) {
    long[] cells = rows.cells();
    int first = piece.end();
    long key = cells[at(rows, order[from]) + KEY];
    boolean inOrder = true;
    long end = 0;
    int to = from;
    for (int at; to < count && cells[(at = at(rows, order[to])) + KEY] == key; to++) {
      inOrder &= cells[at + START] >= end;
      end = rows.shape().endSecond(tier, cells, at);
      if (inOrder) {
        piece.appendRow(rows, at);
      }
    }
    if (!inOrder) {
      piece.truncate(first);
      appendAddedUp(rows, from, to, key);
    }
    return to;
  }

  /** A stable radix sort, by series and then by metric, over just the bits that differ. */
  private void orderByKey(Table rows) {
    int count = rows.rows();
    Longs.fill(order, 0, count, 1, 0, 1);
    long differing = differingKeyBits(rows);
    for (int half = 0; half < Long.SIZE; half += Integer.SIZE) {
      int bits = Integer.SIZE - Integer.numberOfLeadingZeros((int) (differing >>> half));
      if (bits > 0) {
        packIds(rows, half);
      }
      for (int shift = 0; shift < bits; shift += DIGIT_BITS) {
        int mask = (1 << Math.min(DIGIT_BITS, bits - shift)) - 1;
        countDigits(count, INDEX_BITS + shift, mask);
        sortByDigit(count, INDEX_BITS + shift, mask);
      }
    }
  }

  private static long differingKeyBits(Table rows) {
    long[] cells = rows.cells();
    long differing = 0;
    for (int at = 0, end = rows.end(); at < end; at += rows.width()) {
      differing |= cells[at + KEY] ^ cells[KEY];
    }
    return differing;
  }

  private void packIds(Table rows, int half) {
    long[] cells = rows.cells();
    for (int i = 0, count = rows.rows(); i < count; i++) {
      long id = (int) (cells[at(rows, order[i]) + KEY] >>> half);
      order[i] = id << INDEX_BITS | (order[i] & INDEX_MASK);
    }
  }

  private void countDigits(int count, int shift, int mask) {
    Arrays.fill(starts, 0, mask + 2, 0);
    for (int i = 0; i < count; i++) {
      starts[((int) (order[i] >>> shift) & mask) + 1]++;
    }
  }

  private void sortByDigit(int count, int shift, int mask) {
    for (int digit = 1; digit <= mask; digit++) {
      starts[digit] += starts[digit - 1];
    }
    long[] source = order;
    long[] target = spare;
    for (int i = 0; i < count; i++) {
      target[starts[(int) (source[i] >>> shift) & mask]++] = source[i];
    }
    order = target;
    spare = source;
  }

  /** Appends to the piece the sum of one key's rows, which overlap or are out of order. */
  private void appendAddedUp(Table rows, int from, int to, long key) {
    for (int i = from; i < to; i++) {
      order[i] = rows.cells()[at(rows, order[i]) + START] << INDEX_BITS | (order[i] & INDEX_MASK);
    }
    Arrays.sort(order, from, to);
    sum.reset(0, Snapshot.END_OF_TIME_SECOND, PeakSeconds.NONE);
    for (int i = from; i < to; i++) {
      int at = at(rows, order[i]);
      sum.add(rows, at, at + rows.width(), 0, Snapshot.END_OF_TIME_SECOND);
    }
    Table added = sum.finish();
    piece.setKeys(piece.append(added, 0, added.end()), key);
  }

  private static int at(Table rows, long packed) {
    return ((int) packed & INDEX_MASK) * rows.width();
  }
}
