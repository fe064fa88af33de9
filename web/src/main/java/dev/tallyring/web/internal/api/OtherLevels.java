package dev.tallyring.web.internal.api;

import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MAX_AT;
import static dev.tallyring.query.Aggregate.MEAN;
import static dev.tallyring.query.Aggregate.MIN;
import static dev.tallyring.query.Aggregate.SUM;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.Row;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The "other" of a counter or span with very many series, found without reading any of them.
 *
 * <p>Adding up 1,992 pages second by second means reading every event. But the total is stored, so
 * the others are that less the eight top pages, which is exact and many times cheaper. Where the
 * seconds have expired, one of each column can still be subtracted: the total's peak, of which the
 * store remembers each series' share. That gives a lower bound. For one thread, and one use.
 */
final class OtherLevels {
  private final Call call;
  private final PlotGrid grid;
  private final Selection all;
  private final Selection top;
  private final long[] min;
  private final long[] max;
  private final long[] secondsSeen;
  private final boolean[] hasExpired;

  /** The grid's columns must cut no bucket. */
  OtherLevels(Call call, PlotGrid grid, Selection all, Selection top) {
    this.call = call;
    this.grid = grid;
    this.all = all;
    this.top = top;
    min = new long[grid.columns()];
    max = new long[grid.columns()];
    secondsSeen = new long[grid.columns()];
    hasExpired = new boolean[grid.columns()];
    Arrays.fill(min, Long.MAX_VALUE);
  }

  /** A row for each column, from the traces of all series and of the top groups. */
  List<Row> rows(PlotTrace total, List<PlotTrace> groups) {
    long end = Math.min(grid.toSecond(), all.metric().lastSecond() + 1);
    for (long at = Math.max(grid.fromSecond(), all.metric().firstSecond()); at < end; ) {
      call.checkDeadline();
      Resolution kept = all.resolutionAt(at);
      long to = Math.min(end, kept.endSecond());
      if (kept.finest() != Tier.SECOND) {
        Arrays.fill(hasExpired, columnOf(at), columnOf(to - 1) + 1, true);
      } else if (total.rows().get(columnOf(at)).getLong(SUM) == 0) {
        to = Math.min(to, grid.edge(columnOf(at) + 1));
      } else {
        to = Math.min(to, at + Selection.MAX_READ_BUCKETS);
        subtractSeconds(at, to);
      }
      at = to;
    }
    List<Row> rows = new ArrayList<>();
    for (int column = 0; column < grid.columns(); column++) {
      rows.add(rowOf(column, total.rows().get(column), groups));
    }
    return rows;
  }

  private void subtractSeconds(long from, long to) {
    long[] totals = new long[(int) (to - from)];
    long[] ofTop = new long[totals.length];
    all.readSeconds(from, totals.length, totals);
    top.readSeconds(from, totals.length, ofTop);
    for (int i = 0; i < totals.length; i++) {
      int column = columnOf(from + i);
      min[column] = Math.min(min[column], totals[i] - ofTop[i]);
      max[column] = Math.max(max[column], totals[i] - ofTop[i]);
      secondsSeen[column]++;
    }
  }

  private int columnOf(long second) {
    return (int) ((second - grid.fromSecond()) / grid.stepSeconds());
  }

  private Row rowOf(int column, Row total, List<PlotTrace> groups) {
    long sum = total.getLong(SUM);
    Exactness exactness = total.exactness();
    for (PlotTrace group : groups) {
      sum -= group.rows().get(column).getLong(SUM);
      exactness = exactness.and(group.rows().get(column).exactness());
    }
    long seconds = grid.edge(column + 1) - grid.edge(column);
    double mean = (double) sum / seconds;
    long highest = max[column];
    if (hasExpired[column] && sum > 0) {
      highest = Math.max(highest, Math.max((long) Math.ceil(mean), atPeakOf(total)));
      exactness = exactness.and(Exactness.SECONDS_EXPIRED);
    }
    // A second that was not seen was silent, or is not known to have been more.
    long lowest = secondsSeen[column] < seconds ? 0 : min[column];
    return new Row(
        total.group(),
        total.start(),
        total.end(),
        Map.of(MEAN, mean, MIN, lowest, MAX, highest),
        exactness);
  }

  private long atPeakOf(Row total) {
    call.checkDeadline();
    return total.exact()
        ? total.getLong(MAX) - top.knownAt(total.get(MAX_AT).orElseThrow().getEpochSecond())
        : 0;
  }
}
