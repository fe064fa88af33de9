package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.CompensatedSum;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;
import dev.tallyring.store.Tier;
import org.jspecify.annotations.Nullable;

/**
 * Scores the windows of a gauge by the mean of their samples, and single seconds by the highest.
 */
public final class SampleScorer implements Scorer, Timeline.Visitor, Scope.Period {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Timeline timeline;
  private final long windowSeconds;

  // The samples that are certain to be in the window, all of them.
  private final CompensatedSum sum = new CompensatedSum();
  private long count;
  private double min;
  private double max;

  // The buckets of which an unknown share is in it, and the highest sample known to be in that.
  private double cutMin;
  private double cutMax;
  private double witness;

  public SampleScorer(Timeline timeline, long windowSeconds) {
    this.timeline = timeline;
    this.windowSeconds = windowSeconds;
  }

  @Override
  public Timeline timeline() {
    return timeline;
  }

  @Override
  public long @Nullable [] minuteCeilings(long from, long to) {
    if (windowSeconds > MAX_SLICED_SECONDS) {
      return null;
    }
    int minute = Tier.MINUTE.bucketSeconds();
    long[] ceilings = new long[(int) ((to - from) / minute)];
    for (int i = 0; i < ceilings.length; i++) {
      long start = from + (long) i * minute;
      ceilings[i] = ceiling(start, Tier.MINUTE.ceil(start + minute - 1 + windowSeconds));
    }
    return ceilings;
  }

  @Override
  public @Nullable Window provenBest(long from, long to) {
    return windowSeconds == 1 ? BestSecond.ofSamples(timeline, from, to) : null;
  }

  @Override
  public void measure(long from, long to) {
    clear();
    timeline.scope().forEachPeriod(from, to, this);
  }

  private void clear() {
    sum.clear();
    count = 0;
    min = INFINITY;
    max = -INFINITY;
    cutMin = INFINITY;
    cutMax = -INFINITY;
    witness = -INFINITY;
  }

  @Override
  public void accept(long from, long to) {
    timeline.walk(from, to, this);
  }

  /** NaN if the window may be empty. */
  private double least() {
    if (count == 0 && witness == -INFINITY) {
      return Double.NaN;
    }
    return windowSeconds == 1 ? Math.max(max, witness) : Math.min(meanOr(min), cutMin);
  }

  /** NaN if the window is empty. */
  private double most() {
    double most = Math.max(windowSeconds == 1 ? max : meanOr(max), cutMax);
    return most == -INFINITY ? Double.NaN : most;
  }

  private double meanOr(double otherwise) {
    double mean = sum.value() / count;
    return Double.isFinite(mean) ? Math.max(min, Math.min(max, mean)) : otherwise;
  }

  private long score(double value) {
    return windowSeconds == 1 ? Score.ofSample(value) : Score.ofMean(value);
  }

  @Override
  public long low() {
    return score(least());
  }

  @Override
  public long high() {
    return score(most());
  }

  @Override
  public @Nullable Number value() {
    double least = least();
    return Double.isNaN(least) ? null : Double.valueOf(least);
  }

  @Override
  public Exactness exactness() {
    if (Score.ofSample(least()) == Score.ofSample(most()) && !Double.isInfinite(most())) {
      return Exactness.EXACT;
    }
    return Double.isFinite(sum.value()) ? Exactness.SECONDS_EXPIRED : Exactness.OVERFLOW;
  }

  @Override
  public Shares shares(long from, long to) {
    return new Shares() {
      private Exactness exactness = Exactness.EXACT;

      @Override
      public @Nullable Number of(Scorer scorer) {
        scorer.measure(from, to);
        exactness = exactness.and(scorer.exactness());
        return scorer.value();
      }

      @Override
      public Exactness exactness() {
        return exactness;
      }
    };
  }

  @Override
  public long ceiling(long from, long to) {
    clear();
    accept(from, to);
    double highest = Math.max(max, cutMax);
    return highest == -INFINITY ? Score.NONE : score(highest);
  }

