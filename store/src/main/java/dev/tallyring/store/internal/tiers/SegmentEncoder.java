package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.catalog.MetricName;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.io.Sink;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.RunWriter;
import dev.tallyring.store.internal.run.SeriesGroups;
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
    /** For each group, the rows of a whole window, valid until the next call. */
    Table[] rows(Tier tier, SeriesGroups groups, long fromSecond, long toSecond, PeakSeconds peaks);

    /** The roll-ups that a metric has in a window, if some of its seconds are gone there. */
    List<RollUps> irreplaceable(Tier tier, int metric, long fromSecond, long toSecond);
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
    RollUpDirectory rollUps = new RollUpDirectory();
    long end = Math.min(planned.endSecond(), Snapshot.END_OF_TIME_SECOND);
    List<Long> runLengths = new ArrayList<>();
    file.append(FileType.SEGMENT.header());
    for (Shape shape : List.of(Shape.of(Kind.COUNTER, tier), Shape.SAMPLES)) {
      RunWriter run = new RunWriter(shape, tier, file);
      var target = new MetricEncoder.Target(source, tier, planned.startSecond(), end, run, pulse);
      for (int from = 0, to; from < keys.length; from = to) {
        MetricName metric = catalog.metricOf(Table.metricOf(keys[from]));
        to = -Arrays.binarySearch(keys, Table.key(metric.id() + 1, 0)) - 1;
        if (Shape.of(metric.kind(), tier) == shape) {
          MetricEncoder encoder = new MetricEncoder(target, metric, scratch);
          boolean hasTotal = encoder.writeTotal(to - from);
          RoaringBitmap written =
              encoder.writeSeries(
                  Arrays.stream(keys, from, to).mapToInt(Table::seriesOf).toArray());
          ids.or(written);
          if (hasTotal) {
            ids.add(metric.id());
            rollUps.put(metric.id(), encoder.writeRollUps(catalog, written));
          }
        }
      }
      long length = run.finish();
      if (length > 0) {
        runLengths.add(length);
      }
    }
    Segment.finish(file, tier, planned.window(), runLengths, ids, rollUps);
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
}
