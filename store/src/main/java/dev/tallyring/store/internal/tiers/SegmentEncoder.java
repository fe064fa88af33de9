package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.catalog.MetricName;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.io.Sink;
import dev.tallyring.store.internal.run.RunWriter;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Lays out the rows of a window as a {@link Segment}. For one thread. */
final class SegmentEncoder {
  /** Where a segment's rows come from. */
  interface Source {
    /** The rows of a whole window, valid until the next call. */
    Table rows(Tier tier, SeriesColumn column, long fromSecond, long toSecond, PeakSeconds peaks);
  }

  private final Catalog catalog;
  private final Source source;
  private final Runnable pulse;
  private final Table scratch = new Table(Shape.LEVELS);

  SegmentEncoder(Catalog catalog, Source source, Runnable pulse) {
    this.catalog = catalog;
    this.source = source;
    this.pulse = pulse;
  }

  /**
   * Writes a segment.
   *
   * @param series at least all that have rows in its window
   * @return whether any had
   */
  boolean encode(Segment.Ref planned, RoaringBitmap series, Sink file) throws IOException {
    Tier tier = planned.tier();
    long[] keys = sortedKeys(series);
    RoaringBitmap ids = new RoaringBitmap();
    List<Long> runLengths = new ArrayList<>();
    file.append(FileType.SEGMENT.header());
    for (Shape shape : List.of(Shape.of(Kind.COUNTER, tier), Shape.SAMPLES)) {
      RunWriter run = new RunWriter(shape, tier, file);
      for (int from = 0, to; from < keys.length; from = to) {
        MetricName metric = catalog.metricOf(Table.metricOf(keys[from]));
        to = -Arrays.binarySearch(keys, Table.key(metric.id() + 1, 0)) - 1;
        if (Shape.of(metric.kind(), tier) == shape) {
          writeMetric(planned, metric, Arrays.copyOfRange(keys, from, to), run, ids);
        }
      }
      long length = run.finish();
      if (length > 0) {
        runLengths.add(length);
      }
    }
    Segment.finish(file, tier, planned.window(), runLengths, ids);
    return !ids.isEmpty();
  }

  private long[] sortedKeys(RoaringBitmap ids) {
    catalog.checkDefines(ids);
    long[] keys = new long[ids.getCardinality()];
    int count = 0;
    for (IntIterator each = ids.getIntIterator(); each.hasNext(); ) {
      int id = each.next();
      int metric = catalog.metricOf(id).id();
      if (metric != id) {
        keys[count++] = Table.key(metric, id);
      }
    }
    Arrays.sort(keys, 0, count);
    return count == keys.length ? keys : Arrays.copyOf(keys, count);
  }

  /** The total goes first, since the shares of the series are taken at its peaks. */
  private void writeMetric(
      Segment.Ref ref, MetricName metric, long[] keys, RunWriter run, RoaringBitmap ids)
      throws IOException {
    long from = ref.startSecond();
    long to = Math.min(ref.endSecond(), Snapshot.END_OF_TIME_SECOND);
    PeakSeconds peaks = PeakSeconds.NONE;
    if (metric.kind() != Kind.GAUGE && keys.length > 1) {
      Table total =
          source.rows(ref.tier(), SeriesColumn.whole(metric.id(), metric.kind()), from, to, peaks);
      peaks = PeakSeconds.of(ref.tier(), total);
      append(Table.key(metric.id(), metric.id()), total, run, ids);
    }
    for (long key : keys) {
      SeriesColumn series = SeriesColumn.one(metric.id(), metric.kind(), Table.seriesOf(key));
      append(key, source.rows(ref.tier(), series, from, to, peaks), run, ids);
    }
  }

  private void append(long key, Table rows, RunWriter run, RoaringBitmap ids) throws IOException {
    if (!rows.isEmpty()) {
      run.append(key, rows.shape() == Shape.LEVELS ? Levels.smallestForm(rows, scratch) : rows);
      ids.add(Table.seriesOf(key));
    }
    pulse.run();
  }
}
