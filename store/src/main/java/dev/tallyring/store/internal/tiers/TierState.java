package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Resolution;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What became of each hour.
 *
 * @param gone the hours that a tier has given up. A tier's are among those of each finer one, and
 *     are whole buckets of the next coarser one, which is the authority there.
 * @param stale the hours in which a tier's segments lag behind the next finer tier, because
 *     downsampling waits for the day to end. Readers take those hours from the finer tier.
 * @param lost the hours from which data may be missing altogether
 */
public record TierState(ByTier<HourSet> gone, ByTier<HourSet> stale, HourSet lost) {
  public static final TierState NEW =
      new TierState(ByTier.all(HourSet.NONE), ByTier.all(HourSet.NONE), HourSet.NONE);

  public static TierState read(ByteReader in) {
    return new TierState(
        ByTier.of(tier -> HourSet.read(in)), ByTier.of(tier -> HourSet.read(in)), HourSet.read(in));
  }

  public void write(ByteWriter out) {
    for (Tier tier : Tier.values()) {
      gone.get(tier).write(out);
    }
    for (Tier tier : Tier.values()) {
      stale.get(tier).write(out);
    }
    lost.write(out);
  }

  /** The hours in which the tier before {@code tier} is gone, so that writes land here or later. */
  public HourSet finerGone(Tier tier) {
    return tier == Tier.SECOND ? HourSet.NONE : gone.get(tier.finer());
  }

  /** With {@code hours} gone from {@code tier}, and from the finer ones. */
  public TierState withGone(Tier tier, HourSet hours) {
    return new TierState(
        ByTier.of(each -> each.compareTo(tier) <= 0 ? gone.get(each).plus(hours) : gone.get(each)),
        stale,
        lost);
  }

  public TierState withStale(Tier tier, HourSet hours) {
    return new TierState(gone, stale.with(tier, hours), lost);
  }

  public TierState withLost(HourSet hours) {
    return new TierState(gone, stale, lost.plus(hours));
  }

  /** With what the last tier gave up counted as lost, and as empty and writable in every tier. */
  public TierState settled() {
    HourSet expired = gone.get(Tier.DAY);
    return new TierState(
        ByTier.of(tier -> gone.get(tier).minus(expired)),
        ByTier.of(tier -> stale.get(tier).minus(finerGone(tier))),
        lost.plus(expired));
  }

  /** All of time as stretches that are kept alike, by their start. */
  NavigableMap<Long, Resolution> resolutions() {
    TreeSet<Long> edges = new TreeSet<>(List.of(0L));
    for (HourSet hours :
        List.of(gone.get(Tier.SECOND), gone.get(Tier.MINUTE), gone.get(Tier.HOUR), lost)) {
      for (long edge : hours.edges()) {
        edges.add(edge);
      }
    }
    NavigableMap<Long, Resolution> resolutions = new TreeMap<>();
    long end = Snapshot.END_OF_TIME_SECOND;
    for (long start : edges.headSet(end, false).descendingSet()) {
      Tier finest = Tier.DAY;
      while (finest != Tier.SECOND && !finerGone(finest).contains(start)) {
        finest = finest.finer();
      }
      resolutions.put(start, new Resolution(start, end, finest, !lost.contains(start)));
      end = start;
    }
    return resolutions;
  }
}
