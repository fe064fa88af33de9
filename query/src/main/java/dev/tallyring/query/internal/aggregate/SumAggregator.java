package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;
import dev.tallyring.store.Tier;
import org.jspecify.annotations.Nullable;

/**
 * The sum and the mean of a counter or span, for which no other column need be decoded.
 *
 * <p>Sums can be subtracted, which no other aggregate can. For thousands of series each hour is
 * dear, so 01:00 to 24:00 is read as the day less its first hour: two buckets in place of 23.
 */
public final class SumAggregator implements Aggregator, Timeline.Visitor, Scope.Period {
  private static final int DAY_SECONDS = Tier.DAY.bucketSeconds();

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
    long start = Tier.DAY.floor(from);
    long end = Tier.DAY.ceil(to);
    if (!isCheaperAsWhole(start, from, Math.min(to, start + DAY_SECONDS))) {
      start = from;
    }
    if (!isCheaperAsWhole(end - DAY_SECONDS, Math.max(start, end - DAY_SECONDS), to)) {
      end = to;
    }
    long before = sum;
    timeline.walk(start, from, this);
    timeline.walk(to, end, this);
    sum = before - (sum - before);
    timeline.walk(start, end, this);
  }

  /** Whether {@code [from, to)} is most of a day, and the rest can be taken off exactly. */
  private boolean isCheaperAsWhole(long day, long from, long to) {
    return timeline.isOneOfMany()
        && to - from > DAY_SECONDS / 2
        && timeline.scope().isIntact(day, day + DAY_SECONDS);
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
