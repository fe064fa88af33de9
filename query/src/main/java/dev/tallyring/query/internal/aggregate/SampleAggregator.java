package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.aggregate.SampleDistribution.Estimate;
import dev.tallyring.query.internal.scan.HeldSample;
import dev.tallyring.query.internal.scan.SamplePool;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Histogram;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The aggregates of a gauge. */
public final class SampleAggregator implements Aggregator {
  private final Scope scope;
  private final SamplePool samples;
  private final boolean wantsSum;
  private final List<Statistic> statistics;

  /** For each percentile and share, by its place among the statistics; null if it has none. */
  private final @Nullable Estimate[] estimates;

  private Exactness precision = Exactness.EXACT;

  /** Null unless empty rows are filled. */
  private @Nullable HeldSample held;

  public SampleAggregator(Timeline timeline, List<Statistic> statistics, boolean fills) {
    this.scope = timeline.scope();
    this.samples = new SamplePool(timeline);
    this.statistics = statistics;
    this.estimates = new Estimate[statistics.size()];
    this.wantsSum =
        Statistic.any(statistics, Measure.SUM) || Statistic.any(statistics, Measure.MEAN);
    this.held = fills ? HeldSample.before(timeline, scope.from(), /* onlyInHours= */ true) : null;
  }

  @Override
  public void moveTo(long from, long to) {
    samples.clear();
    scope.forEachPeriod(from, to, samples);
    if (held != null) {
      held = held.then(samples, scope, from, to);
    }
    Arrays.fill(estimates, null);
    precision = Exactness.EXACT;
    Histogram histogram = samples.histogram();
    if (histogram != null) {
      // A cut bucket counts where it starts, even if none of its samples is known to lie there.
      double max = Double.isNaN(samples.max()) ? samples.min() : samples.max();
      estimate(new SampleDistribution(histogram, samples.count(), samples.min(), max));
    }
  }

  private void estimate(SampleDistribution distribution) {
    for (int i = 0; i < estimates.length; i++) {
      Statistic statistic = statistics.get(i);
      if (statistic.needsHistogram()) {
        Estimate estimate =
            statistic.measure() == Measure.HISTOGRAM ? null : distribution.estimate(statistic);
        estimates[i] = estimate;
        if (estimate == null) {
          precision = precision.and(distribution.completeness());
        } else if (!estimate.isProven()) {
          precision = precision.and(Exactness.ROUNDED);
        }
      }
    }
  }

  private @Nullable Estimate estimateOf(Statistic statistic) {
    return estimates[statistic.indexIn(statistics)];
  }

  @Override
  public Bounds bounds(Statistic statistic) {
    Estimate estimate = estimateOf(statistic);
    return estimate == null || samples.isCut() ? Bounds.UNKNOWN : estimate.bounds();
  }

  @Override
  public @Nullable Object value(Statistic statistic) {
    boolean empty = samples.count() == 0;
    return switch (statistic.measure()) {
      case COUNT -> Long.valueOf(samples.count());
      case SUM -> empty || !Double.isFinite(samples.sum()) ? null : Double.valueOf(samples.sum());
      case MEAN -> orFill(mean());
      case MIN -> orFill(samples.min());
      case MAX -> orFill(samples.max());
      case FIRST -> orFill(samples.first());
      case LAST -> orFill(samples.last());
      case MAX_AT -> Double.isNaN(samples.max()) ? null : Instant.ofEpochSecond(samples.maxAt());
      case PERCENTILE, SHARE_ABOVE -> {
        Estimate estimate = estimateOf(statistic);
        yield estimate == null ? null : finite(estimate.value());
      }
      case HISTOGRAM -> {
        Histogram histogram = samples.histogram();
        yield histogram == null || histogram.status() != Histogram.Status.COMPLETE
            ? null
            : histogram;
      }
    };
  }

  @Override
  public boolean isEmpty() {
    return samples.count() == 0 && Double.isNaN(samples.max());
  }

  private double mean() {
    double mean = samples.sum() / samples.count();
    // Rounding must not take the mean of equal samples away from them.
    return Double.isFinite(mean) && !samples.isCut()
        ? Math.max(samples.min(), Math.min(samples.max(), mean))
        : mean;
  }

  private @Nullable Double orFill(double value) {
    double filled =
        held != null && samples.count() == 0 && Double.isNaN(value) ? held.value() : value;
    return finite(filled);
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  @Override
  public Exactness exactness() {
    Exactness exactness =
        precision
            .and(samples.isCut() ? Exactness.EDGE_CUTS_BUCKET : Exactness.EXACT)
            .and(samples.hasHidden() ? Exactness.SECONDS_EXPIRED : Exactness.EXACT);
    // Only a sum of series can be an infinite sample.
    if ((wantsSum && !Double.isFinite(samples.sum()))
        || Double.isInfinite(samples.max())
        || Double.isInfinite(samples.min())) {
      return exactness.and(Exactness.OVERFLOW);
    }
    return held != null && samples.count() == 0 ? exactness.and(held.exactness()) : exactness;
  }
}
