package dev.tallyring.store.internal.catalog;

import java.util.Map;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Finds which series have each label. It reads only the keys that are not indexed yet. */
final class LabelPresence {
  private LabelPresence() {}

  /**
   * Adds each of a metric's {@code series} to the bitmaps of the labels that it has.
   *
   * @return false if it gave up past {@code maxLabels}
   */
  static boolean add(
      Catalog catalog,
      int metric,
      RoaringBitmap series,
      Map<String, RoaringBitmap> byLabel,
      int maxLabels) {
    StoredNames names = catalog.stored();
    StoredNames.MetricSeries indexed = names == null ? null : names.metric(metric);
    RoaringBitmap rest = series;
    if (indexed != null && indexed.byLabel() != null) {
      rest = RoaringBitmap.andNot(series, indexed.series());
      for (Map.Entry<String, RoaringBitmap> label : indexed.byLabel().entrySet()) {
        RoaringBitmap labelled = RoaringBitmap.and(label.getValue(), series);
        if (!labelled.isEmpty()) {
          byLabel.computeIfAbsent(label.getKey(), unused -> new RoaringBitmap()).or(labelled);
        }
      }
    }
    for (IntIterator each = rest.getIntIterator();
        each.hasNext() && byLabel.size() <= maxLabels; ) {
      int id = each.next();
      for (String label : catalog.labels(id).keySet()) {
        byLabel.computeIfAbsent(label, unused -> new RoaringBitmap()).add(id);
      }
    }
    return byLabel.size() <= maxLabels;
  }
}
