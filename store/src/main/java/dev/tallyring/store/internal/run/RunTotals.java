package dev.tallyring.store.internal.run;

import dev.tallyring.store.Detail;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Sum;
import dev.tallyring.store.internal.table.Table;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The totals of the wide metrics in one run of a journal, once a question has added them up.
 * Thread-safe.
 *
 * <p>Segments store totals, and journals do not, so that a host which asks nothing pays nothing. A
 * question reads the journal's seconds once for each tier that it visits, and a dashboard asks
 * again and again. With these, a flush of 1,000 series is decoded once, and is one row from then
 * on.
 */
final class RunTotals {
  /** A flush is a second or two. More is a backfill, whose total is not worth its heap. */
  private static final int MAX_ROWS = 64;

  private record Total(long fromSecond, long toSecond, Table rows) {}

  private final Map<Integer, Total> byMetric = new ConcurrentHashMap<>(0);

  /**
   * The seconds of all series of a metric added up, without histograms, for at least a range. Null
   * if the metric has too few rows for that to pay. Do not change it.
   */
  @Nullable Table of(
      SortedRun run,
      SeriesColumn whole,
      long from,
      long to,
      Function<SortedRun, RunCursor> cursors) {
    Total known = byMetric.get(whole.metric());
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
      byMetric.put(whole.metric(), new Total(from, to, rows.copy()));
    }
    return rows;
  }
}
