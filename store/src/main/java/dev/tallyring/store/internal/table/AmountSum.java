package dev.tallyring.store.internal.table;

import static dev.tallyring.store.internal.table.Table.START;

import dev.tallyring.store.Tier;
import java.util.Arrays;

/**
 * Adds up nothing but the sums of {@link Tally} rows, in one number for each bucket of a short
 * range. Thousands of these fit the processor's cache, where as many {@link SummarySum}s do not.
 */
final class AmountSum extends Sum {
  private final Tier tier;
  private final Table rows = new Table(Shape.TALLIES);
  private long[] amounts = {};
  private int buckets;
  private long rangeStart;

  AmountSum(Tier tier) {
    this.tier = tier;
  }

  @Override
  public Sum sibling() {
    return new AmountSum(tier);
  }

  @Override
  public Sum reset(long fromSecond, long toSecond, PeakSeconds peaks) {
    rangeStart = fromSecond;
    buckets = bucketOf(toSecond);
    if (amounts.length < buckets) {
      amounts = new long[buckets];
    } else {
      Arrays.fill(amounts, 0, buckets, 0);
    }
    return this;
  }

  private int bucketOf(long second) {
    return (int) (second - rangeStart) / tier.bucketSeconds();
  }

  @Override
  public void add(Table source, int from, int to, long fromSecond, long toSecond) {
    long[] cells = source.cells();
    for (int at = from; at < to; at += Tally.WIDTH) {
      if (cells[at + START] >= fromSecond && cells[at + START] < toSecond) {
        amounts[bucketOf(cells[at + START])] += cells[at + Tally.SUM];
      }
    }
  }

  @Override
  public void addFiner(Table finer) {
    if (finer.shape() == Shape.TALLIES) {
      add(finer, 0, finer.end(), 0, Long.MAX_VALUE);
      return;
    }
    long[] cells = finer.cells();
    for (int at = 0; at < finer.end(); at += Levels.WIDTH) {
      long end = cells[at + START] + cells[at + Levels.SECONDS];
      for (long second = cells[at + START], stop; second < end; second = stop) {
        int bucket = bucketOf(second);
        stop = Math.min(end, rangeStart + (bucket + 1L) * tier.bucketSeconds());
        amounts[bucket] += (stop - second) * cells[at + Levels.VALUE];
      }
    }
  }

  @Override
  public Table finish() {
    int filled = 0;
    for (int bucket = 0; bucket < buckets; bucket++) {
      filled += amounts[bucket] == 0 ? 0 : 1;
    }
    rows.clear();
    rows.grow(filled);
    long[] cells = rows.cells();
    int end = 0;
    for (int bucket = 0; bucket < buckets; bucket++) {
      if (amounts[bucket] != 0) {
        cells[end + START] = rangeStart + (long) bucket * tier.bucketSeconds();
        cells[end + Tally.SUM] = amounts[bucket];
        end += Tally.WIDTH;
      }
    }
    Tally.markSumOnly(cells, end);
    return rows;
  }
}
