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
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Writes one metric to a segment's run: its series, its total, and its roll-ups. For one use. */
final class MetricEncoder {
  /** Columns are read in batches, which grow while their rows take less heap than this. */
  private static final int BATCH_BYTES = 1 << 21;

  private static final int FIRST_BATCH = 8;
  private static final int MAX_BATCH = 64;

  /** Where the metrics of one run come from and go. */
  record Target(
      Catalog catalog,
      SegmentEncoder.Source source,
      long fromSecond,
      long toSecond,
      RunWriter run,
      Runnable pulse) {}

  /**
   * What was written.
   *
   * @param series those that have rows
   * @param rollUps null if there is no total
   */
  record Written(RoaringBitmap series, @Nullable RollUps rollUps) {}

  /** Takes the rows of the column at an index. */
  private interface RowSink {
    void accept(int index, Table rows) throws IOException;
  }

  private final Target target;
  private final MetricName metric;
  private final RoaringBitmap candidates;
  private final Tier tier;
  private final Shape shape;
  private final Table scratch = new Table(Shape.LEVELS);
  private PeakSeconds peaks = PeakSeconds.NONE;
  private @Nullable SumsInPassing inPassing;

  /**
   * An encoder for a metric.
   *
   * @param candidates all its series in the segments and writes that are read. A roll-up of the
   *     source stands in only for all its series, with rows in this range or not.
   */
  MetricEncoder(Target target, MetricName metric, RoaringBitmap candidates) {
    this.target = target;
    this.metric = metric;
    this.candidates = candidates;
    tier = target.run().tier();
    shape = Shape.of(metric.kind(), tier);
  }

  Written write() throws IOException {
    if (candidates.getCardinality() < shape.minSeriesForTotal(tier)) {
      return new Written(writeSeries(), null);
    }
    long from = target.fromSecond();
    long to = target.toSecond();
    RoaringBitmap omitted =
        tier == Tier.MINUTE ? target.source().minutesToOmit(metric, candidates, from, to) : null;
    int minMembers = omitted != null ? 1 : shape.minSeriesForRollUp(tier);
    SortedMap<String, List<SeriesColumn>> plan = plan(minMembers);
    RoaringBitmap series;
    Table total;
    List<List<SeriesColumn>> due =
        plan.values().stream().map(all -> ofAtLeast(minMembers, all)).toList();
    if (SumsInPassing.suit(shape, due, to - from)) {
      SumsInPassing sums = new SumsInPassing(due, from, to);
      inPassing = sums;
      series = writeSeries();
      total = sums.total();
    } else {
      // All shares are taken at the total's peaks, so it is read first.
      total = read(List.of(SeriesColumn.whole(metric.id(), metric.kind())))[0].copy();
      peaks = PeakSeconds.of(total);
      series = omitted != null ? omitted : writeSeries();
    }
    if (!append(RollUps.TOTAL_ID, total)) {
      return new Written(series, null);
    }
    List<RollUps.Label> labels = writeRollUps(plan, series, minMembers);
    return new Written(series, new RollUps(series.getCardinality(), omitted != null, labels));
  }

  /** For each label that is rolled up, the column of each value. */
  private SortedMap<String, List<SeriesColumn>> plan(int minMembers) {
    SortedMap<String, List<SeriesColumn>> plan = new TreeMap<>();
    if (candidates.getCardinality() > minMembers) {
      List<RollUps> earlier =
          target.source().irreplaceable(tier, metric.id(), target.fromSecond(), target.toSecond());
      for (var label :
          RollUpPlan.of(target.catalog(), metric.id(), candidates, earlier).entrySet()) {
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

  /** Writes all series, and returns those that have rows. */
  private RoaringBitmap writeSeries() throws IOException {
    int[] ids = candidates.toArray();
    RoaringBitmap written = new RoaringBitmap();
    readEach(
        ids.length,
        index -> SeriesColumn.one(metric.id(), metric.kind(), ids[index]),
        (index, rows) -> {
          if (append(ids[index], rows)) {
            written.add(ids[index]);
            if (inPassing != null) {
              inPassing.add(ids[index], rows);
            }
          }
        });
    return written;
  }

  /** Writes the roll-ups of the {@code series} that have rows. Equal groups share theirs. */
  private List<RollUps.Label> writeRollUps(
      SortedMap<String, List<SeriesColumn>> plan, RoaringBitmap series, int minMembers)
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
      write(due, firstId);
      if (values.stream().anyMatch(value -> value.members() > 1)) {
        labels.add(new RollUps.Label(label.getKey(), values));
      }
    }
    return labels;
  }

  private void write(List<SeriesColumn> rollUps, int firstId) throws IOException {
    if (inPassing == null) {
      readEach(rollUps.size(), rollUps::get, (index, rows) -> append(firstId + index, rows));
      return;
    }
    for (int index = 0; index < rollUps.size(); index++) {
      append(firstId + index, inPassing.rowsOf(rollUps.get(index)));
    }
  }

  /** Reads disjoint columns. */
  private void readEach(int count, IntFunction<SeriesColumn> columnAt, RowSink sink)
      throws IOException {
    for (int done = 0, size = FIRST_BATCH; done < count; ) {
      int end = Math.min(count, done + size);
      long heapBytes = handOver(read(columns(done, end, columnAt)), done, sink);
      done = end;
      size = heapBytes < BATCH_BYTES ? Math.min(MAX_BATCH, 2 * size) : Math.max(1, size / 2);
    }
  }

  private static List<SeriesColumn> columns(int from, int to, IntFunction<SeriesColumn> columnAt) {
    List<SeriesColumn> columns = new ArrayList<>(to - from);
    for (int index = from; index < to; index++) {
      columns.add(columnAt.apply(index));
    }
    return columns;
  }

  /** Returns the heap that the rows take. */
  private static long handOver(Table[] batch, int firstIndex, RowSink sink) throws IOException {
    long heapBytes = 0;
    for (int i = 0; i < batch.length; i++) {
      heapBytes += batch[i].heapBytes();
      sink.accept(firstIndex + i, batch[i]);
    }
    return heapBytes;
  }

  private Table[] read(List<SeriesColumn> columns) {
    target.pulse().run();
    SeriesGroups groups = new SeriesGroups(columns);
    return target.source().rows(tier, groups, target.fromSecond(), target.toSecond(), peaks);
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
