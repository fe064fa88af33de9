package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.DamageException;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.MetricName;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.table.Shape;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Spares a sparse metric its series' minutes for as long as it has their seconds.
 *
 * <p>A series with a few events an hour has as many busy minutes as busy seconds. Its minutes would
 * take as much room again, and be no quicker to read. So a minute segment may hold only the
 * metric's total and roll-ups, and a read of anything else sums up the seconds.
 *
 * <p>That is right while the seconds are there, and they go in two ways. Before they expire, the
 * {@link Sealer} makes these minutes stale, and so writes them in full. If they are damaged, the
 * {@link Salvage} gives these minutes up too, and the hours answer.
 *
 * <p>Example: 30,000 series have 7 million events in two days. Their seconds take 12 MB, and their
 * minutes 0.1 MB in place of 17.
 */
final class OmittedMinutes {
  /** With fewer series there is little to save. */
  private static final int MIN_SERIES = 256;

  /** A metric is sparse if its series have at most one row of seconds in this many minutes. */
  private static final int MINUTES_PER_ROW = 2;

  private OmittedMinutes() {}

  /**
   * The series that have rows in a range if their minutes may be left out there, or else null.
   *
   * @param candidates at least those series
   */
  static @Nullable RoaringBitmap seriesToOmit(
      MetricLayers layers, MetricName metric, RoaringBitmap candidates, long from, long to) {
    if (candidates.getCardinality() < MIN_SERIES
        || layers.withoutSeconds().overlaps(from, to)
        || layers.pending(Tier.SECOND).all().overlaps(from, to)) {
      return null;
    }
    RoaringBitmap series = new RoaringBitmap();
    long rows = 0;
    for (Ring.Slice slice : layers.slices(Tier.SECOND, from, to)) {
      Segment seconds = slice.segment();
      if (seconds.area().startSecond() < from || seconds.area().endSecond() > to) {
        // Its series may have no rows in the range.
        return null;
      }
      SortedRun run = seconds.run(Shape.of(metric.kind(), Tier.SECOND));
      rows += run == null ? 0 : run.rowsAtMost(metric.id());
      series.or(seconds.ids());
    }
    series.and(candidates);
    long count = series.getCardinality();
    long minutes = (to - from) / Tier.MINUTE.bucketSeconds();
    return count >= MIN_SERIES && rows * MINUTES_PER_ROW <= count * minutes ? series : null;
  }

  /** Whether a segment has left out the rows of a metric's series. */
  static boolean in(Segment segment, int metric) {
    RollUps rollUps = segment.ref().tier() == Tier.MINUTE ? segment.rollUps(metric) : null;
    return rollUps != null && rollUps.seriesOmitted();
  }

  /** Those of some times at which a metric's minutes need its seconds, or may for all one knows. */
  static TimeSet within(TimeSet times, Rings rings, int metric) {
    TimeSet.Builder omitted = new TimeSet.Builder();
    for (int range = 0; range < times.ranges(); range++) {
      for (Ring.Slice slice :
          rings.slices(metric, Tier.MINUTE, times.start(range), times.end(range))) {
        if (mayBeIn(slice.segment(), metric)) {
          omitted.add(slice.fromSecond(), slice.toSecond());
        }
      }
    }
    return omitted.build();
  }

  private static boolean mayBeIn(Segment segment, int metric) {
    try {
      return in(segment, metric);
    } catch (DamageException e) {
      return true;
    }
  }
}
