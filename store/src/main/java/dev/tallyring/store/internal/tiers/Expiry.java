package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Retention;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.TimeSet;

/**
 * Which windows leave the rings of one metric.
 *
 * <p>A ring has a slot for each window of its retention, and two more. Only windows in which this
 * metric has data take one, and only up to the clock: so neither silence, nor another metric, nor
 * the future pushes anything out. The oldest windows leave when the slots are full, but not while a
 * finer tier still has a part of them. Whatever leaves a tier other than the last lives on in the
 * next, so sums never change.
 *
 * <p>Example: seconds are kept for one hour, which is three slots. The metric has data in the hours
 * 1, 5, 6 and 9 and a lease until hour 500, and it is hour 9. Hour 1 leaves. The hours from 10 on
 * wait for the clock, and each then takes a slot like any other.
 *
 * @param leaving for each tier, the whole windows that must go
 */
record Expiry(ByTier<TimeSet> leaving) {
  /** What leaves once writes at the {@code written} times of each tier are in. */
  static Expiry plan(
      TierState state, ByTier<TimeSet> written, Retention retention, long nowSecond) {
    ByTier<TimeSet> leaving = below(written);
    TimeSet landing = TimeSet.NONE;
    TimeSet keptFiner = TimeSet.NONE;
    for (Tier tier : Tier.values()) {
      long length = tier.segmentSeconds();
      landing = landing.plus(written.get(tier));
      TimeSet kept =
          state
              .held()
              .get(tier)
              .plus(landing.minus(state.gone().get(tier)).windows(tier))
              .minus(leaving.get(tier));
      // The newest window is partly filled, and one more may be taken by a clock that jumped.
      long slots = retention.of(tier).toSeconds() / length + 2;
      TimeSet past = kept.within(0, (nowSecond / length + 1) * length);
      TimeSet oldest = past.first(past.seconds() - slots * length).minus(keptFiner.windows(tier));
      leaving = leaving.with(tier, leaving.get(tier).plus(oldest));
      keptFiner = kept.minus(oldest);
    }
    return new Expiry(leaving);
  }

  /**
   * Some windows of one tier, or some days of the last, with all that the finer tiers have in them.
   */
  static Expiry of(Tier tier, TimeSet windows) {
    return new Expiry(ByTier.of(each -> each.compareTo(tier) <= 0 ? windows : TimeSet.NONE));
  }

  /** A restored summary has no finer data, so the finer tiers cannot be complete around it. */
  private static ByTier<TimeSet> below(ByTier<TimeSet> written) {
    ByTier<TimeSet> forced = ByTier.all(TimeSet.NONE);
    for (Tier tier = Tier.DAY; tier != Tier.SECOND; tier = tier.finer()) {
      forced =
          forced.with(tier.finer(), forced.get(tier).plus(written.get(tier)).windows(tier.finer()));
    }
    return forced;
  }

  /**
   * The state by which the writes land. They skip a window that would leave at once, unless it has
   * data already: then they join that data at its own resolution first, and peaks stay exact.
   */
  TierState forLanding(TierState state) {
    TierState landing = state;
    for (Tier tier : Tier.values()) {
      landing = landing.withGone(tier, leaving.get(tier).minus(state.held().get(tier)));
    }
    return landing;
  }

  /** The state without the windows that leave. */
  TierState applyTo(TierState state) {
    TierState left = state;
    for (Tier tier : Tier.values()) {
      left = left.withGone(tier, leaving.get(tier));
    }
    return left.tidied();
  }
}
