package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;
import org.jspecify.annotations.Nullable;

/**
 * The highest second of a range as far as its summaries prove it, without opening any. A summary
 * names its earliest maximum, so the best of those is the range's, unless a bucket that only bounds
 * its own may hold as much.
 */
final class BestSecond implements Timeline.Visitor {
  private final boolean ofSamples;
  private long second;
  private long score = Score.NONE;
  private long doubt = Score.NONE;

  private BestSecond(boolean ofSamples) {
    this.ofSamples = ofSamples;
  }

  /** Of a counter or span; null if it is not proven. */
  static @Nullable Window ofLevels(Timeline timeline, long from, long to) {
    return new BestSecond(false).find(timeline, from, to);
  }

  /** Of a gauge; null if it is not proven. */
  static @Nullable Window ofSamples(Timeline timeline, long from, long to) {
    return new BestSecond(true).find(timeline, from, to);
  }

  private @Nullable Window find(Timeline timeline, long from, long to) {
    timeline.walk(from, to, this);
    return doubt == Score.NONE || doubt < score ? Window.NONE.or(second, second + 1, score) : null;
  }

  @Override
  public void whole(Buckets buckets, int row) {
    if (ofSamples) {
      raise(buckets.maxAtSecond(row), Score.ofSample(buckets.sampleMax(row)));
    } else if (buckets.isPeakExact(row)) {
      raise(buckets.maxAtSecond(row), buckets.max(row));
    } else {
      doubt = Math.max(doubt, buckets.maxBound(row));
    }
  }

  @Override
  public void part(Buckets buckets, int row, long from, long to) {
    doubt = Long.MAX_VALUE;
  }

  @Override
  public void seconds(long first, long[] values, int begin, int end) {
    for (int i = begin; i < end; i++) {
      raise(first + i - begin, Score.ofSum(values[i]));
    }
  }

  private void raise(long at, long value) {
    if (value > score) {
      score = value;
      second = at;
    }
  }
}
