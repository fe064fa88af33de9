package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Detail;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.MetricName;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.RunCursor;
import dev.tallyring.store.internal.run.RunTotals;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SeriesGroups;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Sum;
import dev.tallyring.store.internal.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Reads {@link Layers}: for each of some groups of series, the sum of its stored rows, of what is
 * still to be downsampled, and of fresh writes. All groups go through the layers together, so a
 * block is decoded once for all of them.
 *
 * <p>It keeps decoded blocks and buffers between reads, so is for one thread. The rows that a read
 * returns are valid until the next.
 */
public final class LayerReader implements SegmentEncoder.Source {
  /** Late writes are downsampled in pieces of this length, which bounds memory. */
  private static final int PIECE_SECONDS = 86_400;

  /** About how much heap the finer rows of all groups may take while they are downsampled. */
  private static final long FINER_BYTES = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

  /** From this many groups on, their sums outgrow the processor's cache, and leaner ones pay. */
  private static final int MANY_GROUPS = 128;

  /** A number for each bucket and group is little only in a short range. */
  private static final long MAX_AMOUNT_BUCKETS = 64;

  /**
   * What a read asks of each tier that it visits.
   *
   * @param peaks where the rows' shares are to be taken
   * @param resummed hours to sum up from their seconds, whatever is stored
   */
  private record Request(SeriesGroups groups, Detail detail, PeakSeconds peaks, TimeSet resummed) {
    Request of(SeriesGroups fewer) {
      return new Request(fewer, detail, peaks, resummed);
    }
  }

  private final Layers layers;
  private final IntFunction<TimeSet> leavingSeconds;
  private final RunCursors cursors = new RunCursors();
  private final int shapes = Shape.values().length;
  private final @Nullable GroupSums[] sums = new GroupSums[Tier.values().length * shapes];
  private final @Nullable GroupSums[] amounts = new GroupSums[sums.length];
  private final @Nullable WriteRuns[] writes = new WriteRuns[sums.length];

  private @Nullable GroupSums piled;
  private @Nullable MetricLayers lastMetric;

  public LayerReader(Layers layers) {
    this(layers, metric -> TimeSet.NONE);
  }

  /** A source of segments for a commit in which some seconds expire, by the metric's id. */
  LayerReader(Layers layers, IntFunction<TimeSet> leavingSeconds) {
    this.layers = layers;
    this.leavingSeconds = leavingSeconds;
  }

  /** All that one column has in a range of whole buckets. */
  public Table read(Tier tier, SeriesColumn column, long fromSecond, long toSecond) {
    return read(tier, column, fromSecond, toSecond, PeakSeconds.NONE);
  }

  /** As the other {@code read} of a column, with its shares taken at {@code peaks}. */
  public Table read(
      Tier tier, SeriesColumn column, long fromSecond, long toSecond, PeakSeconds peaks) {
    return rows(tier, SeriesGroups.of(column), fromSecond, toSecond, peaks)[0];
  }

  @Override
  public Table[] rows(
      Tier tier, SeriesGroups groups, long fromSecond, long toSecond, PeakSeconds peaks) {
    Request request = new Request(groups, Detail.HISTOGRAMS, peaks, TimeSet.NONE);
    return read(tier, request, fromSecond, toSecond);
  }

  /** The rows of each group in a range of whole buckets. */
  public Table[] read(
      Tier tier, SeriesGroups groups, long fromSecond, long toSecond, Detail detail) {
    Request stored = new Request(groups, detail, PeakSeconds.NONE, TimeSet.NONE);
    Table[] rows = read(tier, stored, fromSecond, toSecond);
    if (detail != Detail.EXACT_PEAKS) {
      return rows;
    }
    TimeSet resummed = blurredHours(tier, rows).minus(layersOf(groups.metric()).withoutSeconds());
    Request exact = new Request(groups, detail, PeakSeconds.NONE, resummed);
    return resummed.isEmpty() ? rows : read(tier, exact, fromSecond, toSecond);
  }

  private static TimeSet blurredHours(Tier tier, Table[] groups) {
    RoaringBitmap hours = new RoaringBitmap();
    for (Table rows : groups) {
      for (int at = 0; !rows.shape().addsUpExactly() && at < rows.end(); at += rows.width()) {
        if (!rows.shape().isExact(rows.cells(), at)) {
          hours.add((int) (rows.cells()[at + Table.START] / Tier.HOUR.bucketSeconds()));
        }
      }
    }
    return TimeSet.ofHours(hours).buckets(tier);
  }

  private Table[] read(Tier tier, Request request, long fromSecond, long toSecond) {
    return addUp(tier, request, fromSecond, toSecond).finish();
  }

