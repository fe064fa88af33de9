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

  public static final int WIDTH = 14;

  private SampleRows() {}

  /** Whether a column holds the bits of doubles. */
  public static boolean isDouble(int column) {
    return column >= SUM && column <= LAST;
  }

  /** Makes the row at {@code at} the summary of one sample. Leaves its key. */
  public static void of(long[] row, int at, long epochMillis, double value, long arrival) {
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
  }

  /** Merges row {@code b} into row {@code a}. */
  public static void merge(long[] a, int i, long[] b, int j) {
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

  private static int compare(long bitsA, long bitsB) {
    return Double.compare(Double.longBitsToDouble(bitsA), Double.longBitsToDouble(bitsB));
  }

  private static boolean before(long millisA, long arrivalA, long millisB, long arrivalB) {
    return millisA < millisB || (millisA == millisB && arrivalA < arrivalB);
  }
}
