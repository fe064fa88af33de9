package dev.tallyring.store.internal.read;

import dev.tallyring.store.Entry;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.state.View;
import dev.tallyring.store.internal.table.Fields;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import dev.tallyring.store.internal.tiers.ByTier;
import dev.tallyring.store.internal.tiers.MetricLayers;
import dev.tallyring.store.internal.tiers.RollUpPlan;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.roaringbitmap.RoaringBitmap;

/** Walks a selection window by window, each period at its finest tier. */
record Dump(
    StoreSnapshot snapshot,
    Metric metric,
    SeriesColumn column,
    RoaringBitmap ids,
    boolean withRollUps,
    Consumer<Entry> sink) {

  void run() {
    MetricLayers layers = snapshot.view().layers().ofMetric(column.metric());
    ByTier<TimeSet> windows = ByTier.of(layers::windows);
    for (long at = metric.firstSecond(); at <= metric.lastSecond(); ) {
      Resolution stretch = snapshot.resolutions(column.metric()).at(at);
      Tier tier = stretch.finest();
      long length = tier.segmentSeconds();
      long from = tier.floor(at);
      at = Math.min(stretch.endSecond(), tier.ceil(metric.lastSecond() + 1));
      for (from = windows.get(tier).nextIn(from, at); from < at; ) {
        long to =
            Math.min(
                at,
                Math.max((from / length + 1) * length, layers.longSpanEnd(metric.kind(), from)));
        dump(tier, from, to);
        from = windows.get(tier).nextIn(to, at);
      }
    }
  }

  private void dump(Tier tier, long from, long to) {
    View view = snapshot.view();
    RoaringBitmap present = snapshot.presentAmong(ids, tier, from, to);
    if (!present.isEmpty() && !Shape.of(metric.kind(), tier).addsUpExactly()) {
      emit(tier, column, from, to, Map.of(), true);
      if (withRollUps) {
        dumpRollUps(tier, present, from, to);
      }
    }
    for (int id : present) {
      SeriesColumn series = SeriesColumn.one(column.metric(), metric.kind(), id);
      emit(tier, series, from, to, Collections.unmodifiableMap(view.catalog().labels(id)), false);
    }
  }

  /** A selection by one label has only that label's roll-ups, and any other has none. */
  private void dumpRollUps(Tier tier, RoaringBitmap present, long from, long to) {
    List<RollUps> kept =
        snapshot.reading(reader -> reader.irreplaceable(tier, column.metric(), from, to));
    for (var label :
        RollUpPlan.of(snapshot.view().catalog(), column.metric(), present, kept).entrySet()) {
      for (var value : label.getValue().entrySet()) {
        SeriesColumn group = column.narrowedTo(value.getValue(), label.getKey());
        if (group.label() != null && group.isSeveral()) {
          emit(tier, group, from, to, Map.of(label.getKey(), value.getKey()), true);
        }
      }
    }
  }

  private void emit(
      Tier tier,
      SeriesColumn source,
      long from,
      long to,
      Map<String, String> labels,
      boolean total) {
    Table rows = snapshot.reading(reader -> reader.read(tier, source, from, to).copy());
    for (int at = 0; at < rows.end(); at += rows.width()) {
      sink.accept(
          new Entry(
              metric.name(),
              metric.kind(),
              labels,
              total,
              tier,
              rows.cells()[at + Table.START],
              Fields.of(rows, at)));
    }
  }
}
