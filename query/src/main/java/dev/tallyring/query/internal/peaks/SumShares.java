package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.Timeline;
import java.util.function.LongFunction;

/** Splits a sum. Each share is a lower bound, so all are exact if they add up to the whole. */
final class SumShares implements Scorer.Shares {
  private final long from;
  private final long to;
  private final LongFunction<Number> values;
  private long unexplained;

  /** Has {@code values} turn a part's sum into what is reported. */
  SumShares(long from, long to, long whole, LongFunction<Number> values) {
    this.from = from;
    this.to = to;
    this.values = values;
    this.unexplained = whole;
  }

  @Override
  public Number of(Scorer scorer) {
    Timeline timeline = scorer.timeline();
    SumBounds sum = new SumBounds(timeline);
    timeline.scope().forEachPeriod(from, to, sum);
    // The store remembers each series' share of the metric's peak seconds.
    long share =
        to - from == 1 && sum.low() < sum.high()
            ? Math.max(sum.low(), timeline.series().knownAt(from))
            : sum.low();
    unexplained -= share;
    return values.apply(share);
  }

  @Override
  public Exactness exactness() {
    return unexplained == 0 ? Exactness.EXACT : Exactness.SECONDS_EXPIRED;
  }
}
