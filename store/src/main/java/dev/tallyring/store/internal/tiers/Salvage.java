package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.time.Instant;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/** Works out what the other tiers still know, once damaged segments are taken out. */
public final class Salvage {
  private Salvage() {}

  /** The rings without {@code damaged}. Sealing them rebuilds what a finer tier still has. */
  public static Rings without(Rings rings, List<Segment.Ref> damaged) {
    Rings left = rings;
    TierState state = rings.state();
    HourSet lagging = HourSet.NONE;
    for (Tier tier : Tier.values()) {
      RoaringBitmap windows = new RoaringBitmap();
      damaged.stream().filter(ref -> ref.tier() == tier).forEach(ref -> windows.add(ref.window()));
      left = left.replacing(tier, windows, List.of());
      HourSet hit = HourSet.ofWindows(tier, windows).minus(state.gone().get(tier));
      HourSet stale = state.stale().get(tier);
      // What was not yet downsampled when the finer tier broke is lost, and all tiers must agree.
      lagging = lagging.plus(stale.within(state.finerGone(tier)));
      if (tier != Tier.SECOND) {
        HourSet rebuilt = hit.within(HourSet.ofWindows(tier.finer(), rings.windows(tier.finer())));
        state =
            state.withStale(tier, stale.plus(rebuilt).plus(lagging).minus(state.finerGone(tier)));
        hit = hit.within(state.finerGone(tier));
      }
      state = state.withGone(tier, tier == Tier.HOUR ? hit.widenedTo(Tier.DAY) : hit);
    }
    for (Tier tier : Tier.values()) {
      HourSet kept = HourSet.between(0, Snapshot.END_OF_TIME_SECOND).minus(state.gone().get(tier));
      left =
          left.replacing(
              tier, RoaringBitmap.andNot(left.windows(tier), kept.windows(tier)), List.of());
    }
    return left.with(state.withLost(lagging).settled());
  }

  /** A sentence on what the loss of a segment cost. */
  public static String describe(Segment.Ref ref, Rings before, Rings after) {
    HourSet window = HourSet.between(ref.startSecond(), ref.endSecond());
    HourSet lost = after.state().lost().minus(before.state().lost()).within(window);
    HourSet gone =
        after
            .state()
            .gone()
            .get(ref.tier())
            .minus(before.state().gone().get(ref.tier()))
            .within(window);
    if (!lost.isEmpty()) {
      return ref.fileName()
          + ": data "
          + period(lost)
          + " is lost, and answers about that time are no longer exact.";
    }
    if (!gone.isEmpty()) {
      return ref.fileName()
          + ": the "
          + ref.tier()
          + "s "
          + period(gone)
          + " are lost. Coarser tiers still have their sums and peaks.";
    }
    return ref.fileName() + ": nothing is lost, since other tiers hold all that it did.";
  }

  private static String period(HourSet hours) {
    long[] edges = hours.edges();
    return "from "
        + Instant.ofEpochSecond(edges[0])
        + " to "
        + Instant.ofEpochSecond(edges[edges.length - 1]);
  }
}
