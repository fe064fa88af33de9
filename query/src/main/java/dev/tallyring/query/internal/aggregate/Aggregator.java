package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Exactness;
import org.jspecify.annotations.Nullable;

/** Works out the aggregates of one row after another, in time order. For one thread. */
public interface Aggregator {
  /** Moves on to the row {@code [from, to)}. */
  void moveTo(long from, long to);

  /** The row's value of an aggregate that was asked for, or null if it has none. */
  @Nullable Object value(Statistic statistic);

  /** Whether all the aggregates asked for are exact, supposing that no data is missing. */
  Exactness exactness();

  /** Whether the row has no event, open span or sample. */
  boolean isEmpty();

  /** What is proven of a value in a row that is not {@link #exactness exact}. */
  default Bounds bounds(Statistic statistic) {
    return Bounds.UNKNOWN;
  }
}
