package dev.tallyring.store;

/**
 * Summaries of the buckets that hold data, in time order, by index from 0. Immutable, and valid
 * also after the snapshot that they came from has closed.
 *
 * <p>Expert API, which only Tallyring implements: most programs want the query library.
 *
 * <p>For counters and spans, a row of the second tier may stand for several seconds that have the
 * same value: it is the summary of {@code [startSecond, endSecond)} like any other.
 */
public interface Buckets {
  /** How many rows there are. */
  int size();

  /** Where the bucket starts. */
  long startSecond(int row);

  /** Where the bucket ends. */
  long endSecond(int row);

  /** The first second with data. Always exact. */
  long firstSecond(int row);

  /** The last second with data (inclusive). Always exact. */
  long lastSecond(int row);

  /** The second of the maximum, the earliest on ties. */
  long maxAtSecond(int row);

  /** For a gauge, the number of samples; otherwise of seconds that are not 0. At least 1. */
  long count(int row);

  /**
   * Whether the whole row is what the raw seconds would give.
   *
   * <p>For counters and spans it is false where summaries were added without their seconds: several
   * series, or late data. {@link #sum} is still exact; {@link #count}, {@link #min} and {@link
   * #max} are lower bounds. For gauges it is false only if the sum left the range of a double.
   */
  boolean isExact(int row);

  /** Counters and spans: the sum of the seconds. Always exact. */
  long sum(int row);

  /** Counters and spans: the lowest second that is not 0. */
  long min(int row);

  /**
   * Counters and spans: the highest second; if not exact, what {@link #maxAtSecond} had at least.
   */
  long max(int row);

  /** Counters and spans: for how many seconds the maximum lasted, up to the bucket's end. */
  long maxSeconds(int row);

  /** Counters and spans: no second is higher than this. Equal to {@link #max} if that is exact. */
  long maxBound(int row);

  /**
   * Counters and spans: whether {@link #max}, {@link #maxAtSecond} and {@link #maxSeconds} are
   * exact. They can be when the row as a whole is not.
   */
  boolean isPeakExact(int row);

  /** Gauges: the sum of the samples. */
  double sampleSum(int row);

  /** Gauges: the lowest sample. */
  double sampleMin(int row);

  /** Gauges: the highest sample. */
  double sampleMax(int row);

  /** Gauges: the first sample, by millisecond and then by arrival. */
  double firstSample(int row);

  /** Gauges: the last sample, by millisecond and then by arrival. */
  double lastSample(int row);

  /**
   * Gauges: the samples, counted by size. Each call makes the histogram anew.
   *
   * @throws IllegalStateException unless these were read with {@link Detail#HISTOGRAMS}
   */
  Histogram histogram(int row);
}
