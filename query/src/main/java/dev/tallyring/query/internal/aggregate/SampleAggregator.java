package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.HeldSample;
import dev.tallyring.query.internal.scan.SamplePool;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Timeline;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The aggregates of a gauge. */
public final class SampleAggregator implements Aggregator {
  private final Scope scope;
  private final SamplePool samples;
  private final boolean wantsSum;

  /** Null unless empty rows are filled. */
  private @Nullable HeldSample held;

  public SampleAggregator(Timeline timeline, List<Statistic> statistics, boolean fills) {
    this.scope = timeline.scope();
    this.samples = new SamplePool(timeline);
    this.wantsSum =
        Statistic.any(statistics, Measure.SUM) || Statistic.any(statistics, Measure.MEAN);
    this.held = fills ? HeldSample.before(timeline, scope.from(), true) : null;
  }

  @Override
  public void moveTo(long from, long to) {
    samples.clear();
    scope.forEachPeriod(from, to, samples);
    if (held != null) {
      held = held.then(samples, scope, from, to);
    }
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
      case PERCENTILE -> null;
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
    return Double.isFinite(filled) ? filled : null;
  }

  @Override
  public Exactness exactness() {
    Exactness exactness = samples.isCut() ? Exactness.EDGE_CUTS_BUCKET : Exactness.EXACT;
    // Only a sum of series can be an infinite sample.
    if ((wantsSum && !Double.isFinite(samples.sum()))
        || Double.isInfinite(samples.max())
        || Double.isInfinite(samples.min())) {
      return Exactness.OVERFLOW;
    }
    return held != null && samples.count() == 0 ? exactness.and(held.exactness()) : exactness;
  }
}
