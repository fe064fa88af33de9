package dev.tallyring.store.internal.table;

import static dev.tallyring.store.internal.table.Table.KEY;
import static dev.tallyring.store.internal.table.Table.START;

/**
 * Rows that sum up the seconds of a counter or span in one bucket.
 *
 * <p>Summaries of different seconds {@linkplain #concat join} without loss. Summaries of the same
 * seconds {@linkplain #overlay add up} only to bounds, since the peak of a sum is not the sum of
 * the peaks. That happens where several series are read as one, or data comes after its seconds
 * have expired.
 *
 * <p>Whatever happened to a row, three things hold: its sum and its first and last second are
 * exact; the second {@link #MAX_AT} held at least {@link #MAX}; and no second held more than {@link
 * #maxBound}. An overlay keeps them because it assumes nothing. It tries the few seconds that
 * either row knows something about, adds what {@linkplain #knownAt each proves} there, and takes
 * the best as the new maximum. The new bound is the sum of both bounds.
 *
 * <p>For example, one series has 5 at :10 and 2 at :30, and another has 4 at :30 alone. Second :10
 * is proven to hold 5 + 0. Second :30 is the first row's last, so it held at least that row's
 * minimum, and is proven to hold 2 + 4. The sum's maximum is 6 at :30, and its bound 5 + 4 = 9.
 */
public final class Tally {
  /** The seconds that are not 0. With {@link #MIN} over those, any range's minimum follows. */
  public static final int COUNT = 2;

  public static final int SUM = 3;
  public static final int MIN = 4;
  public static final int MAX = 5;
  public static final int MAX_AT = 6;
  public static final int MAX_SECONDS = 7;
  public static final int FIRST_AT = 8;
  public static final int LAST_AT = 9;

  /** What this series had at {@link #SHARE_AT}, the peak second of its metric's total. */
  public static final int SHARE = 10;

  public static final int SHARE_AT = 11;

  /** 0 if the peak is exact. Otherwise every second is strictly below {@code MAX + SLACK}. */
  public static final int SLACK = 12;

  /** 1 if summaries were overlaid anywhere in the bucket, so that count and minimum are bounds. */
  public static final int BLURRED = 13;

  public static final int WIDTH = 14;

  /** Decoding this many columns gives a row's sum. */
  static final int COLUMNS_FOR_SUM = MAX + 1;

  /** In {@link #BLURRED}, in memory only: nothing of the row was decoded but its sum. */
  private static final int SUM_ONLY = 2;

  private Tally() {}

  /** Makes the row at {@code at} the summary of seconds that all had one value. */
  public static void ofLevel(long[] row, int at, long startSecond, long seconds, long value) {
    row[at + KEY] = 0;
    row[at + START] = startSecond;
    row[at + COUNT] = seconds;
    row[at + SUM] = value * seconds;
    row[at + MIN] = value;
    row[at + MAX] = value;
    row[at + MAX_AT] = startSecond;
    row[at + MAX_SECONDS] = seconds;
    row[at + FIRST_AT] = startSecond;
    row[at + LAST_AT] = startSecond + seconds - 1;
    row[at + SHARE] = 0;
    row[at + SHARE_AT] = startSecond;
    row[at + SLACK] = 0;
    row[at + BLURRED] = 0;
  }

  /** No second of the row is higher than this. */
  public static long maxBound(long[] row, int at) {
    return row[at + MAX] + Math.max(0, row[at + SLACK] - 1);
  }

  /** What the row proves that {@code second} held at least. */
  public static long knownAt(long[] row, int at, long second) {
    if (second >= row[at + MAX_AT] && second < row[at + MAX_AT] + row[at + MAX_SECONDS]) {
      return row[at + MAX];
    }
    long first = row[at + FIRST_AT];
    long last = row[at + LAST_AT];
    boolean gapless = row[at + COUNT] == last - first + 1;
    boolean active =
        second == first || second == last || (gapless && second > first && second < last);
    return Math.max(active ? row[at + MIN] : 0, second == row[at + SHARE_AT] ? row[at + SHARE] : 0);
  }

  /** Points the row's share at {@code second}. */
  static void shareAt(long[] row, int at, long second) {
    row[at + SHARE] = knownAt(row, at, second);
    row[at + SHARE_AT] = second;
  }

  /** Extends row {@code a} by row {@code b}, whose seconds all come later. Leaves the share. */
  static void concat(long[] a, int i, long[] b, int j) {
    // A strict bound can be one past the largest long.
    long boundA = a[i + MAX] + a[i + SLACK];
    long boundB = b[j + MAX] + b[j + SLACK];
    if (b[j + MAX] > a[i + MAX]) {
      a[i + MAX] = b[j + MAX];
      a[i + MAX_AT] = b[j + MAX_AT];
      a[i + MAX_SECONDS] = b[j + MAX_SECONDS];
    } else if (b[j + MAX] == a[i + MAX] && b[j + MAX_AT] == a[i + MAX_AT] + a[i + MAX_SECONDS]) {
      a[i + MAX_SECONDS] += b[j + MAX_SECONDS];
    }
    a[i + SLACK] = (Long.compareUnsigned(boundA, boundB) > 0 ? boundA : boundB) - a[i + MAX];
    a[i + COUNT] += b[j + COUNT];
    a[i + SUM] += b[j + SUM];
    a[i + MIN] = Math.min(a[i + MIN], b[j + MIN]);
    a[i + LAST_AT] = b[j + LAST_AT];
    a[i + BLURRED] |= b[j + BLURRED];
  }

