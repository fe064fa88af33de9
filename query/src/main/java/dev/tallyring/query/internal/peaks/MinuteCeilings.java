package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.internal.scan.Outline;
import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;
import dev.tallyring.store.Tier;
import java.util.Arrays;

/**
 * The ceilings of {@link SumCeiling} for the windows that start in each minute of an hour, all from
 * one pass over the minutes. For one thread.
 */
final class MinuteCeilings implements Timeline.Visitor {
  private static final int MINUTE = 60;

  private final Timeline timeline;
  private final long windowSeconds;

  /** How many minutes the windows that start in one minute reach into. */
  private final int reach;

  private final long[] sums;
  private final long[] floors;
  private long firstSecond;

  MinuteCeilings(Timeline timeline, long windowSeconds) {
    this.timeline = timeline;
    this.windowSeconds = windowSeconds;
    this.reach = (int) (Tier.MINUTE.ceil(MINUTE - 1 + windowSeconds) / MINUTE);
    this.sums = new long[MINUTE + reach];
    this.floors = new long[sums.length];
  }

  /** For each minute of {@code [from, to)}, whose minutes and the windows' must be kept. */
  long[] of(long from, long to) {
    long[] ceilings = new long[(int) ((to - from) / MINUTE)];
    Arrays.fill(sums, 0);
    Arrays.fill(floors, 0);
    firstSecond = from;
    timeline.walk(Tier.MINUTE, from, to + (reach - 1L) * MINUTE, this);
    long leftOutSeconds = (long) reach * MINUTE - windowSeconds;
    // A window leaves seconds out of the first minute, and of the last one or two.
    int firstOfTail = (int) (windowSeconds / MINUTE);
    long sum = 0;
    for (int i = 0; i < reach - 1; i++) {
      sum += sums[i];
    }
    for (int i = 0; i < ceilings.length; i++) {
      sum += sums[i + reach - 1];
      long floor =
          Math.min(
              floors[i],
              Math.min(floors[i + Math.min(firstOfTail, reach - 1)], floors[i + reach - 1]));
      ceilings[i] = Score.ofSum(sum - floor * leftOutSeconds);
      sum -= sums[i];
    }
    return ceilings;
  }

  @Override
  public void whole(Buckets buckets, int row) {
    int minute = (int) (buckets.startSecond(row) - firstSecond) / MINUTE;
    sums[minute] = buckets.sum(row);
    floors[minute] = Outline.floorOf(buckets, row);
  }

  @Override
  public void part(Buckets buckets, int row, long from, long to) {
    throw new IllegalStateException("The minutes from " + from + " on have expired.");
  }
}
