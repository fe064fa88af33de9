package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.TimeSet;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.roaringbitmap.RoaringBitmap;

/**
 * Works out what the other tiers still know, once damaged segments are taken out.
 *
 * <p>It goes metric by metric, from the finest tier up, and assumes only what the manifest says:
 * the damaged files are not read. Where a finer tier is kept, a damaged summary becomes stale, and
 * sealing rebuilds it. Elsewhere the tier is gone, as if it had expired, and the next one answers.
 * That is right unless the next one was stale there: it then lacks data for good, so the time is
 * marked lost, and the tiers above are rebuilt from it so that all agree.
 *
 * <p>{@link OmittedMinutes} go with their seconds.
 *
 * <p>Example: the seconds of 10:00 and 11:00 are damaged, and minutes were written up to 11:00. The
 * first hour is then kept by the minute, with its sums and peaks. The second is lost.
 */
public final class Salvage {
  private final Rings before;
  private final Map<Integer, TimeSet> lost = new TreeMap<>();
  private final Rings after;

  /** Takes the {@code damaged} segments out of {@code rings}. */
  public Salvage(Rings rings, List<Segment> damaged) {
    before = rings;
    Rings left = rings;
    RoaringBitmap metrics = new RoaringBitmap();
    for (Segment segment : damaged) {
      left = left.replacing(segment.ref().tier(), List.of(segment), List.of());
      metrics.or(segment.area().metrics());
    }
    Map<Integer, TierState> states = new HashMap<>();
    for (int metric : metrics) {
      states.put(metric, salvage(metric, damaged));
    }
    left = left.with(states);
    for (Tier tier : Tier.values()) {
      left = left.pruned(tier, metrics);
    }
    after = left;
  }

  /** The rings that are left. Sealing them rebuilds what a finer tier still has. */
  public Rings rings() {
    return after;
  }

  /** By the id of each metric that was hit, the times from which it lacks data now. */
  public Map<Integer, TimeSet> lost() {
    return lost;
  }

  private TierState salvage(int metric, List<Segment> damaged) {
    TierState state = before.state(metric);
    TimeSet lagging = TimeSet.NONE;
    TimeSet omitted = TimeSet.NONE;
    for (Tier tier : Tier.values()) {
      TimeSet hit = hit(metric, tier, damaged).minus(state.gone().get(tier));
      if (tier == Tier.SECOND) {
        // Where no minute was written yet, the other segments of the hour are all there is.
        lagging =
            hit.within(state.stale().get(Tier.MINUTE).buckets(Tier.HOUR))
                .minus(before.stored(metric, Tier.MINUTE).buckets(Tier.HOUR));
        hit = hit.minus(lagging);
        omitted = OmittedMinutes.within(hit, before, metric).buckets(Tier.HOUR);
      } else {
        TimeSet stale = state.stale().get(tier);
        TimeSet finerGone = state.finerGone(tier);
        lagging = lagging.plus(stale.within(finerGone));
        TimeSet rebuilt = hit.within(before.state(metric).held().get(tier.finer()));
        state =
            state.withStale(tier, stale.plus(rebuilt).plus(lagging).buckets(tier).minus(finerGone));
        hit = hit.within(finerGone).plus(tier == Tier.MINUTE ? omitted : TimeSet.NONE);
      }
      state = state.withGone(tier, tier.compareTo(Tier.HOUR) >= 0 ? hit.buckets(Tier.DAY) : hit);
    }
    lost.put(metric, lagging.plus(state.gone().get(Tier.DAY)));
    return state.tidied();
  }

  /** The hours in which rows of a metric counted that were in the damaged segments. */
  private TimeSet hit(int metric, Tier tier, List<Segment> damaged) {
    TimeSet hit = TimeSet.NONE;
    for (Ring.Slice slice : before.slices(metric, tier, 0, Long.MAX_VALUE)) {
      if (damaged.contains(slice.segment())) {
        hit = hit.plus(TimeSet.between(slice.fromSecond(), slice.toSecond()));
      }
    }
    return hit.buckets(Tier.HOUR).within(before.state(metric).held().get(tier));
  }

  /** A sentence on what the loss of a segment cost. */
  public String describe(Segment damaged) {
    Tier tier = damaged.ref().tier();
    TimeSet missing = TimeSet.NONE;
    TimeSet gone = TimeSet.NONE;
    for (int metric : damaged.area().metrics()) {
      TimeSet hit = hit(metric, tier, List.of(damaged));
      missing = missing.plus(hit.within(lost.getOrDefault(metric, TimeSet.NONE)));
      gone = gone.plus(hit.within(after.state(metric).gone().get(tier)));
    }
    String name = damaged.ref().fileName();
    if (!missing.isEmpty()) {
      return name
          + ": data "
          + period(missing)
          + " is lost, and answers about that time are no longer exact.";
    }
    if (!gone.isEmpty()) {
      return name
          + ": the "
          + tier
          + "s "
          + period(gone)
          + " are lost. Coarser tiers still have their sums and peaks.";
    }
    return name + ": nothing is lost, since other tiers hold all that it did.";
  }

  private static String period(TimeSet times) {
    return "from "
        + Instant.ofEpochSecond(times.start())
        + " to "
        + Instant.ofEpochSecond(times.end());
  }
}
