package dev.tallyring.store.internal.table;

import static dev.tallyring.store.internal.table.Table.START;

/**
 * Rows that sum up the samples of a gauge in one bucket. They merge in any order without loss, but
 * for the rounding of the sum. Doubles are held as their bits.
 */
public final class SampleRows {
  public static final int COUNT = 2;
  public static final int SUM = 3;
  public static final int MIN = 4;
  public static final int MAX = 5;
  public static final int FIRST = 6;
  public static final int LAST = 7;
  public static final int MAX_AT = 8;
  public static final int FIRST_AT_MS = 9;
  public static final int LAST_AT_MS = 10;

  /** Samples are numbered as they arrive, store-wide, to settle ties also between series. */
  public static final int FIRST_ARRIVAL = 11;

  public static final int LAST_ARRIVAL = 12;

  /** 1 if the sum was held at the largest double, where it would have become infinite. */
  public static final int BLURRED = 13;

  /** How coarse the histogram is, or why there is none: see {@link SampleBins}. */
  static final int BINNING = 14;

  /** The head of the row's list in its table's {@link BinLists}. It is not stored as a column. */
  static final int BINS = 15;

  public static final int WIDTH = 16;

  private SampleRows() {}

  /** Whether a column holds the bits of doubles. */
  static boolean isDouble(int column) {
    return column >= SUM && column <= LAST;
  }

  /** Adds the row of one sample, and returns where it is. */
  public static int append(Table rows, long key, long epochMillis, double value, long arrival) {
    int at = rows.grow(1);
    long[] row = rows.cells();
    row[at + Table.KEY] = key;
    long bits = Double.doubleToRawLongBits(value);
    row[at + START] = epochMillis / 1000;
    row[at + COUNT] = 1;
    row[at + SUM] = bits;
    row[at + MIN] = bits;
    row[at + MAX] = bits;
    row[at + FIRST] = bits;
    row[at + LAST] = bits;
    row[at + MAX_AT] = row[at + START];
    row[at + FIRST_AT_MS] = epochMillis;
    row[at + LAST_AT_MS] = epochMillis;
    row[at + FIRST_ARRIVAL] = arrival;
    row[at + LAST_ARRIVAL] = arrival;
    row[at + BLURRED] = 0;
    row[at + BINNING] = 0;
    row[at + BINS] = BinLists.EMPTY;
    return at;
  }

  /** Adds a sample to the row of its second. */
  public static void add(Table rows, int at, long epochMillis, double value, long arrival) {
    long[] row = rows.cells();
    double sum = Double.longBitsToDouble(row[at + SUM]) + value;
    // Most samples of a busy second lie between its extremes and come last, and need no row.
    if (isWithin(
            value, Double.longBitsToDouble(row[at + MIN]), Double.longBitsToDouble(row[at + MAX]))
        && Double.isFinite(sum)
        && !before(epochMillis, arrival, row[at + LAST_AT_MS], row[at + LAST_ARRIVAL])
        && SampleBins.addToList(rows, at, value)) {
      row[at + COUNT]++;
      row[at + SUM] = Double.doubleToRawLongBits(sum);
      setLast(row, at, epochMillis, value, arrival);
      return;
    }
    int sample = append(rows, 0, epochMillis, value, arrival);
    merge(rows, at, rows, sample);
    rows.truncate(sample);
  }

  /**
   * As {@link #add} for each of the first {@code count} values, which come after all that the row
   * has. The time and arrival are those of the last.
   */
  static void addLast(
      Table rows, int at, double[] values, int count, long epochMillis, long arrival) {
    long[] row = rows.cells();
    double sum = Double.longBitsToDouble(row[at + SUM]);
    double min = Double.longBitsToDouble(row[at + MIN]);
    double max = Double.longBitsToDouble(row[at + MAX]);
    int inside = 0;
    for (; inside < count && isWithin(values[inside], min, max); inside++) {
      sum += values[inside];
    }
    int done = 0;
    if (inside > 1 && Double.isFinite(sum) && SampleBins.addToList(rows, at, values[0])) {
      for (done = 1; done < inside; done++) {
        SampleBins.add(rows, at, BinScale.binOf(values[done]), 1);
      }
      row[at + COUNT] += done;
      row[at + SUM] = Double.doubleToRawLongBits(sum);
      setLast(row, at, epochMillis, values[done - 1], arrival);
    }
    for (; done < count; done++) {
      add(rows, at, epochMillis, values[done], arrival);
    }
  }

  private static boolean isWithin(double value, double min, double max) {
    return Double.compare(value, min) >= 0 && Double.compare(value, max) <= 0;
  }

  private static void setLast(long[] row, int at, long epochMillis, double value, long arrival) {
    row[at + LAST] = Double.doubleToRawLongBits(value);
    row[at + LAST_AT_MS] = epochMillis;
    row[at + LAST_ARRIVAL] = arrival;
  }

