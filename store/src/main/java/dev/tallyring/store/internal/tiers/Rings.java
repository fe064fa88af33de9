package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Resolution;
import dev.tallyring.store.Tier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The segments of all tiers, and what became of each hour. Immutable. It retains nothing: its user
 * holds the files.
 */
public final class Rings {
  private final ByTier<NavigableMap<Integer, Segment>> segments;
  private final TierState state;
  private volatile @Nullable NavigableMap<Long, Resolution> resolutions;

  public Rings(Collection<Segment> segments, TierState state) {
    this(ByTier.<NavigableMap<Integer, Segment>>of(tier -> new TreeMap<>()), state);
    for (Segment segment : segments) {
      this.segments.get(segment.ref().tier()).put(segment.ref().window(), segment);
    }
  }

  private Rings(ByTier<NavigableMap<Integer, Segment>> segments, TierState state) {
    this.segments = segments;
    this.state = state;
  }

  public TierState state() {
    return state;
  }

  public Rings with(TierState changed) {
    return new Rings(segments, changed);
  }

  /** With a tier's segments in {@code windows} replaced by {@code replacements}. */
  public Rings replacing(Tier tier, RoaringBitmap windows, List<Segment> replacements) {
    NavigableMap<Integer, Segment> ring = new TreeMap<>(segments.get(tier));
    ring.keySet().removeIf(windows::contains);
    for (Segment segment : replacements) {
      ring.put(segment.ref().window(), segment);
    }
    return new Rings(segments.with(tier, ring), state);
  }

  /** All segments, finest and then oldest first. */
  public List<Segment> segments() {
    List<Segment> all = new ArrayList<>();
    for (Tier tier : Tier.values()) {
      all.addAll(segments(tier));
    }
    return all;
  }

  public Collection<Segment> segments(Tier tier) {
    return segments.get(tier).values();
  }

  /** The segments of a tier that a range touches, which is not empty. */
  public Collection<Segment> segments(Tier tier, long fromSecond, long toSecond) {
    int first = (int) (fromSecond / tier.segmentSeconds());
    int last = (int) ((toSecond - 1) / tier.segmentSeconds());
    if (first == last) {
      Segment only = segments.get(tier).get(first);
      return only == null ? List.of() : List.of(only);
    }
    return segments.get(tier).subMap(first, true, last, true).values();
  }

  /** The windows in which a tier has data, downsampled yet or not. */
  public RoaringBitmap windows(Tier tier) {
    RoaringBitmap windows = state.stale().get(tier).windows(tier);
    for (int window : segments.get(tier).keySet()) {
      windows.add(window);
    }
    return windows;
  }

  public Resolution resolutionAt(long second) {
    NavigableMap<Long, Resolution> all = resolutions;
    if (all == null) {
      all = state.resolutions();
      resolutions = all;
    }
    return Objects.requireNonNull(all.floorEntry(second)).getValue();
  }
}
