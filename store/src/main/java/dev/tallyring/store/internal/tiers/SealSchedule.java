package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.TimeSet;

/**
 * Which summaries a seal brings up to date. The others stay stale, and readers derive them.
 *
 * <p>The writer's routine writes each minute, hour and day once, when it has ended. Summarising a
 * bucket again reads all series of its metric, so late data waits until a day ends, and is then
 * summarised together. Nothing is summarised far ahead of the clock, where a span would fill
 * thousands of windows.
 *
 * @param lastSecond when the store was sealed before
 * @param eager whether to write all that lies before the {@link #horizon}, as a load does
 */
public record SealSchedule(long nowSecond, long lastSecond, boolean eager) {
  /**
   * More stale hours than this before today are a backfill, which queries should not downsample.
   */
  private static final long MAX_LATE_SECONDS = 24 * 3_600;

  /** Seconds from here on share one segment, however many windows they span. */
  long horizon() {
    // A load may hold times up to a day ahead.
    return Tier.HOUR.ceil(nowSecond + 1 + (eager ? Tier.DAY : Tier.HOUR).bucketSeconds());
  }

  /**
   * When to write what one metric has to downsample, in any tier.
   *
   * @param before its state before the writes
   * @param minutes the minutes that it has to downsample
   */
  TimeSet due(Tier tier, TierState before, TimeSet minutes) {
    if (eager) {
      return TimeSet.between(0, horizon()).buckets(tier);
    }
    TimeSet ended = TimeSet.between(0, tier.floor(nowSecond));
    if (minutes.within(0, Tier.DAY.floor(nowSecond)).seconds() > MAX_LATE_SECONDS) {
      return ended;
    }
    if (!hasEnded(tier)) {
      return TimeSet.NONE;
    }
    Tier period = hasEnded(Tier.HOUR) ? Tier.HOUR : Tier.MINUTE;
    long from = period.floor(lastSecond);
    // An active metric's stragglers fall just before the period.
    TimeSet due =
        minutes.overlaps(from, period.floor(nowSecond))
            ? TimeSet.between(Math.max(0, from - period.bucketSeconds()), nowSecond)
            : TimeSet.NONE;
    return (hasEnded(Tier.DAY) ? due.plus(before.stale().get(tier)) : due)
        .buckets(tier)
        .within(ended);
  }

  private boolean hasEnded(Tier tier) {
    return tier.floor(nowSecond) != tier.floor(lastSecond);
  }
}
