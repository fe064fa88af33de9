package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;
import org.jspecify.annotations.Nullable;

/** The sum and the mean of a counter or span, for which no other column need be decoded. */
public final class SumAggregator implements Aggregator, Timeline.Visitor, Scope.Period {
  private final Timeline timeline;
  private long seconds;
  private long sum;
  private boolean cut;

  public SumAggregator(Timeline timeline) {
    this.timeline = timeline;
  }

  @Override
  public void moveTo(long from, long to) {
    seconds = 0;
    sum = 0;
    cut = false;
    timeline.scope().forEachPeriod(from, to, this);
  }

  @Override
  public void accept(long from, long to) {
    seconds += to - from;
    timeline.walk(from, to, this);
  }

  @Override
  public void whole(Buckets buckets, int row) {
    sum += buckets.sum(row);
  }

  /** The sum of a cut bucket counts where the bucket starts, so that rows add up. */
  @Override
  public void part(Buckets buckets, int row, long from, long to) {
    cut = true;
    if (from == buckets.startSecond(row)) {
      sum += buckets.sum(row);
    }
  }

  @Override
  public void seconds(long second, long[] values, int begin, int end) {
    for (int i = begin; i < end; i++) {
      sum += values[i];
    }
  }

  @Override
  public @Nullable Object value(Statistic statistic) {
    if (statistic.measure() == Measure.SUM) {
      return sum;
    }
    return seconds == 0 ? null : (double) sum / seconds;
  }

  @Override
  public Exactness exactness() {
    return cut ? Exactness.EDGE_CUTS_BUCKET : Exactness.EXACT;
  }

  @Override
  public boolean isEmpty() {
    return sum == 0;
  }
}