  @Override
  public @Nullable Window scan(long from, long to) {
    Seconds heads = new Seconds(from, to);
    if (windowSeconds == 1) {
      return heads.highest;
    }
    // Taking samples out of a running sum would lose the small ones after a huge one. So the starts
    // go in blocks no longer than a window, and a window is three sums: from its start to the end
    // of its block, what all the block's windows share, and the rest.
    Seconds tails = new Seconds(from + windowSeconds - 1, to + windowSeconds - 1);
    Window best = Window.NONE;
    int starts = (int) (to - from);
    int blockLength = (int) Math.min(starts, windowSeconds - 1);
    for (int begin = 0; begin < starts; begin += blockLength) {
      int end = Math.min(starts, begin + blockLength);
      for (int i = end - 2; i >= begin; i--) {
        heads.sums[i] += heads.sums[i + 1];
        heads.counts[i] += heads.counts[i + 1];
      }
      clear();
      accept(from + end, from + begin + windowSeconds - 1);
      for (int i = begin; i < end; i++) {
        sum.add(tails.sums[i]);
        count += tails.counts[i];
        double total = heads.sums[i] + sum.value();
        if (!Double.isFinite(total)) {
          return null;
        }
        double mean = total / (heads.counts[i] + count);
        best = best.or(from + i, from + i + windowSeconds, Score.ofMean(mean));
      }
    }
    return best;
  }

  @Override
  public void trace(long from, long to, Stretches stretches) {
    timeline.walk(
        from,
        to,
        new Timeline.Visitor() {
          @Override
          public boolean opens(Buckets buckets, int row) {
            return true;
          }

          @Override
          public void whole(Buckets buckets, int row) {
            long first = buckets.firstSecond(row);
            long last = buckets.lastSecond(row);
            long maxAt = buckets.maxAtSecond(row);
            if (first < last && buckets.count(row) > 2) {
              stretches.stretch(first, last + 1, false);
            }
            stretches.stretch(first, first + 1, true);
            stretches.stretch(maxAt, maxAt + 1, true);
            stretches.stretch(last, last + 1, true);
          }

          @Override
          public void part(Buckets buckets, int row, long start, long end) {
            whole(buckets, row);
          }
        });
  }

  @Override
  public void whole(Buckets buckets, int row) {
    add(buckets.count(row), sumOf(buckets, row), buckets.sampleMin(row), buckets.sampleMax(row));
  }

  private static double sumOf(Buckets buckets, int row) {
    return buckets.isExact(row) ? buckets.sampleSum(row) : Double.NaN;
  }

  @Override
  public void part(Buckets buckets, int row, long from, long to) {
    long first = buckets.firstSecond(row);
    long last = buckets.lastSecond(row);
    if (first >= to || last < from) {
      return;
    }
    boolean hasFirst = first >= from;
    boolean hasLast = last < to;
    double sample = hasFirst ? buckets.firstSample(row) : buckets.lastSample(row);
    if (hasFirst && hasLast) {
      whole(buckets, row);
    } else if (buckets.count(row) > 2) {
      long maxAt = buckets.maxAtSecond(row);
      double highest = buckets.sampleMax(row);
      if (maxAt >= from && maxAt < to) {
        witness = Math.max(witness, highest);
      } else if (hasFirst || hasLast) {
        witness = Math.max(witness, sample);
      }
      cutMin = Math.min(cutMin, buckets.sampleMin(row));
      cutMax = Math.max(cutMax, maxAt >= to ? Math.nextDown(highest) : highest);
    } else if (hasFirst || hasLast) {
      add(1, sample, sample, sample);
    }
  }

  private void add(long samples, double total, double lowest, double highest) {
    count += samples;
    sum.add(total);
    min = Math.min(min, lowest);
    max = Math.max(max, highest);
  }

  /** The kept seconds of a range, side by side. */
  private final class Seconds implements Timeline.Visitor {
    private final long from;
    private final double[] sums;
    private final long[] counts;
    private Window highest = Window.NONE;

    Seconds(long from, long to) {
      this.from = from;
      this.sums = new double[(int) (to - from)];
      this.counts = new long[sums.length];
      timeline.walk(from, to, this);
    }

    @Override
    public boolean opens(Buckets buckets, int row) {
      return true;
    }

    @Override
    public void whole(Buckets buckets, int row) {
      long second = buckets.startSecond(row);
      sums[(int) (second - from)] = sumOf(buckets, row);
      counts[(int) (second - from)] = buckets.count(row);
      highest = highest.or(second, second + 1, Score.ofSample(buckets.sampleMax(row)));
    }

    @Override
    public void part(Buckets buckets, int row, long start, long end) {
      throw new IllegalStateException("The seconds from " + start + " on have expired.");
    }
  }
}
