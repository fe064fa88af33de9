package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Retention;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.Footprint;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/**
 * Which windows leave each ring, once some writes are in.
 *
 * @param leaving for each tier, the windows that must go
 */
record Expiry(ByTier<RoaringBitmap> leaving) {
  static Expiry plan(Rings rings, Footprint writes, Retention retention) {
    ByTier<RoaringBitmap> leaving = forcedByCoarseWrites(writes);
    HourSet written = HourSet.NONE;
    HourSet keptFiner = HourSet.NONE;
    for (Tier tier : Tier.values()) {
      written = written.plus(HourSet.of(writes.hours(tier)));
      RoaringBitmap kept = rings.windows(tier);
      kept.or(written.minus(rings.state().gone().get(tier)).windows(tier));
      kept.andNot(leaving.get(tier));
      // The newest window is partly filled, and one more may be taken by a clock that jumped.
      long slots = retention.of(tier).toSeconds() / tier.segmentSeconds() + 2;
      RoaringBitmap oldest = kept.limit((int) Math.max(0, kept.getCardinality() - slots));
      oldest.andNot(keptFiner.windows(tier));
      leaving.get(tier).or(oldest);
      kept.andNot(oldest);
      keptFiner = HourSet.ofWindows(tier, kept);
    }
    return new Expiry(leaving);
  }

  /** A restored summary has no finer data, so the finer tiers cannot be complete around it. */
  private static ByTier<RoaringBitmap> forcedByCoarseWrites(Footprint writes) {
    ByTier<RoaringBitmap> forced = ByTier.of(tier -> new RoaringBitmap());
    HourSet coarser = HourSet.NONE;
    for (Tier tier = Tier.DAY; tier != Tier.SECOND; tier = tier.finer()) {
      Tier finer = tier.finer();
      forced.get(finer).or(coarser.plus(HourSet.of(writes.hours(tier))).windows(finer));
      coarser = HourSet.ofWindows(finer, forced.get(finer));
    }
    return forced;
  }

  /**
   * The ages by which the writes land. They skip a window that would leave at once, unless it has
   * data already: then they join that data at its own resolution first, and peaks stay exact.
   */
  TierState forLanding(Rings rings) {
    TierState state = rings.state();
    for (Tier tier : Tier.values()) {
      RoaringBitmap empty = RoaringBitmap.andNot(leaving.get(tier), rings.windows(tier));
      state = state.withGone(tier, HourSet.ofWindows(tier, empty));
    }
    return state;
  }

  /** The rings without the windows that leave. */
  Rings applyTo(Rings rings) {
    Rings left = rings;
    for (Tier tier : Tier.values()) {
      TierState state = left.state().withGone(tier, HourSet.ofWindows(tier, leaving.get(tier)));
      left = left.replacing(tier, leaving.get(tier), List.of()).with(state);
    }
    return left.with(left.state().settled());
  }
}