  /** Adds row {@code b} to row {@code a}, which is about the same bucket. */
  static void overlay(long[] a, int i, long[] b, int j) {
    if ((a[i + BLURRED] | b[j + BLURRED]) >= SUM_ONLY) {
      a[i + SUM] += b[j + SUM];
      a[i + BLURRED] = SUM_ONLY;
      return;
    }
    long shareAt = a[i + SHARE] > 0 ? a[i + SHARE_AT] : b[j + SHARE_AT];
    long share = knownAt(a, i, shareAt) + knownAt(b, j, shareAt);
    long max = share;
    long maxAt = shareAt;
    for (int side = 0; side < 2; side++) {
      long second = side == 0 ? a[i + MAX_AT] : b[j + MAX_AT];
      long value = knownAt(a, i, second) + knownAt(b, j, second);
      if (value > max || (value == max && second < maxAt)) {
        max = value;
        maxAt = second;
      }
    }
    a[i + SLACK] = maxBound(a, i) + maxBound(b, j) - max + 1;
    a[i + BLURRED] = 1;
    a[i + MAX] = max;
    a[i + MAX_AT] = maxAt;
    a[i + MAX_SECONDS] = 1;
    a[i + SHARE] = share;
    a[i + SHARE_AT] = shareAt;
    a[i + COUNT] = Math.max(a[i + COUNT], b[j + COUNT]);
    a[i + SUM] += b[j + SUM];
    a[i + MIN] = Math.min(a[i + MIN], b[j + MIN]);
    a[i + FIRST_AT] = Math.min(a[i + FIRST_AT], b[j + FIRST_AT]);
    a[i + LAST_AT] = Math.max(a[i + LAST_AT], b[j + LAST_AT]);
  }

  /** Adds {@code sign} times each row's start to its other times. */
  static void shiftTimes(long[] cells, int end, int sign) {
    for (int at = 0; at < end; at += WIDTH) {
      long shift = sign * cells[at + START];
      cells[at + MAX_AT] += shift;
      cells[at + FIRST_AT] += shift;
      cells[at + LAST_AT] += shift;
      cells[at + SHARE_AT] += shift;
    }
  }

  /** Makes whole rows of those of which only {@link #COLUMNS_FOR_SUM} columns were decoded. */
  static void markSumOnly(long[] cells, int end) {
    for (int at = 0; at < end; at += WIDTH) {
      cells[at + FIRST_AT] = cells[at + START];
      cells[at + LAST_AT] = cells[at + START];
      cells[at + BLURRED] = SUM_ONLY;
    }
  }

  /** Leaves little but the value and time of a row with one busy second. */
  static void toResiduals(long[] cells, int end, int bucketSeconds) {
    for (int at = 0; at < end; at += WIDTH) {
      long start = cells[at + START];
      long first = cells[at + FIRST_AT];
      long last = cells[at + LAST_AT];
      cells[at + SUM] -= cells[at + MAX] + (cells[at + COUNT] - 1) * cells[at + MIN];
      cells[at + MAX] -= cells[at + MIN];
      cells[at + MAX_AT] -= first;
      cells[at + FIRST_AT] = first - start;
      cells[at + LAST_AT] = last == first ? 0 : start + bucketSeconds - last;
      // A share of nothing proves nothing, so its second need not be kept.
      cells[at + SHARE_AT] = cells[at + SHARE] == 0 ? 0 : cells[at + SHARE_AT] - start;
    }
  }

  static void valuesFromResiduals(long[] cells, int end) {
    for (int at = 0; at < end; at += WIDTH) {
      cells[at + MAX] += cells[at + MIN];
      cells[at + SUM] += cells[at + MAX] + (cells[at + COUNT] - 1) * cells[at + MIN];
    }
  }

  static void timesFromResiduals(long[] cells, int end, int bucketSeconds) {
    for (int at = 0; at < end; at += WIDTH) {
      long start = cells[at + START];
      long first = start + cells[at + FIRST_AT];
      long beforeEnd = cells[at + LAST_AT];
      cells[at + MAX_AT] += first;
      cells[at + FIRST_AT] = first;
      cells[at + LAST_AT] = beforeEnd == 0 ? first : start + bucketSeconds - beforeEnd;
      cells[at + SHARE_AT] += start;
    }
  }
}
