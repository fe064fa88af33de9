package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Resolution;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.TimeSet;

/** All of time as stretches that are kept alike, for one metric or the worst of all. Immutable. */
public final class Resolutions {
  private final ByTier<TimeSet> gone;
  private final TimeSet lost;

  Resolutions(ByTier<TimeSet> gone, TimeSet lost) {
    this.gone = gone;
    TimeSet hours = lost.buckets(Tier.HOUR);
    this.lost = hours.plus(hours.within(gone.get(Tier.HOUR)).buckets(Tier.DAY));
  }

  /** As {@link Selection#resolutionAt}. */
  public Resolution at(long second) {
    if (second < 0 || second >= Snapshot.END_OF_TIME_SECOND) {
      throw new IllegalArgumentException(
          "The second " + second + " is not in the years 1970 to 9999.");
    }
    long start = lost.edgeAtOrBefore(second);
    long end = Math.min(lost.edgeAfter(second), Snapshot.END_OF_TIME_SECOND);
    Tier finest = Tier.DAY;
    while (finest != Tier.SECOND) {
      TimeSet finerGone = gone.get(finest.finer());
      start = Math.max(start, finerGone.edgeAtOrBefore(second));
      end = Math.min(end, finerGone.edgeAfter(second));
      if (finerGone.contains(second)) {
        break;
      }
      finest = finest.finer();
    }
    return new Resolution(start, end, finest, !lost.contains(second));
  }
}
