package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.DamageException;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.catalog.MetricName;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.run.Extent;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.table.Table;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * What the segments hold, so that a query need not open them to find out. Immutable by agreement.
 *
 * @param ids the metrics and series that have data
 * @param extents by the metric's id
 * @param nextArrival a number past those of all samples
 */
public record Inventory(RoaringBitmap ids, Map<Integer, Extent> extents, long nextArrival) {
  public static Inventory empty() {
    return new Inventory(new RoaringBitmap(), Map.of(), 0);
  }

  /** With some writes as well. */
  public Inventory plus(Footprint writes) {
    Map<Integer, Extent> merged = new HashMap<>(extents);
    writes.extents().forEach((metric, extent) -> merged.merge(metric, extent, Extent::plus));
    return new Inventory(
        RoaringBitmap.or(ids, writes.ids()), merged, Math.max(nextArrival, writes.nextArrival()));
  }

  /** What is left of this in {@code rings}, after data of some {@code metrics} was taken out. */
  public Inventory recounted(RoaringBitmap metrics, Rings rings, Catalog catalog) {
    Layers layers = Layers.of(rings);
    RoaringBitmap left = ids.clone();
    Map<Integer, Extent> recounted = new HashMap<>(extents);
    for (int metric : metrics) {
      RoaringBitmap unused = catalog.seriesOf(metric, ids);
      RoaringBitmap stored = storedIds(metric, rings);
      if (!RoaringBitmap.intersects(unused, stored)) {
        left.remove(metric);
      }
      unused.andNot(stored);
      left.andNot(unused);
      recounted.compute(metric, (id, before) -> extentOf(catalog.metricOf(id), layers));
    }
    return new Inventory(left, recounted, nextArrival);
  }

  /** The catalog must define all that a file has rows of. A damaged file may have any. */
  private RoaringBitmap storedIds(int metric, Rings rings) {
    RoaringBitmap stored = new RoaringBitmap();
    try {
      rings.segments().stream()
          .filter(segment -> segment.ref().allMetrics().contains(metric))
          .forEach(segment -> stored.or(segment.ids()));
      return stored;
    } catch (DamageException e) {
      return ids;
    }
  }

  private static @Nullable Extent extentOf(MetricName metric, Layers layers) {
    LayerReader reader = new LayerReader(layers);
    TimeSet windows = layers.ofMetric(metric.id()).windows(Tier.DAY);
    long end = Snapshot.END_OF_TIME_SECOND;
    Extent extent = null;
    for (long from = windows.nextIn(0, end), to; from < end; from = windows.nextIn(to, end)) {
      to = Math.min(end, from + Tier.DAY.segmentSeconds());
      Table days = reader.read(Tier.DAY, SeriesColumn.whole(metric.id(), metric.kind()), from, to);
      if (!days.isEmpty()) {
        Extent more = Extent.of(days, 0, days.end());
        extent = extent == null ? more : extent.plus(more);
      }
    }
    return extent;
  }

  public static Inventory read(ByteReader in) {
    RoaringBitmap ids = in.getBitmap();
    Map<Integer, Extent> extents = new HashMap<>();
    for (int count = in.getCount(); count > 0; count--) {
      int metric = (int) in.getAtMost(Integer.MAX_VALUE);
      if (!ids.contains(metric)) {
        throw in.damage("the extent of a metric is impossible");
      }
      extents.put(metric, Extent.read(in));
    }
    return new Inventory(ids, extents, in.getVarint());
  }

  public void write(ByteWriter out) {
    out.putBitmap(ids).putVarint(extents.size());
    new TreeMap<>(extents).forEach((metric, extent) -> extent.write(out.putVarint(metric)));
    out.putVarint(nextArrival);
  }
}
