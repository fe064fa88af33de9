package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Exactness;
import dev.tallyring.store.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * What a histogram, with the lowest and the highest of its samples, says of those samples.
 *
 * <p>The histogram gives the bin of any rank, and the bin's estimate is within 1.1% of all it can
 * hold. Moving the estimate into the range of the samples can only bring it nearer. A value is
 * proven when its bounds meet: at the first and last rank, in the bin of zero, and where all
 * samples are equal. Of 3, 10 and 50, the median is in (9.93, 10.15] and given as 10.04; p99 is 50
 * exactly.
 */
record SampleDistribution(Histogram histogram, long count, double min, double max) {
  /** A value with what is proven of it. */
  record Estimate(double value, Bounds bounds) {
    static Estimate exactly(double value) {
      return new Estimate(value, new Bounds(value, value));
    }

    boolean isProven() {
      return bounds.low() == bounds.high();
    }
  }

  /** Exact if every sample was counted; otherwise why not. */
  Exactness completeness() {
    return switch (histogram.status()) {
      case COMPLETE -> Exactness.EXACT;
      case OPTED_OUT -> Exactness.NO_HISTOGRAM;
      case FORMAT_1 -> Exactness.OLD_SAMPLES;
    };
  }

  /** The value of a percentile or a share; null if it is unknown. */
  @Nullable Estimate estimate(Statistic statistic) {
    boolean percentile = statistic.measure() == Measure.PERCENTILE;
    if (percentile && (statistic.argument() == 0 || statistic.argument() == 100)) {
      return Estimate.exactly(statistic.argument() == 0 ? min : max);
    }
    if (completeness() != Exactness.EXACT) {
      return null;
    }
    return percentile ? atRank(statistic.rankAmong(count)) : shareAbove(statistic.argument());
  }

  private Estimate atRank(long rank) {
    if (rank == 1 || rank == count) {
      return Estimate.exactly(rank == 1 ? min : max);
    }
    int bin = histogram.binOfRank(rank);
    return new Estimate(
        clamp(histogram.estimate(bin)),
        new Bounds(clamp(histogram.lowerBound(bin)), clamp(histogram.upperBound(bin))));
  }

  private Estimate shareAbove(double value) {
    long surely = 0;
    long likely = 0;
    long possibly = 0;
    for (int bin = histogram.size() - 1;
        bin >= 0 && clamp(histogram.upperBound(bin)) > value;
        bin--) {
      long samples = histogram.count(bin);
      double lower = histogram.lowerBound(bin);
      // A positive sample never lies on its bin's lower bound.
      boolean allAbove = clamp(lower) > value || (lower == value && histogram.sign(bin) > 0);
      surely += allAbove ? samples : 0;
      likely += allAbove || clamp(histogram.estimate(bin)) > value ? samples : 0;
      possibly += samples;
    }
    double all = (double) count;
    return new Estimate(likely / all, new Bounds(surely / all, possibly / all));
  }

  private double clamp(double value) {
    return Math.max(min, Math.min(max, value));
  }
}
