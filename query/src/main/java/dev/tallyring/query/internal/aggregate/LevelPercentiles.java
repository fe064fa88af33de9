package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.internal.scan.Outline;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;
import java.util.Arrays;
import java.util.List;

/**
 * Nearest-rank percentiles of a row's seconds, in bounded memory. For one thread.
 *
 * <p>A pass counts the seconds into a histogram of fixed size, and further passes zoom in on the
 * bins that hold a wanted rank. Values below 65,536 take a long row one pass, and any take four.
 * Expired seconds count with the least that they can have held; the result is still exact if
 * counting them with the most gives the same.
 */
final class LevelPercentiles extends Outline {
  private static final int LEAST_BIN_BITS = 6;
  private static final int MOST_BIN_BITS = 16;

  private final Timeline timeline;
  private final List<Statistic> wanted;
  private final long[] ranks;
  private final long[] values;

  private long rowFrom;
  private long rowTo;
  private long rowSeconds;
  private boolean exact;

  // The pass under way.
  private long[] bins = new long[0];
  private long base;
  private long least;
  private long most;
  private int shift;
  private boolean countsHigh;
  private boolean sawDoubt;
  private long secondsFromLeast;

  LevelPercentiles(Timeline timeline, List<Statistic> statistics) {
    this.timeline = timeline;
    this.wanted = statistics.stream().filter(a -> a.measure() == Measure.PERCENTILE).toList();
    this.ranks = new long[wanted.size()];
    this.values = new long[wanted.size()];
  }

  /** Works out a row that has so many seconds in the query's hours, none above {@code bound}. */
  void find(long from, long to, long seconds, long bound) {
    if (seconds != rowSeconds) {
      Arrays.setAll(ranks, i -> wanted.get(i).rankAmong(seconds));
    }
    rowFrom = from;
    rowTo = to;
    rowSeconds = seconds;
    sawDoubt = false;
    select(false, bound, values);
    exact = true;
    if (sawDoubt) {
      long[] highs = new long[values.length];
      select(true, bound, highs);
      exact = Arrays.equals(values, highs);
    }
  }

  Long value(Statistic percentile) {
    return values[percentile.indexIn(wanted)];
  }

  boolean exact() {
    return exact;
  }

  private void select(boolean high, long bound, long[] into) {
    countsHigh = high;
    Arrays.fill(into, 0);
    int binBits = Math.max(LEAST_BIN_BITS, Math.min(MOST_BIN_BITS, bitsOf(rowSeconds)));
    // Each round settles the next bits of every value, from the top.
    for (int openBits = bitsOf(bound); openBits > 0; openBits = shift) {
      shift = Math.max(0, openBits - binBits);
      long counted = -1;
      for (int i = 0; i < into.length; i++) {
        if (into[i] != counted) {
          counted = into[i];
          count(counted, openBits);
        }
        into[i] += (long) binOf(ranks[i]) << shift;
      }
    }
  }

  private static int bitsOf(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value);
  }

  private void count(long from, int bits) {
    int size = 1 << (bits - shift);
    if (bins.length < size) {
      bins = new long[size];
    }
    Arrays.fill(bins, 0, size, 0);
    least = Math.max(1, from);
    most = from + ((1L << bits) - 1);
    secondsFromLeast = 0;
    base = from;
    timeline.scope().forEachPeriod(rowFrom, rowTo, (start, end) -> timeline.walk(start, end, this));
  }

  /** Seconds below the histogram, silent ones among them, are those that were not counted. */
  private int binOf(long rank) {
    int bin = 0;
    for (long seen = rowSeconds - secondsFromLeast + bins[0]; seen < rank; ) {
      seen += bins[++bin];
    }
    return bin;
  }

  private void add(long value, long seconds) {
    if (value >= least) {
      secondsFromLeast += seconds;
      if (value <= most) {
        bins[(int) ((value - base) >>> shift)] += seconds;
      }
    }
  }

  @Override
  public boolean opens(Buckets buckets, int row) {
    return !buckets.isExact(row) || buckets.min(row) != buckets.max(row);
  }

  @Override
  public void whole(Buckets buckets, int row) {
    if (!buckets.isExact(row)) {
      super.whole(buckets, row);
      return;
    }
    // When the seconds were does not matter here, so their number says more than the outline.
    long min = buckets.min(row);
    long max = buckets.max(row);
    long atMax = buckets.maxSeconds(row);
    long others = buckets.count(row) - atMax;
    add(max, atMax);
    if (others > 0) {
      long spare = buckets.sum(row) - max * atMax - min * others;
      add(min, 1);
      if (others == 2) {
        add(min + spare, 1);
      } else {
        stretch(0, others - 1, min, Math.min(max, min + spare));
      }
    }
  }

  @Override
  public void seconds(long second, long[] levels, int begin, int end) {
    for (int i = begin; i < end; i++) {
      add(levels[i], 1);
    }
  }

  @Override
  protected void stretch(long from, long to, long low, long high) {
    sawDoubt |= low < high;
    add(countsHigh ? high : low, to - from);
  }
}