  private GroupSums addUp(Tier tier, Request request, long fromSecond, long toSecond) {
    return addUp(reset(tier, request, fromSecond, toSecond), tier, request, fromSecond, toSecond);
  }

  private GroupSums addUp(
      GroupSums sum, Tier tier, Request request, long fromSecond, long toSecond) {
    MetricLayers metric = layersOf(request.groups().metric());
    MetricLayers.Pending pending = metric.pending(tier);
    TimeSet derived = metric.derived(tier, request.resummed());
    for (long at = fromSecond, end; at < toSecond; at = end) {
      if (derived.contains(at)) {
        boolean omitted = tier == Tier.HOUR && areMinutesOmitted(request.groups(), at);
        MetricLayers.Derivation from =
            metric.derive(tier, request.groups().kind(), request.resummed(), at, omitted);
        end = derived.nextOut(at, Math.min(from.toSecond(), toSecond));
        end = Math.min(end, at + longestPiece(tier, from.tier(), request.groups()));
        addFiner(sum, from.tier(), request, at, end);
      } else {
        end = derived.nextIn(at, toSecond);
        addStored(sum, tier, request, at, end);
      }
    }
    addOwnWrites(sum, tier, request, fromSecond, toSecond);
    for (long at = pending.late().nextIn(fromSecond, toSecond); at < toSecond; ) {
      long end = pending.late().nextOut(at, pieceEnd(at, PIECE_SECONDS, toSecond));
      addLate(sum, tier, request, at, end);
      at = pending.late().nextIn(end, toSecond);
    }
    return sum;
  }

  /**
   * How many seconds of a finer tier's summaries fit the heap, in whole buckets of {@code tier}.
   */
  private static long longestPiece(Tier tier, Tier finer, SeriesGroups groups) {
    long buckets = FINER_BYTES / rowBytes(groups, finer) / groups.size();
    return finer == Tier.SECOND
        ? Snapshot.END_OF_TIME_SECOND
        : tier.ceil(1 + buckets * finer.bucketSeconds());
  }

  /**
   * Downsamples a range of a finer tier. Where that has too many rows for the heap, it takes some
   * groups at a time: their series then mostly have blocks of their own, so that costs little.
   */
  private void addFiner(GroupSums sum, Tier finer, Request request, long from, long to) {
    SeriesGroups groups = request.groups();
    long rows = groups.size() * ((to - from) / finer.bucketSeconds());
    long fitting = FINER_BYTES / rowBytes(groups, finer);
    if (groups.size() >= MANY_GROUPS
        && Shape.of(groups.kind(), finer) == Shape.LEVELS
        && to - from <= Tier.HOUR.bucketSeconds()
        && groups.hasSums()
        && secondRowsAtMost(groups, from, to) <= fitting) {
      piled = piled == null ? new GroupSums(Sum.piled()) : piled;
      sum.addFiner(
          0, addUp(piled.reset(groups, from, to, request.peaks()), finer, request, from, to));
      return;
    }
    if (rows > fitting && finer == Tier.SECOND && groups.size() > 1) {
      rows = Math.min(rows, secondRowsAtMost(groups, from, to));
    }
    int atOnce = (int) Math.max(1, groups.size() * fitting / Math.max(rows, fitting));
    for (int first = 0; first < groups.size(); first += atOnce) {
      SeriesGroups some = groups.part(first, Math.min(groups.size(), first + atOnce));
      sum.addFiner(first, addUp(finer, request.of(some), from, to));
    }
  }

  private static long rowBytes(SeriesGroups groups, Tier tier) {
    return (long) Shape.of(groups.kind(), tier).width() * Long.BYTES;
  }

  private long secondRowsAtMost(SeriesGroups groups, long from, long to) {
    long rows = 0;
    for (Ring.Slice slice : layersOf(groups.metric()).slices(Tier.SECOND, from, to)) {
      SortedRun run = slice.segment().run(Shape.of(groups.kind(), Tier.SECOND));
      rows += run == null ? 0 : run.rowsAtMost(groups.metric());
    }
    for (SortedRun run : writes(Tier.SECOND, groups.kind()).runs()) {
      rows += run.overlaps(from, to) ? run.rowsAtMost(groups.metric()) : 0;
    }
    return rows;
  }

