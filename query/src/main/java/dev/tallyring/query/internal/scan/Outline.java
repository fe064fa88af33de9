package dev.tallyring.query.internal.scan;

import dev.tallyring.store.Buckets;

/**
 * Turns the history of a counter or span into stretches, each with the least and the most that its
 * seconds can have held. Kept seconds have no doubt between the two.
 *
 * <p>A summary proves much about its seconds: when the first and the last were, when the maximum
 * was and how long it lasted, and how much of the sum is left for the others. Often that is all of
 * them, as in a quiet hour or at a constant level.
 *
 * <p>Take a minute with a sum of 12 in three seconds, the first at :05 and the last at :40, and a
 * maximum of 9 at :20, with a minimum of 1. The peak is known. The two ends share the other 3, so
 * each held 1 or 2, and no second is left for the gaps, which are therefore silent.
 */
public abstract class Outline implements Timeline.Visitor {
  private long clipFrom;
  private long clipTo;

  /** Each second of {@code [from, to)} held from low to high. In time order; gaps are silent. */
  protected abstract void stretch(long from, long to, long low, long high);

  @Override
  public void whole(Buckets buckets, int row) {
    trace(buckets, row, buckets.startSecond(row), buckets.endSecond(row));
  }

  @Override
  public void part(Buckets buckets, int row, long from, long to) {
    trace(buckets, row, from, to);
  }

  @Override
  public void seconds(long second, long[] values, int begin, int end) {
    for (int i = begin; i < end; ) {
      int start = i;
      long value = values[i++];
      while (i < end && values[i] == value) {
        i++;
      }
      if (value != 0) {
        stretch(second + start - begin, second + i - begin, value, value);
      }
    }
  }

  /** The least that any second of a bucket held, silent ones included. */
  public static long floorOf(Buckets buckets, int row) {
    boolean gapless = buckets.count(row) == buckets.endSecond(row) - buckets.startSecond(row);
    return gapless ? buckets.min(row) : 0;
  }

  /** The product of two numbers that are not negative, or the largest long if it is more. */
  public static long times(long a, long b) {
    return Math.multiplyHigh(a, b) == 0 && a * b >= 0 ? a * b : Long.MAX_VALUE;
  }

  /** The sum of two numbers that are not negative, or the largest long if it is more. */
  public static long plus(long a, long b) {
    return a + b < 0 ? Long.MAX_VALUE : a + b;
  }

  /** Reports the stretches of a bucket that lie in {@code [from, to)}. */
  protected final void trace(Buckets buckets, int row, long from, long to) {
    clipFrom = from;
    clipTo = to;
    long first = buckets.firstSecond(row);
    long last = buckets.lastSecond(row);
    long max = buckets.max(row);
    long bound = Math.min(buckets.maxBound(row), buckets.sum(row));
    boolean peakExact = buckets.isPeakExact(row);
    long peakFrom = buckets.maxAtSecond(row);
    long peakTo = peakFrom + (peakExact ? buckets.maxSeconds(row) : 1);
    if (first == last) {
      emit(first, first + 1, buckets.sum(row), buckets.sum(row));
      return;
    }

    // The seconds outside the peak that are not silent: how many, their sum, and their range.
    long others = buckets.count(row) - (peakTo - peakFrom);
    long rest = buckets.sum(row) - max * (peakTo - peakFrom);
    long low = Math.max(1, buckets.min(row));
    long high = Math.min(bound, rest - Math.max(0, others - 1) * low);
    long innerLow = 0;
    long innerHigh = high;
    if (buckets.isExact(row) && others > 0) {
      low = Math.max(low, rest - Math.min(rest, times(others - 1, high)));
      int ends = (first < peakFrom ? 1 : 0) + (last >= peakTo ? 1 : 0);
      innerHigh = others == ends ? 0 : high;
    }
    if (buckets.count(row) == last + 1 - first) {
      innerLow = low;
    }

    // The maximum is the earliest, and lasts as long as it can: its neighbours are lower.
    long belowPeak = peakExact ? max - 1 : bound;
    if (first < peakFrom) {
      emit(first, first + 1, low, Math.min(high, belowPeak));
      emit(first + 1, peakFrom, innerLow, Math.min(innerHigh, belowPeak));
    }
    emit(peakFrom, peakTo, max, peakExact ? max : bound);
    if (peakTo < last) {
      emit(peakTo, peakTo + 1, innerLow, Math.min(innerHigh, belowPeak));
      emit(peakTo + 1, last, innerLow, innerHigh);
    }
    if (peakTo <= last) {
      emit(last, last + 1, low, peakTo == last ? Math.min(high, belowPeak) : high);
    }
  }

  private void emit(long from, long to, long low, long high) {
    long start = Math.max(from, clipFrom);
    long end = Math.min(to, clipTo);
    if (start < end && high > 0) {
      stretch(start, end, low, high);
    }
  }
}
