package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.run.Extent;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.table.Table;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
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

  /** What is left of this in {@code rings}, after data was taken out of them. */
  public Inventory recounted(Rings rings, Catalog catalog) {
    Layers layers = Layers.of(rings);
    LayerReader reader = new LayerReader(layers);
    RoaringBitmap left = layers.storedIds(Tier.DAY, 0, Snapshot.END_OF_TIME_SECOND);
    catalog.checkDefines(left);
    RoaringBitmap windows = layers.windows(Tier.DAY);
    Map<Integer, Extent> recounted = new HashMap<>();
    for (int metric : new TreeSet<>(extents.keySet())) {
      SeriesColumn whole = SeriesColumn.whole(metric, catalog.metricOf(metric).kind());
      for (int window : windows) {
        long from = (long) window * Tier.DAY.segmentSeconds();
        Table days = reader.read(Tier.DAY, whole, from, from + Tier.DAY.segmentSeconds());
        if (!days.isEmpty()) {
          recounted.merge(metric, Extent.of(days, 0, days.end()), Extent::plus);
          left.add(metric);
        }
      }
    }
    return new Inventory(left, recounted, nextArrival);
  }

  public static Inventory read(ByteReader in) {
    RoaringBitmap ids = in.getBitmap();
    Map<Integer, Extent> extents = new HashMap<>();
    for (int count = in.getCount(); count > 0; count--) {
      int metric = (int) in.getAtMost(Integer.MAX_VALUE);
      long firstSecond = in.getAtMost(Snapshot.END_OF_TIME_SECOND - 1);
      long lastSecond = in.getAtMost(Snapshot.END_OF_TIME_SECOND - 1);
      if (!ids.contains(metric) || lastSecond < firstSecond) {
        throw in.damage("the extent of a metric is impossible");
      }
      extents.put(metric, new Extent(firstSecond, lastSecond, in.getAtMost(Long.MAX_VALUE)));
    }
    return new Inventory(ids, extents, in.getVarint());
  }

  public void write(ByteWriter out) {
    out.putBitmap(ids).putVarint(extents.size());
    for (Map.Entry<Integer, Extent> metric : new TreeMap<>(extents).entrySet()) {
      Extent extent = metric.getValue();
      out.putVarint(metric.getKey());
      out.putVarint(extent.firstSecond()).putVarint(extent.lastSecond()).putVarint(extent.total());
    }
    out.putVarint(nextArrival);
  }
}
