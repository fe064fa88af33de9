package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.run.TimeSet;
import java.util.Arrays;
import java.util.List;

/**
 * What each tier has of one metric.
 *
 * @param held the segment windows in which a tier has data, downsampled yet or not
 * @param gone the hours that a tier has given up. A tier's are among those of each finer one, and
 *     are whole buckets of the next coarser one, which is the authority there. Rows that a segment
 *     still has there do not count.
 * @param stale the buckets in which a tier's segments lag behind the next finer tier. Readers take
 *     those from the finer tier.
 */
public record TierState(ByTier<TimeSet> held, ByTier<TimeSet> gone, ByTier<TimeSet> stale) {
  public static final TierState NEW =
      new TierState(ByTier.all(TimeSet.NONE), ByTier.all(TimeSet.NONE), ByTier.all(TimeSet.NONE));

  /** A sparse metric would otherwise remember each hour in which it ever had an event. */
  private static final int MAX_GONE_RANGES = 32;

  public static TierState read(ByteReader in) {
    return new TierState(
        ByTier.of(tier -> TimeSet.read(in, tier.segmentSeconds())),
        ByTier.of(tier -> TimeSet.read(in, Tier.HOUR.bucketSeconds()).within(TimeSet.ALL)),
        ByTier.of(
            tier ->
                tier == Tier.SECOND
                    ? TimeSet.NONE
                    : TimeSet.read(in, tier.bucketSeconds()).within(TimeSet.ALL)));
  }

  public void write(ByteWriter out) {
    for (Tier tier : Tier.values()) {
      held.get(tier).write(out, tier.segmentSeconds());
    }
    for (Tier tier : Tier.values()) {
      gone.get(tier).write(out, Tier.HOUR.bucketSeconds());
    }
    for (Tier tier : List.of(Tier.MINUTE, Tier.HOUR, Tier.DAY)) {
      stale.get(tier).write(out, tier.bucketSeconds());
    }
  }

  /** The hours in which the tier before {@code tier} is gone, so that writes land here or later. */
  TimeSet finerGone(Tier tier) {
    return tier == Tier.SECOND ? TimeSet.NONE : gone.get(tier.finer());
  }

  /** Where a tier may have rows that count. */
  TimeSet kept(Tier tier) {
    return held.get(tier).minus(gone.get(tier));
  }

  boolean isStale() {
    return Arrays.stream(Tier.values()).anyMatch(tier -> !stale.get(tier).isEmpty());
  }

  TierState withHeld(Tier tier, TimeSet windows) {
    return new TierState(held.with(tier, windows), gone, stale);
  }

  TierState withStale(Tier tier, TimeSet buckets) {
    return new TierState(held, gone, stale.with(tier, buckets));
  }

  /** With {@code hours} gone from {@code tier}, and from the finer ones. */
  TierState withGone(Tier tier, TimeSet hours) {
    TimeSet more = hours.within(TimeSet.ALL);
    return more.isEmpty()
        ? this
        : new TierState(
            held,
            ByTier.of(
                each -> each.compareTo(tier) <= 0 ? gone.get(each).plus(more) : gone.get(each)),
            stale);
  }

  /** Without the windows that are gone, and the staleness that nothing is left to mend. */
  TierState tidied() {
    TierState state =
        new TierState(
            ByTier.of(tier -> kept(tier).within(TimeSet.ALL).windows(tier)),
            gone,
            ByTier.of(tier -> stale.get(tier).minus(finerGone(tier))));
    for (Tier tier : List.of(Tier.HOUR, Tier.MINUTE, Tier.SECOND)) {
      TimeSet hours = state.gone.get(tier);
      if (hours.ranges() > MAX_GONE_RANGES) {
        // The gaps are empty, so giving them up loses nothing.
        TimeSet oldest =
            TimeSet.between(hours.start(), hours.end(hours.ranges() - MAX_GONE_RANGES / 2));
        state =
            state.withGone(
                tier,
                oldest
                    .windows(tier)
                    .within(0, Tier.DAY.floor(oldest.end()))
                    .minus(state.held.get(tier)));
      }
    }
    return state;
  }

  /** With what the last tier gave up empty and writable again. No segment may have rows there. */
  TierState reopened() {
    TimeSet expired = gone.get(Tier.DAY);
    return new TierState(held, ByTier.of(tier -> gone.get(tier).minus(expired)), stale);
  }
}
