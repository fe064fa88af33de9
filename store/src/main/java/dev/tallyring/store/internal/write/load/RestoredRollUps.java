package dev.tallyring.store.internal.write.load;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/** Gives keys to the roll-ups that the batches of a {@link Load} restore. Thread-safe. */
final class RestoredRollUps {
  /** By metric, label and value. */
  @GuardedBy("this")
  private final Map<Integer, Map<String, Map<String, Integer>>> ids = new HashMap<>();

  @GuardedBy("this")
  private int nextId = RollUps.FIRST_ID;

  /** The key for the rows of the roll-up of these labels, which must be just one. */
  synchronized long keyOf(int metric, Map<String, String> labels) {
    if (labels.size() != 1) {
      throw new IllegalArgumentException(
          "A roll-up has one label, and this one has " + labels.size() + ".");
    }
    Map.Entry<String, String> label = labels.entrySet().iterator().next();
    Map<String, Integer> values =
        ids.computeIfAbsent(metric, unused -> new HashMap<>())
            .computeIfAbsent(label.getKey(), unused -> new HashMap<>());
    Integer id = values.get(label.getValue());
    if (id == null) {
      id = nextId++;
      values.put(label.getValue(), id);
    }
    return Table.key(metric, id);
  }

  /** Tells {@code footprint}, which has all series of the load by now, whose roll-ups these are. */
  synchronized void describeTo(Footprint footprint, Catalog catalog) {
    ids.forEach(
        (metric, byLabel) -> {
          RoaringBitmap series = catalog.seriesOf(metric, footprint.ids());
          List<RollUps.Label> labels = new ArrayList<>();
          byLabel.forEach(
              (label, byValue) -> {
                List<RollUps.Value> values = new ArrayList<>();
                catalog
                    .labelIndex()
                    .groupsOf(metric, series, label, byValue.keySet())
                    .forEach(
                        (value, group) ->
                            values.add(
                                new RollUps.Value(
                                    group.first(),
                                    group.getCardinality(),
                                    byValue.getOrDefault(value, 0))));
                labels.add(new RollUps.Label(label, values));
              });
          footprint.putRollUps(metric, new RollUps(series.getCardinality(), false, labels));
        });
  }
}
