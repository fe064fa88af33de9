package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.catalog.MetricName;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Writes one metric to a segment's run: its series, its total, and its roll-ups. For one use. */
final class MetricEncoder {
  /**
   * What was written.
   *
   * @param series those that have rows
   * @param rollUps null if there is no total
   */
  record Written(RoaringBitmap series, @Nullable RollUps rollUps) {}

  /** Writes the roll-ups of one label, under the ids from {@code firstId} on. */
  private interface RollUpSink {
    void write(List<SeriesColumn> columns, int firstId) throws IOException;
  }

  private final Catalog catalog;
  private final ColumnWriter.Target target;
  private final MetricName metric;
  private final RoaringBitmap candidates;
  private final Tier tier;
  private final Shape shape;

  /**
   * An encoder for a metric.
   *
   * @param candidates all its series in the segments and writes that are read. A roll-up of the
   *     source stands in only for all its series, with rows in this range or not.
   */
  MetricEncoder(
      Catalog catalog, ColumnWriter.Target target, MetricName metric, RoaringBitmap candidates) {
    this.catalog = catalog;
    this.target = target;
    this.metric = metric;
    this.candidates = candidates;
    tier = target.run().tier();
    shape = Shape.of(metric.kind(), tier);
  }

  Written write(ColumnWriter.Helpers helpers) throws IOException {
    int[] ids = candidates.toArray();
    ColumnWriter plain = new ColumnWriter(target, metric, PeakSeconds.NONE);
    if (ids.length < shape.minSeriesForTotal(tier)) {
      return new Written(plain.shareSeries(ids, helpers), null);
    }
    long from = target.fromSecond();
    long to = target.toSecond();
    RoaringBitmap omitted =
        tier == Tier.MINUTE ? target.source().minutesToOmit(metric, candidates, from, to) : null;
    int minMembers = omitted != null ? 1 : shape.minSeriesForRollUp(tier);
    SortedMap<String, List<SeriesColumn>> plan = plan(minMembers);
    List<List<SeriesColumn>> due =
        plan.values().stream().map(all -> ofAtLeast(minMembers, all)).toList();
    RoaringBitmap series;
    Table total;
    RollUpSink sink;
    if (SumsInPassing.suit(shape, due, to - from)) {
      SumsInPassing sums = new SumsInPassing(due, from, to);
      series = plain.writeSeries(ids, sums::add);
      total = sums.total();
      sink = (columns, firstId) -> sums.write(columns, firstId, plain);
    } else {
      // All shares are taken at the total's peaks, so it is read first.
      total = plain.readTotal();
      ColumnWriter withShares = new ColumnWriter(target, metric, PeakSeconds.of(total));
      series = omitted != null ? omitted : withShares.shareSeries(ids, helpers);
      sink = withShares::writeSums;
    }
    if (!plain.append(RollUps.TOTAL_ID, total)) {
      return new Written(series, null);
    }
    List<RollUps.Label> labels = writeRollUps(plan, series, minMembers, sink);
    return new Written(series, new RollUps(series.getCardinality(), omitted != null, labels));
  }

  /** For each label that is rolled up, the column of each value. */
  private SortedMap<String, List<SeriesColumn>> plan(int minMembers) {
    SortedMap<String, List<SeriesColumn>> plan = new TreeMap<>();
    if (candidates.getCardinality() > minMembers) {
      List<RollUps> earlier =
          target.source().irreplaceable(tier, metric.id(), target.fromSecond(), target.toSecond());
      for (var label : RollUpPlan.of(catalog, metric.id(), candidates, earlier).entrySet()) {
        List<SeriesColumn> columns = new ArrayList<>();
        for (RoaringBitmap group : label.getValue().values()) {
          columns.add(SeriesColumn.ofLabel(metric.id(), metric.kind(), group, label.getKey()));
        }
        plan.put(label.getKey(), columns);
      }
    }
    return plan;
  }

  private static List<SeriesColumn> ofAtLeast(int members, List<SeriesColumn> columns) {
    return columns.stream().filter(column -> column.size() >= members).toList();
  }

  /** Writes the roll-ups of the {@code series} that have rows. Equal groups share theirs. */
  private static List<RollUps.Label> writeRollUps(
      SortedMap<String, List<SeriesColumn>> plan,
      RoaringBitmap series,
      int minMembers,
      RollUpSink sink)
      throws IOException {
    List<RollUps.Label> labels = new ArrayList<>();
    Map<RoaringBitmap, Integer> ids = new HashMap<>();
    for (var label : plan.entrySet()) {
      int firstId = RollUps.TOTAL_ID + 1 + ids.size();
      List<SeriesColumn> due = new ArrayList<>();
      List<RollUps.Value> values = new ArrayList<>();
      for (SeriesColumn column : label.getValue()) {
        RoaringBitmap group = column.idsAmong(series);
        int members = group.getCardinality();
        boolean rolledUp = members >= minMembers && members < series.getCardinality();
        if (rolledUp && ids.putIfAbsent(group, firstId + due.size()) == null) {
          due.add(column);
        }
        if (rolledUp || members == 1) {
          values.add(
              new RollUps.Value(group.first(), members, ids.getOrDefault(group, group.first())));
        }
      }
      sink.write(due, firstId);
      if (values.stream().anyMatch(value -> value.members() > 1)) {
        labels.add(new RollUps.Label(label.getKey(), values));
      }
    }
    return labels;
  }
}
