package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.TimeSet;
import org.roaringbitmap.RoaringBitmap;

/**
 * What a segment is about: some metrics in a range of whole buckets of one tier.
 *
 * @param metrics their ids. Do not change it.
 */
public record Area(Tier tier, long startSecond, long endSecond, RoaringBitmap metrics) {
  /** The smallest area that holds both. */
  Area plus(Area other) {
    return new Area(
        tier,
        Math.min(startSecond, other.startSecond),
        Math.max(endSecond, other.endSecond),
        RoaringBitmap.or(metrics, other.metrics));
  }

  Area with(RoaringBitmap others) {
    return new Area(tier, startSecond, endSecond, others);
  }

  TimeSet times() {
    return TimeSet.between(startSecond, endSecond);
  }

  /** The window in which it starts, in segment lengths since 1970. */
  int window() {
    return (int) (startSecond / tier.segmentSeconds());
  }

  long windowEndSecond() {
    return (window() + 1L) * tier.segmentSeconds();
  }
}
