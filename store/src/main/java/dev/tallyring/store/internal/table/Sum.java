package dev.tallyring.store.internal.table;

import dev.tallyring.store.Tier;

/**
 * Adds up rows from any number of series and sources, in any order, to one row for each time. Rows
 * that arrive in order are only copied. For one thread, and reusable.
 */
public abstract sealed class Sum permits AmountSum, LevelSum, PiledSum, SummarySum {
  /** A sum of rows of one shape and tier. */
  public static Sum of(Shape shape, Tier tier) {
    return shape == Shape.LEVELS ? new LevelSum() : new SummarySum(shape, tier, new Table(shape));
  }

  /** A sum of tallies that keeps only their sums. It takes memory for each bucket of its range. */
  public static Sum ofAmounts(Tier tier) {
    return new AmountSum(tier);
  }

  /** A sum of an hour's levels at most, whose siblings share one result and hold all their rows. */
  public static Sum piled() {
    return new PiledSum();
  }

  /** Another sum of this shape and tier, for the same thread. It shares the working memory. */
  public abstract Sum sibling();

  /** Starts again, for a range of whole buckets, with shares to be taken at {@code peaks}. */
  public abstract Sum reset(long fromSecond, long toSecond, PeakSeconds peaks);

  /**
   * Adds the rows in {@code [from, to)} of {@code source}, as far as they lie in a part of the
   * range.
   */
  public abstract void add(Table source, int from, int to, long fromSecond, long toSecond);

  /** Adds the result of a sum of a finer tier, which spans whole buckets of this one. */
  public abstract void addFiner(Table finer);

  /** The rows in time order, without overlaps or zeros, until the next reset. Keys mean nothing. */
  public abstract Table finish();
}
