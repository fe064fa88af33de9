package dev.tallyring.store.internal.run;

import dev.tallyring.store.Detail;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.SampleBins;
import dev.tallyring.store.internal.table.Sum;
import dev.tallyring.store.internal.table.Table;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The totals of the wide metrics in one run of a journal, without histograms. Thread-safe.
 *
 * <p>A question reads the journal's seconds once for each tier that it visits, and a dashboard asks
 * again and again. With these, a flush of 1,000 series is decoded once, and is one row from then
 * on. A large frame carries them, so that a short process need not decode it at all.
 */
public final class RunTotals {
  /** A flush is a second or two. More is a backfill, whose total is not worth its heap. */
  private static final int MAX_ROWS = 64;

  private record Total(long fromSecond, long toSecond, Table rows) {}

  private final Map<Integer, Total> byMetric = new ConcurrentHashMap<>(0);

  RunTotals() {}

  /**
   * The seconds of all series of a metric added up, for at least a range. Null if the metric has
   * too few rows for that to pay. Do not change it.
   */
  public static @Nullable Table of(
      SortedRun run,
      SeriesColumn whole,
      long fromSecond,
      long toSecond,
      Function<SortedRun, RunCursor> cursors) {
    long from = Math.max(fromSecond, run.startSecond());
    long to = Math.min(toSecond, run.endSecond());
    Total known = run.totals().byMetric.get(whole.metric());
    if (known != null && known.fromSecond <= from && known.toSecond >= to) {
      return known.rows;
    }
    if (run.rowsAtMost(whole.metric()) <= Block.rowsFor(run.tier())) {
      return null;
    }
    Sum sum = Sum.of(run.shape(), run.tier()).reset(from, to, PeakSeconds.NONE);
    cursors.apply(run).decoding(Detail.SUMMARIES).addTo(sum, whole, from, to);
    Table rows = sum.finish();
    if (rows.rows() <= MAX_ROWS) {
      run.totals().byMetric.put(whole.metric(), new Total(from, to, rows.copy()));
    }
    return rows;
  }

  /** A metric's total in all of {@code run}, as a run of its own; null if it is not worth one. */
  public static @Nullable SortedRun toRun(SortedRun run, SeriesColumn whole) throws IOException {
    Table total = of(run, whole, 0, Long.MAX_VALUE, same -> new RunCursor(same, new ByteReader()));
    if (total == null || total.isEmpty() || total.rows() > MAX_ROWS) {
      return null;
    }
    Table rows = total.copy();
    SampleBins.dropUnless(metric -> false, rows);
    Spill heap = Spill.onHeap();
    RunWriter writer = new RunWriter(run.shape(), run.tier(), heap);
    writer.append(Table.key(whole.metric(), RollUps.FIRST_ID), rows);
    return heap.lastRun(writer.finish());
  }

  /** Gives {@code run} a total that {@link #toRun} made, unless that is of another shape. */
  public static void restore(SortedRun run, SortedRun total) {
    if (total.shape() == run.shape() && total.tier() == run.tier() && total.blocks() == 1) {
      total.forEachBlock(
          Detail.SUMMARIES,
          rows ->
              run.totals().byMetric.put(total.lastMetric(0), new Total(0, Long.MAX_VALUE, rows)));
    }
  }
}
