package dev.tallyring.query;

import dev.tallyring.store.Histogram;
import java.time.Instant;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;

/**
 * The aggregates of one step, or of a whole range. Immutable, and valid for ever.
 *
 * @param group see {@link Answer#group}
 * @param start where the row starts
 * @param end where it ends (exclusive)
 * @param values the aggregates that have a value, in the order asked for: a {@link Long}, a {@link
 *     Double}, an {@link Instant} or a {@link Histogram}, as each {@link Aggregate} says
 * @param exactness whether all the values are exact
 */
public record Row(
    Map<String, String> group,
    Instant start,
    Instant end,
    Map<Aggregate<?>, Object> values,
    Exactness exactness)
    implements Answer {

  /**
   * The value of an aggregate. Empty if it was not asked for or has none, like the mean of no
   * samples.
   */
  public <T> Optional<T> get(Aggregate<T> aggregate) {
    return Optional.ofNullable(aggregate.cast(values.get(aggregate)));
  }

  /**
   * The value of an aggregate that is a whole number, such as a counter's sum.
   *
   * @throws NoSuchElementException if the row has no such value, or it is a {@code double}
   */
  public long getLong(Aggregate<Number> aggregate) {
    if (values.get(aggregate) instanceof Long value) {
      return value;
    }
    throw new NoSuchElementException(
        "This row has no whole number for " + aggregate + "; it has " + values + ".");
  }

  /** The value of an aggregate, or NaN where {@link #get} is empty. */
  public double getDouble(Aggregate<Number> aggregate) {
    return values.get(aggregate) instanceof Number value ? value.doubleValue() : Double.NaN;
  }
}
