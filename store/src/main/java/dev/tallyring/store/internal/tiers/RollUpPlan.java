package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.catalog.LabelIndex;
import dev.tallyring.store.internal.run.RollUps;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.roaringbitmap.RoaringBitmap;

/**
 * Which values of which labels get {@link RollUps}: all of a label that has few among the series at
 * hand. A label that has outgrown that keeps those whose seconds are gone, since they could never
 * be made again: a scanner that tries 200 methods costs GET and POST none of their peaks.
 */
public final class RollUpPlan {
  private RollUpPlan() {}

  /**
   * By label and value, the series to sum up. A label that all series agree on is left out, as its
   * roll-up would be their total.
   */
  public static SortedMap<String, SortedMap<String, RoaringBitmap>> of(
      Catalog catalog, int metric, RoaringBitmap series, List<RollUps> irreplaceable) {
    SortedMap<String, SortedMap<String, RoaringBitmap>> plan = new TreeMap<>();
    int count = series.getCardinality();
    if (count <= 2) {
      return plan;
    }
    LabelIndex index = catalog.labelIndex();
    for (String label : index.names(metric, series)) {
      Map<String, RoaringBitmap> groups =
          index.groupIfFew(metric, series, label, RollUps.MAX_VALUES);
      if (groups == null) {
        groups = kept(catalog, metric, series, label, irreplaceable);
      }
      if (groups.values().stream()
          .map(RoaringBitmap::getCardinality)
          .anyMatch(size -> size > 1 && size < count)) {
        plan.put(label, new TreeMap<>(groups));
      }
    }
    return plan;
  }

  private static Map<String, RoaringBitmap> kept(
      Catalog catalog, int metric, RoaringBitmap series, String label, List<RollUps> earlier) {
    Set<String> values = new HashSet<>();
    for (RollUps rollUps : earlier) {
      RollUps.Label rolledUp = rollUps.label(label);
      for (RollUps.Value value : rolledUp == null ? List.<RollUps.Value>of() : rolledUp.values()) {
        if (values.size() < RollUps.MAX_VALUES
            && catalog.defines(RoaringBitmap.bitmapOf(value.member()))) {
          values.add(catalog.labels(value.member()).getOrDefault(label, ""));
        }
      }
    }
    return catalog.labelIndex().groupsOf(metric, series, label, values);
  }
}