  private boolean areMinutesOmitted(SeriesGroups groups, long hour) {
    long end = hour + Tier.HOUR.bucketSeconds();
    for (Ring.Slice slice : layersOf(groups.metric()).slices(Tier.MINUTE, hour, end)) {
      if (omits(slice.segment(), groups)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a segment has left out rows that the groups need. */
  private static boolean omits(Segment segment, SeriesGroups groups) {
    return !groups.union().isWhole()
        && OmittedMinutes.in(segment, groups.metric())
        && !GroupSums.areRolledUp(groups, segment);
  }

  /** Adds the seconds of a counter or span to {@code into}, which starts at {@code intoSecond}. */
  public void addSeconds(
      SeriesGroups one, long fromSecond, long toSecond, long[] into, long intoSecond) {
    Request request = new Request(one, Detail.SUMS, PeakSeconds.NONE, TimeSet.NONE);
    GroupSums sum = reset(Tier.SECOND, request, fromSecond, toSecond).bypassingTo(into, intoSecond);
    addStored(sum, Tier.SECOND, request, fromSecond, toSecond);
    addOwnWrites(sum, Tier.SECOND, request, fromSecond, toSecond);
    Levels.addTo(sum.finish()[0], intoSecond, into);
  }

  @Override
  public List<RollUps> irreplaceable(Tier tier, int metric, long fromSecond, long toSecond) {
    List<RollUps> found = new ArrayList<>();
    if (tier != Tier.SECOND && layersOf(metric).withoutSeconds().overlaps(fromSecond, toSecond)) {
      for (Ring.Slice slice : layersOf(metric).slices(tier, fromSecond, toSecond)) {
        RollUps rollUps = slice.segment().rollUps(metric);
        if (rollUps != null) {
          found.add(rollUps);
        }
      }
    }
    RollUps restored = tier == Tier.SECOND ? null : layers.restoredRollUps(metric);
    if (restored != null) {
      found.add(restored);
    }
    return found;
  }

  @Override
  public @Nullable RoaringBitmap minutesToOmit(
      MetricName metric, RoaringBitmap candidates, long from, long to) {
    return leavingSeconds.apply(metric.id()).overlaps(from, to)
        ? null
        : OmittedMinutes.seriesToOmit(layersOf(metric.id()), metric, candidates, from, to);
  }

  private MetricLayers layersOf(int metric) {
    if (lastMetric == null || lastMetric.metric() != metric) {
      lastMetric = layers.ofMetric(metric);
    }
    return lastMetric;
  }

  private static long pieceEnd(long second, int pieceSeconds, long limit) {
    return Math.min(limit, (second / pieceSeconds + 1) * pieceSeconds);
  }

  private void addStored(GroupSums sum, Tier tier, Request request, long from, long to) {
    SeriesColumn all = request.groups().union();
    for (Ring.Slice slice : layersOf(all.metric()).slices(tier, from, to)) {
      Segment segment = slice.segment();
      SortedRun run = segment.run(Shape.of(all.kind(), tier));
      if (run == null
          || !run.overlaps(slice.fromSecond(), slice.toSecond())
          || !(all.isSeveral() || segment.ids().contains(all.first()))) {
        continue;
      }
      if (omits(segment, request.groups())) {
        for (long at = slice.fromSecond(), end; at < slice.toSecond(); at = end) {
          end = pieceEnd(at, Tier.SECOND.segmentSeconds(), slice.toSecond());
          addFiner(sum, Tier.SECOND, request, at, end);
        }
      } else {
        RunCursor cursor = cursors.ofSegment(run).decoding(request.detail());
        sum.addStored(cursor, segment, slice.fromSecond(), slice.toSecond());
      }
    }
  }

  /**
   * The rows of one series, total or roll-up in a segment.
   *
   * @param key tells them from all other rows of the segment
   */
  public record Stored(Segment segment, long key) {}

  /** The stored rows that are all that a read of a range would give; or else null. */
  public @Nullable Stored soleSource(Tier tier, SeriesColumn column, long from, long to) {
    MetricLayers metric = layersOf(column.metric());
    MetricLayers.Pending pending = metric.pending(tier);
    if (pending.derived().overlaps(from, to)
        || pending.own().overlaps(from, to)
        || pending.late().overlaps(from, to)) {
      return null;
    }
    List<Ring.Slice> slices = metric.slices(tier, from, to);
    if (slices.size() != 1 || slices.get(0).fromSecond() > from || slices.get(0).toSecond() < to) {
      return null;
    }
    Segment segment = slices.get(0).segment();
    if (column.isWhole()) {
      return new Stored(segment, Table.key(column.metric(), column.metric()));
    }
    if (column.first() == column.last()) {
      return OmittedMinutes.in(segment, column.metric())
          ? null
          : new Stored(segment, Table.key(column.metric(), column.first()));
    }
    RollUps rollUps = segment.rollUps(column.metric());
    RoaringBitmap ids = rollUps == null ? null : rollUps.standInsFor(column, segment.ids());
    return ids != null && ids.getCardinality() == 1
        ? new Stored(segment, Table.key(column.metric(), ids.first()))
        : null;
  }

  /** The summaries that one segment has of a column, whether they still count or not. */
  public Table readStored(Segment segment, SeriesColumn column, long from, long to) {
    Tier tier = segment.ref().tier();
    Request request =
        new Request(SeriesGroups.of(column), Detail.SUMMARIES, PeakSeconds.NONE, TimeSet.NONE);
    GroupSums sum = reset(tier, request, from, to);
    SortedRun run = segment.run(Shape.of(column.kind(), tier));
    if (run != null) {
      sum.addStored(cursors.ofSegment(run).decoding(request.detail()), segment, from, to);
    }
    return sum.finish()[0];
  }

  private void addOwnWrites(GroupSums sum, Tier tier, Request request, long from, long to) {
    TimeSet own = layersOf(request.groups().metric()).pending(tier).own();
    for (long at = own.nextIn(from, to); at < to; ) {
      long end = own.nextOut(at, to);
      addWrites(sum, tier, request, at, end);
      at = own.nextIn(end, to);
    }
  }

  /** Downsamples finer writes tier by tier, so that those of different seconds join exactly. */
  private void addLate(GroupSums sum, Tier tier, Request request, long from, long to) {
    GroupSums downsampled = null;
    for (Tier finer : Tier.values()) {
      if (finer.compareTo(tier) < 0 && !writes(finer, request.groups().kind()).runs().isEmpty()) {
        GroupSums step = reset(finer, request, from, to);
        addWrites(step, finer, request, from, to);
        if (downsampled != null) {
          step.addFiner(0, downsampled);
        }
        downsampled = step;
      }
    }
    if (downsampled != null) {
      sum.addFiner(0, downsampled);
    }
  }

  private void addWrites(GroupSums sum, Tier tier, Request request, long from, long to) {
    SeriesGroups groups = request.groups();
    WriteRuns runs = writes(tier, groups.kind());
    boolean restored = !Shape.of(groups.kind(), tier).addsUpExactly();
    if (restored && groups.hasSums()) {
      RollUps rollUps = layers.restoredRollUps(groups.metric());
      for (int group = 0; group < groups.size(); group++) {
        sum.add(
            group,
            RestoredSummaries.of(
                groups.column(group),
                rollUps,
                column -> readWrites(tier, column, request.peaks(), from, to)));
      }
      return;
    }
    int decodedBlocks = 0;
    boolean byTotals =
        tier == Tier.SECOND && groups.union().isWhole() && request.detail() != Detail.HISTOGRAMS;
    for (SortedRun run : runs.runs()) {
      if (!run.overlaps(from, to)) {
        continue;
      }
      Table total =
          byTotals ? RunTotals.of(run, groups.union(), from, to, cursors::ofSegment) : null;
      if (total != null) {
        sum.add(0, total, from, to);
      } else {
        RunCursor cursor = cursors.of(run).decoding(request.detail());
        decodedBlocks -= cursor.decodedBlocks();
        sum.addSeries(cursor, from, to);
        decodedBlocks += cursor.decodedBlocks();
      }
    }
    runs.charge(decodedBlocks);
  }

  private Table readWrites(Tier tier, SeriesColumn column, PeakSeconds peaks, long from, long to) {
    Sum sum = Sum.of(Shape.of(column.kind(), tier), tier).reset(from, to, peaks);
    for (SortedRun run : writes(tier, column.kind()).runs()) {
      if (run.overlaps(from, to)) {
        cursors.of(run).decoding(Detail.SUMMARIES).addTo(sum, column, from, to);
      }
    }
    return sum.finish();
  }

  private GroupSums reset(Tier tier, Request request, long fromSecond, long toSecond) {
    Shape shape = Shape.of(request.groups().kind(), tier);
    boolean ofAmounts =
        request.detail() == Detail.SUMS
            && shape == Shape.TALLIES
            && request.groups().size() >= MANY_GROUPS
            && toSecond - fromSecond <= MAX_AMOUNT_BUCKETS * tier.bucketSeconds();
    @Nullable GroupSums[] kept = ofAmounts ? amounts : sums;
    GroupSums sum = kept[slot(tier, shape)];
    if (sum == null) {
      sum = new GroupSums(ofAmounts ? Sum.ofAmounts(tier) : Sum.of(shape, tier));
      kept[slot(tier, shape)] = sum;
    }
    return sum.reset(request.groups(), fromSecond, toSecond, request.peaks());
  }

  private WriteRuns writes(Tier tier, Kind kind) {
    Shape shape = Shape.of(kind, tier);
    WriteRuns runs = writes[slot(tier, shape)];
    if (runs == null) {
      runs = new WriteRuns(layers.writes(), tier, shape);
      writes[slot(tier, shape)] = runs;
    }
    return runs;
  }

  private int slot(Tier tier, Shape shape) {
    return tier.ordinal() * shapes + shape.ordinal();
  }
}
