package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.run.Merger;
import dev.tallyring.store.internal.run.RunCursor;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Sum;
import dev.tallyring.store.internal.table.Table;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@link Layers}. It keeps decoded blocks and buffers between reads, so is for one thread.
 */
public final class LayerReader {
  /** Enough for all runs of writes, and the segments under one window of each tier. */
  private static final int MAX_CURSORS = 2 * Merger.FAN_IN + 32;

  /** Late writes are downsampled in pieces of this length, which bounds memory. */
  private static final int PIECE_SECONDS = 86_400;

  private final Layers layers;
  private final ByteReader bytes = new ByteReader();
  private final IdentityHashMap<SortedRun, @Nullable RunCursor> cursors = new IdentityHashMap<>();
  private final int shapes = Shape.values().length;
  private final @Nullable RunCursor[] passing = new RunCursor[shapes];
  private final @Nullable Sum[] sums = new Sum[Tier.values().length * shapes];
  private final @Nullable WriteRuns[] writes = new WriteRuns[sums.length];

  public LayerReader(Layers layers) {
    this.layers = layers;
  }

  /** As the other {@code read}, without shares. */
  public Table read(Tier tier, SeriesColumn column, long fromSecond, long toSecond) {
    return read(tier, column, fromSecond, toSecond, PeakSeconds.NONE);
  }

  /**
   * The rows of a range of whole buckets, valid until the next read.
   *
   * @param peaks where the rows' shares are to be taken
   */
  public Table read(
      Tier tier, SeriesColumn column, long fromSecond, long toSecond, PeakSeconds peaks) {
    Sum sum = sum(tier, column).reset(fromSecond, toSecond, peaks);
    Layers.Pending pending = layers.pending(tier);
    for (long at = fromSecond, end; at < toSecond; at = end) {
      if (pending.derived().contains(at)) {
        end = pending.derived().nextOut(at, pieceEnd(at, tier.finer().segmentSeconds(), toSecond));
        sum.addFiner(read(tier.finer(), column, at, end, peaks));
      } else {
        end = pending.derived().nextIn(at, toSecond);
        addStored(sum, tier, column, at, end, null);
      }
    }
    addOwnWrites(sum, tier, column, fromSecond, toSecond);
    for (long at = pending.late().nextIn(fromSecond, toSecond); at < toSecond; ) {
      long end = pending.late().nextOut(at, pieceEnd(at, PIECE_SECONDS, toSecond));
      addLate(sum, tier, column, at, end, peaks);
      at = pending.late().nextIn(end, toSecond);
    }
    return sum.finish();
  }

  /** Adds the seconds of a counter or span to {@code into}, which starts at {@code fromSecond}. */
  public void addSeconds(SeriesColumn column, long fromSecond, long toSecond, long[] into) {
    Sum sum = sum(Tier.SECOND, column).reset(fromSecond, toSecond, PeakSeconds.NONE);
    addStored(sum, Tier.SECOND, column, fromSecond, toSecond, into);
    addOwnWrites(sum, Tier.SECOND, column, fromSecond, toSecond);
    Levels.addTo(sum.finish(), fromSecond, into);
  }

  private static long pieceEnd(long second, int pieceSeconds, long limit) {
    return Math.min(limit, (second / pieceSeconds + 1) * pieceSeconds);
  }

  /** Adds the stored rows. If there is an array for {@code seconds}, some may go there instead. */
  private void addStored(
      Sum sum, Tier tier, SeriesColumn column, long from, long to, long @Nullable [] seconds) {
    for (Segment segment : layers.rings().segments(tier, from, to)) {
      SortedRun run = segment.run(Shape.of(column.kind(), tier));
      if (run == null
          || !run.overlaps(from, to)
          || (column.first() == column.last() && !segment.ids().contains(column.first()))) {
        continue;
      }
      // A segment has no total for gauges, nor for a metric with one series in it.
      boolean hasTotal = column.isWhole() && segment.ids().contains(column.metric());
      SeriesColumn stored = hasTotal ? column.total() : column;
      if (seconds == null) {
        segmentCursor(run).addTo(sum, stored, from, to);
      } else {
        segmentCursor(run).addSeconds(sum, stored, from, to, seconds);
      }
    }
  }

  private void addOwnWrites(Sum sum, Tier tier, SeriesColumn column, long from, long to) {
    HourSet own = layers.pending(tier).own();
    for (long at = own.nextIn(from, to); at < to; ) {
      long end = own.nextOut(at, to);
      addWrites(sum, tier, column, at, end);
      at = own.nextIn(end, to);
    }
  }

  /** Downsamples finer writes tier by tier, so that those of different seconds join exactly. */
  private void addLate(
      Sum sum, Tier tier, SeriesColumn column, long from, long to, PeakSeconds peaks) {
    Table rolledUp = null;
    for (Tier finer : Tier.values()) {
      if (finer.compareTo(tier) < 0 && !writes(finer, column).runs().isEmpty()) {
        Sum step = sum(finer, column).reset(from, to, peaks);
        addWrites(step, finer, column, from, to);
        if (rolledUp != null) {
          step.addFiner(rolledUp);
        }
        rolledUp = step.finish();
      }
    }
    if (rolledUp != null) {
      sum.addFiner(rolledUp);
    }
  }

  private void addWrites(Sum sum, Tier tier, SeriesColumn column, long from, long to) {
    // Restored summaries come with their total, since it cannot be made from them.
    boolean hasTotal = column.isWhole() && Shape.of(column.kind(), tier) == Shape.TALLIES;
    WriteRuns runs = writes(tier, column);
    int decodedBlocks = 0;
    for (SortedRun run : runs.runs()) {
      if (run.overlaps(from, to)) {
        RunCursor cursor = cursor(run);
        decodedBlocks -= cursor.decodedBlocks();
        cursor.addTo(sum, hasTotal ? column.total() : column, from, to);
        decodedBlocks += cursor.decodedBlocks();
      }
    }
    runs.charge(decodedBlocks);
  }

  /**
   * A query visits most segments once, and a buffer for each would cost as much as decoding. So
   * they share a cursor, and a segment gets its own only when the reader comes back to it.
   */
  private RunCursor segmentCursor(SortedRun run) {
    RunCursor shared = passing[run.shape().ordinal()];
    if (shared != null && shared.isIn(run)) {
      return shared;
    }
    if (cursors.containsKey(run)) {
      return cursor(run);
    }
    remember(run, null);
    if (shared == null) {
      shared = new RunCursor(run, bytes);
      passing[run.shape().ordinal()] = shared;
    }
    shared.moveTo(run);
    return shared;
  }

  private RunCursor cursor(SortedRun run) {
    RunCursor cursor = cursors.get(run);
    if (cursor == null) {
      cursor = new RunCursor(run, bytes);
      remember(run, cursor);
    }
    return cursor;
  }

  private void remember(SortedRun run, @Nullable RunCursor cursor) {
    if (cursors.size() == MAX_CURSORS) {
      cursors.clear();
    }
    cursors.put(run, cursor);
  }

  private Sum sum(Tier tier, SeriesColumn column) {
    Shape shape = Shape.of(column.kind(), tier);
    Sum sum = sums[slot(tier, shape)];
    if (sum == null) {
      sum = Sum.of(shape, tier);
      sums[slot(tier, shape)] = sum;
    }
    return sum;
  }

  private WriteRuns writes(Tier tier, SeriesColumn column) {
    Shape shape = Shape.of(column.kind(), tier);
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
