package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.MetricName;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SeriesGroups;
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Sum;
import dev.tallyring.store.internal.table.Table;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Takes what some series hold in a range out of every tier, and corrects their metric's total. */
public final class Eraser {
  private final RoaringBitmap series;
  private final SeriesColumn erased;
  private final RoaringBitmap others;
  private final long fromSecond;
  private final long toSecond;

  /** Erases {@code series}; {@code others} are the metric's remaining ones. */
  public Eraser(
      MetricName metric,
      RoaringBitmap series,
      RoaringBitmap others,
      long fromSecond,
      long toSecond) {
    this.series = series;
    this.erased = SeriesColumn.some(metric.id(), metric.kind(), series);
    this.others = others;
    this.fromSecond = fromSecond;
    this.toSecond = toSecond;
  }

  /**
   * Rewrites the segments concerned. Nothing is committed.
   *
   * @throws IllegalArgumentException if an edge cuts data whose seconds are gone
   */
  public Rings erase(Rings rings, SegmentWriter out) throws IOException {
    checkEdge(rings, fromSecond);
    checkEdge(rings, toSecond);
    int metric = erased.metric();
    Rings result = rings;
    TimeSet changedFiner = TimeSet.NONE;
    for (Tier tier : Tier.values()) {
      TierState state = result.state(metric);
      TimeSet stale =
          state.stale().get(tier).plus(changedFiner.buckets(tier).minus(state.finerGone(tier)));
      result = result.with(Map.of(metric, state.withStale(tier, stale)));
      Rings source = result;
      for (Segment segment : source.segments(tier)) {
        Area area = segment.area();
        if (area.times().overlaps(fromSecond, toSecond)
            && segment.ref().allMetrics().contains(metric)
            && RoaringBitmap.intersects(segment.ids(), series)) {
          result = result.replacing(tier, List.of(segment), rewrite(segment, source, out));
          changedFiner =
              changedFiner.plus(
                  area.times().within(fromSecond, toSecond).within(state.held().get(tier)));
          stale = area.metrics().contains(metric) ? stale.minus(area.times()) : stale;
        }
      }
      TimeSet held =
          state.held().get(tier).within(result.stored(metric, tier).plus(stale).windows(tier));
      result = result.with(Map.of(metric, state.withStale(tier, stale).withHeld(tier, held)));
      result = result.pruned(tier, RoaringBitmap.bitmapOf(metric));
    }
    return result;
  }

  /** The metric's id. */
  public int metric() {
    return erased.metric();
  }

  /** The other metrics keep their rows as they are stored, stale or not. */
  private List<Segment> rewrite(Segment segment, Rings rings, SegmentWriter out)
      throws IOException {
    Rings seen = rings.asSeenBy(List.of(segment));
    Layers layers =
        new Layers(
            seen,
            id -> (id == metric() ? Layers.of(seen) : Layers.stored(seen)).ofMetric(id).pending());
    return out.write(
        List.of(segment.area()), layers::storedIds, () -> new Remainder(new LayerReader(layers)));
  }

  private void checkEdge(Rings rings, long edge) {
    if (edge == Snapshot.END_OF_TIME_SECOND) {
      return;
    }
    Tier tier = new Resolutions(rings.state(metric()).gone(), TimeSet.NONE).at(edge).finest();
    long start = tier.floor(edge);
    long end = start + tier.bucketSeconds();
    Table bucket = new LayerReader(Layers.of(rings)).read(tier, erased, start, end);
    if (!bucket.isEmpty()
        && bucket.shape().firstSecond(bucket.cells(), 0) < edge
        && bucket.shape().lastSecond(bucket.cells(), 0) >= edge) {
      throw new IllegalArgumentException(
          "Nothing was deleted: "
              + Instant.ofEpochSecond(edge)
              + " cuts data that is now kept only by the "
              + tier
              + ". Use "
              + Instant.ofEpochSecond(start)
              + " or "
              + Instant.ofEpochSecond(end)
              + " instead.");
    }
  }

  /** The rows that are left. */
  private final class Remainder implements SegmentEncoder.Source {
    private final LayerReader reader;

    Remainder(LayerReader reader) {
      this.reader = reader;
    }

    @Override
    public Table[] rows(Tier tier, SeriesGroups groups, long from, long to, PeakSeconds peaks) {
      Table[] rows = reader.rows(tier, groups, from, to, peaks);
      if (groups.metric() == erased.metric()) {
        Arrays.setAll(rows, group -> rows[group].copy());
        Arrays.setAll(
            rows, group -> erase(reader, tier, groups.column(group), rows[group], from, to));
      }
      return rows;
    }

    @Override
    public @Nullable RoaringBitmap minutesToOmit(
        MetricName metric, RoaringBitmap candidates, long from, long to) {
      return reader.minutesToOmit(metric, candidates, from, to);
    }

    @Override
    public List<RollUps> irreplaceable(Tier tier, int metric, long from, long to) {
      return reader.irreplaceable(tier, metric, from, to);
    }
  }

  /** A series loses its rows in the range, and a sum of several gets those of the others there. */
  private Table erase(
      LayerReader reader, Tier tier, SeriesColumn column, Table rows, long from, long to) {
    SeriesColumn hit = column.among(series);
    if (hit.first() > hit.last()) {
      return rows;
    }
    SeriesColumn spared = column.among(others);

    Sum result = Sum.of(rows.shape(), tier).reset(from, to, PeakSeconds.NONE);
    if (rows.shape() == Shape.LEVELS) {
      result.add(rows, 0, rows.end(), from, fromSecond);
      result.add(rows, 0, rows.end(), toSecond, to);
      if (column.isSeveral()) {
        Table rest = reader.read(tier, spared, from, to);
        result.add(rest, 0, rest.end(), fromSecond, toSecond);
      }
      return result.finish();
    }
    // Where the buckets were derived from a finer tier, the erased rows are gone already.
    Set<Long> emptied =
        bucketsInRange(column.isSeveral() ? reader.read(tier, hit, from, to) : rows);
    addBuckets(result, rows, start -> !emptied.contains(start));
    if (column.isSeveral()) {
      addBuckets(result, reader.read(tier, spared, from, to), emptied::contains);
    }
    return result.finish();
  }

  /** The edges cut no bucket's data, so its first second decides for all of it. */
  private Set<Long> bucketsInRange(Table rows) {
    Set<Long> starts = new HashSet<>();
    for (int at = 0; at < rows.end(); at += rows.width()) {
      long first = rows.shape().firstSecond(rows.cells(), at);
      if (first >= fromSecond && first < toSecond) {
        starts.add(rows.cells()[at + Table.START]);
      }
    }
    return starts;
  }

  private static void addBuckets(Sum sum, Table rows, Predicate<Long> wantedStart) {
    for (int at = 0; at < rows.end(); at += rows.width()) {
      if (wantedStart.test(rows.cells()[at + Table.START])) {
        sum.add(rows, at, at + rows.width(), 0, Long.MAX_VALUE);
      }
    }
  }
}
