package dev.tallyring.web.internal.api;

import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MAX_AT;
import static dev.tallyring.query.Aggregate.MEAN;
import static dev.tallyring.query.Aggregate.MIN;
import static dev.tallyring.query.Aggregate.SUM;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.Row;
import dev.tallyring.store.Buckets;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The "other" of a counter or span: the extremes of all groups but a few, column by column.
 *
 * <p>Adding up 1,992 pages second by second means reading every event. But the total of a second is
 * stored, so the others are that less the eight top pages, which is exact and many times cheaper.
 * Where the seconds have expired nothing can be subtracted, and the others' own summaries give a
 * lower bound. For one thread, and one use.
 */
final class OtherLevels {
  private static final int CHUNK_SECONDS = 6 * 3_600;

  /** Bounds how long one read of summaries keeps the deadline from being checked. */
  private static final int CHUNK_BUCKETS = 768;

  private final Call call;
  private final PlotGrid grid;
  private final Selection all;
  private final Selection top;
  private final Selection others;
  private final long[] min;
  private final long[] max;
  private final long[] maxAt;
  private final long[] secondsSeen;
  private final boolean[] inDoubt;

  OtherLevels(Call call, PlotGrid grid, Selection all, String label, Set<String> topValues) {
    this.call = call;
    this.grid = grid;
    this.all = all;
    top = all.where(label, topValues::contains);
    others = all.where(label, value -> !topValues.contains(value));
    min = new long[grid.columns()];
    max = new long[grid.columns()];
    maxAt = new long[grid.columns()];
    secondsSeen = new long[grid.columns()];
    inDoubt = new boolean[grid.columns()];
    Arrays.fill(min, Long.MAX_VALUE);
  }

  /** Adds the mean and the extremes to rows that have the others' {@code SUM}, one to a column. */
  List<Row> complete(List<Row> sums) {
    long end = Math.min(grid.toSecond(), all.metric().lastSecond() + 1);
    for (long at = Math.max(grid.fromSecond(), all.metric().firstSecond()); at < end; ) {
      call.checkDeadline();
      Resolution kept = all.resolutionAt(at);
      long limit = Math.min(end, kept.endSecond());
      if (kept.finest() != Tier.SECOND) {
        at = addSummaries(kept.finest(), at, limit);
      } else if (sums.get(columnOf(at)).getLong(SUM) == 0) {
        at = Math.min(limit, grid.edge(columnOf(at) + 1));
      } else {
        at = addSeconds(at, Math.min(limit, at + CHUNK_SECONDS));
      }
    }
    List<Row> rows = new ArrayList<>();
    for (int column = 0; column < sums.size(); column++) {
      rows.add(rowOf(column, sums.get(column)));
    }
    return rows;
  }

  private long addSeconds(long from, long to) {
    long[] totals = new long[(int) (to - from)];
    long[] ofTop = new long[totals.length];
    all.readSeconds(from, totals.length, totals);
    top.readSeconds(from, totals.length, ofTop);
    for (int i = 0; i < totals.length; i++) {
      int column = columnOf(from + i);
      min[column] = Math.min(min[column], totals[i] - ofTop[i]);
      secondsSeen[column]++;
      raise(from + i, totals[i] - ofTop[i]);
    }
    return to;
  }

  /** Reads a piece of a stretch whose seconds have expired, and returns where that ended. */
  private long addSummaries(Tier finest, long from, long limit) {
    boolean takesHours = finest == Tier.MINUTE && grid.stepSeconds() >= Tier.HOUR.bucketSeconds();
    Tier tier = takesHours ? Tier.HOUR : finest;
    long start = tier.floor(from);
    long to = Math.min(tier.ceil(limit), start + (long) CHUNK_BUCKETS * tier.bucketSeconds());
    Buckets buckets = others.read(tier, start, to);
    for (int row = 0; row < buckets.size(); row++) {
      long peak = buckets.maxAtSecond(row);
      if (peak >= grid.fromSecond() && peak < grid.toSecond()) {
        raise(peak, buckets.max(row));
      }
      boolean isWhole = tier.bucketSeconds() <= grid.stepSeconds() && buckets.isExact(row);
      long first = Math.max(buckets.startSecond(row), grid.fromSecond());
      long last = Math.min(buckets.endSecond(row), grid.toSecond()) - 1;
      if (isWhole) {
        min[columnOf(first)] = Math.min(min[columnOf(first)], buckets.min(row));
        secondsSeen[columnOf(first)] += buckets.count(row);
      } else {
        Arrays.fill(inDoubt, columnOf(first), columnOf(last) + 1, true);
      }
    }
    return Math.min(to, limit);
  }

  private void raise(long second, long value) {
    int column = columnOf(second);
    if (value > max[column]) {
      max[column] = value;
      maxAt[column] = second;
    }
  }

  private int columnOf(long second) {
    return (int) ((second - grid.fromSecond()) / grid.stepSeconds());
  }

  /** A second that was not seen was silent, or is not known to have been more. */
  private Row rowOf(int column, Row sum) {
    long seconds = grid.edge(column + 1) - grid.edge(column);
    return new Row(
        sum.group(),
        sum.start(),
        sum.end(),
        Map.of(
            MEAN,
            sum.getDouble(SUM) / seconds,
            MIN,
            secondsSeen[column] < seconds ? 0L : min[column],
            MAX,
            max[column],
            MAX_AT,
            Instant.ofEpochSecond(maxAt[column])),
        sum.exactness().and(inDoubt[column] ? Exactness.SECONDS_EXPIRED : Exactness.EXACT));
  }
}
