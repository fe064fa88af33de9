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
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Lays out the rows of a window as a {@link Segment}. For one thread. */
final class SegmentEncoder {
  /** Where a segment's rows come from. */
  interface Source {
    /** For each group, the rows of a whole window, valid until the next call. */
    Table[] rows(Tier tier, SeriesGroups groups, long fromSecond, long toSecond, PeakSeconds peaks);

    /** The roll-ups that a metric has in a window, if some of its seconds are gone there. */
    List<RollUps> irreplaceable(Tier tier, int metric, long fromSecond, long toSecond);

    /** As {@link OmittedMinutes#seriesToOmit}. */
    @Nullable RoaringBitmap minutesToOmit(
        MetricName metric, RoaringBitmap candidates, long fromSecond, long toSecond);
  }

  private final Catalog catalog;
  private final Source source;
  private final ColumnWriter.Helpers helpers;
  private final Runnable pulse;

  SegmentEncoder(Catalog catalog, ColumnWriter.Helpers helpers, Runnable pulse) {
    this.catalog = catalog;
    this.helpers = helpers;
    source = helpers.newSource().get();
    this.pulse = pulse;
  }

  /**
   * Writes a segment.
   *
   * @param series by metric, at least all that have rows in its area
   * @return whether any had
   */
  boolean encode(Segment.Ref planned, SortedMap<Integer, RoaringBitmap> series, Sink file)
      throws IOException {
    Tier tier = planned.tier();
    RoaringBitmap ids = new RoaringBitmap();
    RollUpDirectory rollUps = new RollUpDirectory();
    long end = Math.min(planned.endSecond(), Snapshot.END_OF_TIME_SECOND);
    List<Long> runLengths = new ArrayList<>();
    file.append(FileType.SEGMENT.header());
    for (Shape shape : List.of(Shape.of(Kind.COUNTER, tier), Shape.SAMPLES)) {
      RunWriter run = new RunWriter(shape, tier, file);
      var target = new ColumnWriter.Target(source, planned.startSecond(), end, run, pulse);
      for (Map.Entry<Integer, RoaringBitmap> candidates : series.entrySet()) {
        MetricName metric = catalog.metricOf(candidates.getKey());
        if (Shape.of(metric.kind(), tier) == shape) {
          MetricEncoder.Written written =
              new MetricEncoder(catalog, target, metric, candidates.getValue()).write(helpers);
          ids.or(written.series());
          RollUps ofMetric = written.rollUps();
          if (ofMetric != null) {
            ids.add(metric.id());
            rollUps.put(metric.id(), ofMetric);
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
}
