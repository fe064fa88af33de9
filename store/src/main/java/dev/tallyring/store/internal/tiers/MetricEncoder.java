package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.catalog.MetricName;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.RunWriter;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SeriesGroups;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.roaringbitmap.RoaringBitmap;

/**
 * Writes one metric to a segment's run, in the order of its keys: the total, since all shares are
 * taken at its peaks; the series; and the roll-ups.
 */
final class MetricEncoder {
  /** Columns are read in batches, which grow while their rows take less heap than this. */
  private static final int BATCH_BYTES = 1 << 21;

  private static final int FIRST_BATCH = 8;
  private static final int MAX_BATCH = 64;

  /** Where the metrics of one run come from and go. */
  record Target(
      SegmentEncoder.Source source,
      Tier tier,
      long fromSecond,
      long toSecond,
      RunWriter run,
      Runnable pulse) {}

  private final Target target;
  private final MetricName metric;
  private final Shape shape;
  private final Table scratch;
  private PeakSeconds peaks = PeakSeconds.NONE;
  private boolean seriesOmitted;

  /** An encoder that may overwrite {@code scratch}, a table of levels. */
  MetricEncoder(Target target, MetricName metric, Table scratch) {
    this.target = target;
    this.metric = metric;
    this.scratch = scratch;
    shape = Shape.of(metric.kind(), target.tier());
  }

  /** Writes the total if this many series are worth one, and returns whether it has rows. */
  boolean writeTotal(int series) throws IOException {
    if (series < shape.minSeriesForTotal(target.tier())) {
      return false;
    }
    Table total = read(List.of(SeriesColumn.whole(metric.id(), metric.kind())))[0];
    peaks = PeakSeconds.of(total);
    return append(metric.id(), total);
  }

  /** Writes some series unless their rows can be left out, and returns those that have rows. */
  RoaringBitmap writeSeries(RoaringBitmap candidates) throws IOException {
    RoaringBitmap omitted =
        target.tier() == Tier.MINUTE
            ? target
                .source()
                .minutesToOmit(metric, candidates, target.fromSecond(), target.toSecond())
            : null;
    if (omitted != null) {
      seriesOmitted = true;
      return omitted;
    }
    int[] ids = candidates.toArray();
    return write(
        ids.length, i -> SeriesColumn.one(metric.id(), metric.kind(), ids[i]), i -> ids[i]);
  }

  /**
   * Writes the roll-ups of the {@code series} that have rows. Equal groups share theirs. They are
   * read as groups of all {@code candidates}, since only those match the roll-ups of the source.
   */
  RollUps writeRollUps(Catalog catalog, RoaringBitmap candidates, RoaringBitmap series)
      throws IOException {
    int minMembers = seriesOmitted ? 1 : shape.minSeriesForRollUp(target.tier());
    List<RollUps.Label> labels = new ArrayList<>();
    int count = series.getCardinality();
    if (count <= minMembers) {
      return new RollUps(count, seriesOmitted, labels);
    }
    List<RollUps> earlier =
        target
            .source()
            .irreplaceable(target.tier(), metric.id(), target.fromSecond(), target.toSecond());
    Map<RoaringBitmap, Integer> ids = new HashMap<>();
    for (var label : RollUpPlan.of(catalog, metric.id(), series, earlier).entrySet()) {
      int firstId = RollUps.FIRST_ID + ids.size();
      List<SeriesColumn> columns = new ArrayList<>();
      List<RollUps.Value> values = new ArrayList<>();
      Map<String, RoaringBitmap> groups =
          candidates.getCardinality() == count
              ? label.getValue()
              : catalog
                  .labelIndex()
                  .groupsOf(metric.id(), candidates, label.getKey(), label.getValue().keySet());
      for (RoaringBitmap group : new TreeMap<>(groups).values()) {
        RoaringBitmap written = RoaringBitmap.and(group, series);
        int members = written.getCardinality();
        if (members >= minMembers && ids.putIfAbsent(group, firstId + columns.size()) == null) {
          columns.add(SeriesColumn.ofLabel(metric.id(), metric.kind(), group, label.getKey()));
        }
        if (members == 1 || members >= minMembers) {
          values.add(
              new RollUps.Value(
                  written.first(), members, ids.getOrDefault(group, written.first())));
        }
      }
      write(columns.size(), columns::get, i -> firstId + i);
      if (values.stream().anyMatch(value -> value.members() > 1)) {
        labels.add(new RollUps.Label(label.getKey(), values));
      }
    }
    return new RollUps(count, seriesOmitted, labels);
  }

  /** Writes disjoint columns, each under its id, and returns the ids of those that have rows. */
  private RoaringBitmap write(int count, IntFunction<SeriesColumn> columnAt, IntUnaryOperator idAt)
      throws IOException {
    RoaringBitmap written = new RoaringBitmap();
    for (int done = 0, size = FIRST_BATCH; done < count; ) {
      List<SeriesColumn> batch = new ArrayList<>(size);
      for (int i = done; i < Math.min(count, done + size); i++) {
        batch.add(columnAt.apply(i));
      }
      long heapBytes = 0;
      for (Table rows : read(batch)) {
        heapBytes += rows.heapBytes();
        int id = idAt.applyAsInt(done++);
        if (append(id, rows)) {
          written.add(id);
        }
      }
      size = heapBytes < BATCH_BYTES ? Math.min(MAX_BATCH, 2 * size) : Math.max(1, size / 2);
    }
    return written;
  }

  private Table[] read(List<SeriesColumn> columns) {
    target.pulse().run();
    SeriesGroups groups = new SeriesGroups(columns);
    return target
        .source()
        .rows(target.tier(), groups, target.fromSecond(), target.toSecond(), peaks);
  }

  private boolean append(int id, Table rows) throws IOException {
    if (rows.isEmpty()) {
      return false;
    }
    Table smallest = shape == Shape.LEVELS ? Levels.smallestForm(rows, scratch) : rows;
    target.run().append(Table.key(metric.id(), id), smallest);
    return true;
  }
}
