package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.internal.scan.Outline;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;

/**
 * The least and the most that the seconds of a counter or span add up to over some periods. The two
 * differ only where an edge cuts a bucket whose finer data has expired. For one thread.
 *
 * <p>The part of a cut bucket is bounded twice: by what its {@link Outline} allows for its own
 * seconds, and by what the outline of the other seconds leaves of the bucket's sum. If a minute
 * sums to 100, and its first half can hold 0 to 90 and its second 20 to 30, the first half holds 70
 * to 80.
 */
class SumBounds implements Timeline.Visitor, Scope.Period {
  private final Timeline timeline;
  private long seconds;
  private long low;
  private long high;
  private long highestSecond;

  SumBounds(Timeline timeline) {
    this.timeline = timeline;
  }

  void clear() {
    seconds = 0;
    low = 0;
    high = 0;
    highestSecond = 0;
  }

  /** Stands for one period whose sum is known. */
  final void set(long lengthSeconds, long sum) {
    clear();
    seconds = lengthSeconds;
    add(sum, sum, sum);
  }

  /** Adds a period. */
  @Override
  public final void accept(long from, long to) {
    seconds += to - from;
    timeline.walk(from, to, this);
  }

  /** The length of the periods. */
  final long lengthSeconds() {
    return seconds;
  }

  final long low() {
    return low;
  }

  final long high() {
    return high;
  }

  /** No second of the periods held more. */
  final long highestSecond() {
    return highestSecond;
  }

  @Override
  public void whole(Buckets buckets, int row) {
    add(buckets.sum(row), buckets.sum(row), buckets.maxBound(row));
  }

  @Override
  public final void part(Buckets buckets, int row, long from, long to) {
    Totals inside = new Totals();
    inside.part(buckets, row, from, to);
    Totals outside = new Totals();
    outside.part(buckets, row, buckets.startSecond(row), from);
    outside.part(buckets, row, to, buckets.endSecond(row));
    long sum = buckets.sum(row);
    add(
        Math.max(inside.least, sum - outside.most),
        Math.min(inside.most, sum - outside.least),
        inside.highest);
  }

  @Override
  public final void seconds(long second, long[] values, int begin, int end) {
    long sum = 0;
    long highest = 0;
    for (int i = begin; i < end; i++) {
      sum += values[i];
      highest = Math.max(highest, values[i]);
    }
    add(sum, sum, highest);
  }

  private void add(long least, long most, long highest) {
    low += least;
    high = Outline.plus(high, most);
    highestSecond = Math.max(highestSecond, highest);
  }

  /** Adds up stretches of one bucket. */
  private static final class Totals extends Outline {
    long least;
    long most;
    long highest;

    @Override
    protected void stretch(long from, long to, long low, long high) {
      least += low * (to - from);
      most = plus(most, times(high, to - from));
      highest = Math.max(highest, high);
    }
  }
}
