package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.TimeSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.roaringbitmap.RoaringBitmap;

/**
 * The segments of all tiers, and what each metric has in them. Immutable. It retains nothing: its
 * user holds the files.
 */
public final class Rings {
  private final ByTier<Ring> rings;
  private final Map<Integer, TierState> states;
  private final Losses losses;

  /** Takes over {@code states}, which go by the metric's id. */
  public Rings(Collection<Segment> segments, Map<Integer, TierState> states, Losses losses) {
    this(
        ByTier.of(
            tier ->
                new Ring(
                    tier,
                    segments.stream().filter(segment -> segment.ref().tier() == tier).toList())),
        states,
        losses);
  }

  private Rings(ByTier<Ring> rings, Map<Integer, TierState> states, Losses losses) {
    this.rings = rings;
    this.states = states;
    this.losses = losses;
  }

  /** By the metric's id. Do not change it. */
  public Map<Integer, TierState> states() {
    return states;
  }

  TierState state(int metric) {
    return states.getOrDefault(metric, TierState.NEW);
  }

  public Losses losses() {
    return losses;
  }

  public Rings with(Losses changed) {
    return new Rings(rings, states, changed);
  }

  Rings with(Map<Integer, TierState> changed) {
    Map<Integer, TierState> all = new HashMap<>(states);
    all.putAll(changed);
    return new Rings(rings, all, losses);
  }

  /** With only those metrics that {@code inventory} has. */
  public Rings limitedTo(Inventory inventory) {
    Map<Integer, TierState> left = new HashMap<>(states);
    RoaringBitmap emptied = new RoaringBitmap();
    states.keySet().stream()
        .filter(metric -> !inventory.extents().containsKey(metric))
        .forEach(emptied::add);
    left.keySet().removeIf(emptied::contains);
    Rings result = new Rings(rings, left, losses);
    for (Tier tier : Tier.values()) {
      result = result.pruned(tier, emptied);
    }
    return result;
  }

  Rings replacing(Tier tier, Collection<Segment> old, Collection<Segment> replacements) {
    if (old.isEmpty() && replacements.isEmpty()) {
      return this;
    }
    Set<Long> numbers = new HashSet<>();
    old.forEach(segment -> numbers.add(segment.ref().number()));
    List<Segment> segments = new ArrayList<>(segments(tier));
    segments.removeIf(segment -> numbers.contains(segment.ref().number()));
    segments.addAll(replacements);
    return new Rings(rings.with(tier, new Ring(tier, segments)), states, losses);
  }

  /**
   * With each of {@code metrics} counted as dead in the segments in which none of its rows count
   * any more, and without the segments in which all are.
   */
  Rings pruned(Tier tier, RoaringBitmap metrics) {
    Map<Segment, RoaringBitmap> dying = new HashMap<>();
    for (Segment segment : segments(tier)) {
      if (RoaringBitmap.intersects(segment.area().metrics(), metrics)) {
        dying.put(segment, RoaringBitmap.and(segment.area().metrics(), metrics));
      }
    }
    for (int metric : metrics) {
      TimeSet held = state(metric).held().get(tier);
      for (Ring.Slice slice : slices(metric, tier, 0, Long.MAX_VALUE)) {
        if (held.overlaps(slice.fromSecond(), slice.toSecond())) {
          Objects.requireNonNull(dying.get(slice.segment())).remove(metric);
        }
      }
    }
    dying.values().removeIf(RoaringBitmap::isEmpty);
    List<Segment> left = new ArrayList<>();
    dying.forEach(
        (segment, dead) -> {
          if (!dead.contains(segment.area().metrics())) {
            left.add(segment.as(segment.ref().withDead(dead)));
          }
        });
    return replacing(tier, dying.keySet(), left);
  }

  /**
   * What to read in order to replace some segments of one tier. Seconds add up, so the others must
   * be left out. A new segment of summaries supersedes all in its area, so it must hold them all.
   */
  Rings asSeenBy(List<Segment> parts) {
    Tier tier = parts.get(0).ref().tier();
    return tier == Tier.SECOND
        ? new Rings(rings.with(tier, new Ring(tier, parts)), states, losses)
        : this;
  }

  /** All segments, finest and then first written first. */
  public List<Segment> segments() {
    List<Segment> all = new ArrayList<>();
    for (Tier tier : Tier.values()) {
      all.addAll(segments(tier));
    }
    return all;
  }

  /** In the order in which they were written. */
  public List<Segment> segments(Tier tier) {
    return rings.get(tier).segments();
  }

  /** Where a metric's rows of a range are stored. */
  List<Ring.Slice> slices(int metric, Tier tier, long fromSecond, long toSecond) {
    return rings.get(tier).slices(metric, fromSecond, toSecond, state(metric).gone().get(tier));
  }

  /** The times for which a tier's segments speak of a metric. */
  TimeSet stored(int metric, Tier tier) {
    return slices(metric, tier, 0, Long.MAX_VALUE).stream()
        .map(slice -> TimeSet.between(slice.fromSecond(), slice.toSecond()))
        .reduce(TimeSet.NONE, TimeSet::plus);
  }

  public Resolutions resolutions(int metric, String name) {
    return new Resolutions(state(metric).gone(), losses.of(name));
  }

  /** What can be said of every metric. */
  public Resolutions resolutions() {
    return new Resolutions(
        ByTier.of(
            tier ->
                states.values().stream()
                    .map(state -> state.gone().get(tier))
                    .reduce(TimeSet.NONE, TimeSet::plus)),
        losses.ofAny());
  }
}
