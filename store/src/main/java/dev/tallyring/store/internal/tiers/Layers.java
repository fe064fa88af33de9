package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.SortedRun;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Segments with fresh writes on top: everything that a read of any tier must add up. Queries read
 * it to see the journal, and sealing reads it to write the very same rows into segments. Immutable.
 */
public final class Layers {
  private final Rings rings;
  private final List<SortedRun> writes;
  private final Footprint footprint;
  private final IntFunction<ByTier<MetricLayers.Pending>> pendingOf;
  private final Map<Integer, MetricLayers> metrics = new ConcurrentHashMap<>();

  /** Segments alone, of which some may be stale. */
  Layers(Rings rings, IntFunction<ByTier<MetricLayers.Pending>> pendingOf) {
    this(rings, List.of(), new Footprint(), pendingOf);
  }

  Layers(
      Rings rings,
      List<SortedRun> writes,
      Footprint footprint,
      IntFunction<ByTier<MetricLayers.Pending>> pendingOf) {
    this.footprint = footprint;
    this.rings = rings;
    this.writes = writes;
    this.pendingOf = pendingOf;
  }

  public static Layers of(Rings rings) {
    return of(rings, List.of(), new Footprint());
  }

  public static Layers of(Rings rings, List<SortedRun> writes, Footprint footprint) {
    return new Layers(
        rings,
        writes,
        footprint,
        metric -> MetricLayers.pending(rings.state(metric), footprint, metric));
  }

  /** The rows as the segments have them, stale or not. */
  static Layers stored(Rings rings) {
    return new Layers(rings, metric -> ByTier.all(MetricLayers.Pending.NONE));
  }

  public Rings rings() {
    return rings;
  }

  List<SortedRun> writes() {
    return writes;
  }

  /** The roll-ups among the writes, which only a restore has. */
  @Nullable RollUps restoredRollUps(int metric) {
    return footprint.rollUps(metric);
  }

  public MetricLayers ofMetric(int id) {
    return metrics.computeIfAbsent(
        id, metric -> new MetricLayers(rings, metric, pendingOf.apply(metric)));
  }

  /** The ids in the segments that a read of an area would touch, those of other metrics too. */
  public RoaringBitmap storedIds(Area area) {
    Set<Segment> sources = new HashSet<>();
    for (int metric : area.metrics()) {
      ofMetric(metric).addSources(area.tier(), area.startSecond(), area.endSecond(), sources);
    }
    RoaringBitmap ids = new RoaringBitmap();
    sources.forEach(segment -> ids.or(segment.ids()));
    return ids;
  }
}
