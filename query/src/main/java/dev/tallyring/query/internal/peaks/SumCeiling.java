package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.internal.scan.Outline;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;

/**
 * The most that any window within a range of a counter or span can add up to. For one thread.
 *
 * <p>No window holds more than the range, nor more than its length at the highest second. And the
 * seconds that a window leaves out take their share of the sum with them: if 6 minutes hold 4,000
 * and none of their seconds less than 10, no 5 minutes of them hold more than 3,400. The core that
 * all the windows share is never left out, so its low seconds do not weaken that.
 */
final class SumCeiling extends SumBounds {
  private final long windowSeconds;
  private long coreFrom;
  private long coreTo;

  /** How much of the range lies in whole buckets, whose floors are known. */
  private long flooredSeconds;

  private long lowestOutsideCore;

  SumCeiling(Timeline timeline, long windowSeconds) {
    super(timeline);
    this.windowSeconds = windowSeconds;
  }

  long of(long from, long to) {
    clear();
    coreFrom = to - windowSeconds;
    coreTo = from + windowSeconds;
    flooredSeconds = 0;
    lowestOutsideCore = Long.MAX_VALUE;
    accept(from, to);
    long leftOutSeconds = flooredSeconds == to - from ? Math.max(0, to - from - windowSeconds) : 0;
    return Math.min(
        high() - lowestOutsideCore * leftOutSeconds, Outline.times(highestSecond(), windowSeconds));
  }

  @Override
  public void whole(Buckets buckets, int row) {
    super.whole(buckets, row);
    long start = buckets.startSecond(row);
    long end = buckets.endSecond(row);
    flooredSeconds += end - start;
    if (start < coreFrom || end > coreTo) {
      lowestOutsideCore = Math.min(lowestOutsideCore, Outline.floorOf(buckets, row));
    }
  }
}
