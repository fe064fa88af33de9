package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Aggregate;
import dev.tallyring.query.internal.calendar.Grid;
import dev.tallyring.query.internal.calendar.Stride;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/**
 * What an aggregation asks for.
 *
 * @param columns the keys of each row's values; none for the usual ones of the metric's kind
 * @param statistics what to compute for each column
 * @param step null for one row
 * @param splitSeconds where rows also end, apart from the steps
 * @param fills whether a gauge's empty rows take the sample before them
 */
public record AggregateSpec(
    List<Aggregate<?>> columns,
    List<Statistic> statistics,
    @Nullable Stride step,
    NavigableSet<Long> splitSeconds,
    boolean fills) {
  public static final AggregateSpec USUAL =
      new AggregateSpec(
          List.of(),
          List.of(),
          /* step= */ null,
          Collections.emptyNavigableSet(),
          /* fills= */ false);

  public AggregateSpec withColumns(List<Aggregate<?>> keys, List<Statistic> computed) {
    return new AggregateSpec(keys, computed, step, splitSeconds, fills);
  }

  public AggregateSpec withStep(Stride stride) {
    return new AggregateSpec(columns, statistics, stride, splitSeconds, fills);
  }

  public AggregateSpec withSplits(NavigableSet<Long> seconds) {
    return new AggregateSpec(columns, statistics, step, seconds, fills);
  }

  public AggregateSpec withFill() {
    return new AggregateSpec(columns, statistics, step, splitSeconds, true);
  }

  /** The end of the row that starts at {@code from}. The grid is that of {@link #step}. */
  public long rowEnd(long from, @Nullable Grid grid, long rangeEnd) {
    long end = grid == null ? rangeEnd : Math.min(grid.next(from), rangeEnd);
    Long split = splitSeconds.isEmpty() ? null : splitSeconds.higher(from);
    return split == null ? end : Math.min(split, end);
  }

  /** Whether it asks for nothing but sums and means. */
  public boolean needsOnlySums() {
    for (Statistic statistic : statistics) {
      if (statistic.measure() != Measure.SUM && statistic.measure() != Measure.MEAN) {
        return false;
      }
    }
    return true;
  }

  /** Whether it asks for the lowest or the highest second. */
  public boolean needsExtremes() {
    return Statistic.any(statistics, Measure.MIN)
        || Statistic.any(statistics, Measure.MAX)
        || Statistic.any(statistics, Measure.MAX_AT);
  }

  /** Whether it asks for any percentile. */
  public boolean needsPercentiles() {
    return Statistic.any(statistics, Measure.PERCENTILE);
  }

  /** Whether, of a gauge, it asks for what only histograms say. */
  public boolean needsHistograms() {
    for (Statistic statistic : statistics) {
      if (statistic.needsHistogram()) {
        return true;
      }
    }
    return false;
  }
}