  /** Merges row {@code j} of {@code source} into row {@code i} of {@code rows}. */
  static void merge(Table rows, int i, Table source, int j) {
    SampleBins.merge(rows, i, source, j);
    long[] a = rows.cells();
    long[] b = source.cells();
    a[i + COUNT] += b[j + COUNT];
    a[i + BLURRED] |= b[j + BLURRED];
    double sum = Double.longBitsToDouble(a[i + SUM]) + Double.longBitsToDouble(b[j + SUM]);
    if (Double.isInfinite(sum)) {
      sum = Math.copySign(Double.MAX_VALUE, sum);
      a[i + BLURRED] = 1;
    }
    a[i + SUM] = Double.doubleToRawLongBits(sum);
    if (compare(b[j + MIN], a[i + MIN]) < 0) {
      a[i + MIN] = b[j + MIN];
    }
    int higher = compare(b[j + MAX], a[i + MAX]);
    if (higher > 0 || (higher == 0 && b[j + MAX_AT] < a[i + MAX_AT])) {
      a[i + MAX] = b[j + MAX];
      a[i + MAX_AT] = b[j + MAX_AT];
    }
    if (before(
        b[j + FIRST_AT_MS], b[j + FIRST_ARRIVAL], a[i + FIRST_AT_MS], a[i + FIRST_ARRIVAL])) {
      a[i + FIRST] = b[j + FIRST];
      a[i + FIRST_AT_MS] = b[j + FIRST_AT_MS];
      a[i + FIRST_ARRIVAL] = b[j + FIRST_ARRIVAL];
    }
    if (!before(b[j + LAST_AT_MS], b[j + LAST_ARRIVAL], a[i + LAST_AT_MS], a[i + LAST_ARRIVAL])) {
      a[i + LAST] = b[j + LAST];
      a[i + LAST_AT_MS] = b[j + LAST_AT_MS];
      a[i + LAST_ARRIVAL] = b[j + LAST_ARRIVAL];
    }
  }

  /** A number past the arrival numbers of the row's first and last sample. */
  static long nextArrival(long[] row, int at) {
    return Math.max(row[at + FIRST_ARRIVAL], row[at + LAST_ARRIVAL]) + 1;
  }

  /** Adds {@code sign} times each row's start to its other times. */
  static void shiftTimes(long[] cells, int end, int sign) {
    for (int at = 0; at < end; at += WIDTH) {
      long shift = sign * cells[at + START];
      cells[at + MAX_AT] += shift;
      cells[at + FIRST_AT_MS] += shift * 1000;
      cells[at + LAST_AT_MS] += shift * 1000;
    }
  }

  /** Leaves little but the first sample of a row that has one, and the last of one that has two. */
  static void toResiduals(long[] cells, int end) {
    for (int at = 0; at < end; at += WIDTH) {
      flipDerivedValues(cells, at);
      cells[at + LAST] ^= cells[at + COUNT] == 1 ? cells[at + FIRST] : 0;
      cells[at + MAX_AT] -= cells[at + FIRST_AT_MS] / 1000;
      cells[at + LAST_AT_MS] -= cells[at + FIRST_AT_MS];
      cells[at + FIRST_AT_MS] -= cells[at + START] * 1000;
      cells[at + LAST_ARRIVAL] -= cells[at + FIRST_ARRIVAL];
    }
  }

  static void fromResiduals(long[] cells, int end) {
    for (int at = 0; at < end; at += WIDTH) {
      cells[at + LAST_ARRIVAL] += cells[at + FIRST_ARRIVAL];
      cells[at + FIRST_AT_MS] += cells[at + START] * 1000;
      cells[at + LAST_AT_MS] += cells[at + FIRST_AT_MS];
      cells[at + MAX_AT] += cells[at + FIRST_AT_MS] / 1000;
      cells[at + LAST] ^= cells[at + COUNT] == 1 ? cells[at + FIRST] : 0;
      flipDerivedValues(cells, at);
    }
  }

  /** Exclusive-ors what one or two samples imply into sum, minimum and maximum. Twice undoes it. */
  private static void flipDerivedValues(long[] cells, int at) {
    if (cells[at + COUNT] <= 2) {
      double first = Double.longBitsToDouble(cells[at + FIRST]);
      double last = Double.longBitsToDouble(cells[at + LAST]);
      cells[at + SUM] ^= Double.doubleToRawLongBits(cells[at + COUNT] == 1 ? first : first + last);
      cells[at + MIN] ^= Double.doubleToRawLongBits(Math.min(first, last));
      cells[at + MAX] ^= Double.doubleToRawLongBits(Math.max(first, last));
    }
  }

  private static int compare(long bitsA, long bitsB) {
    return Double.compare(Double.longBitsToDouble(bitsA), Double.longBitsToDouble(bitsB));
  }

  private static boolean before(long millisA, long arrivalA, long millisB, long arrivalB) {
    return millisA < millisB || (millisA == millisB && arrivalA < arrivalB);
  }
}
