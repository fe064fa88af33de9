package dev.tallyring.store;

import dev.tallyring.store.internal.table.BinCounts;

/**
 * The samples of a gauge, counted by size. Expert API, which only Tallyring implements. Immutable.
 *
 * <p>The bins are the base-2 exponential buckets of Prometheus' native histograms. With {@code b =
 * 2^(2^-scale)}, the bin of {@linkplain #index index} {@code i} holds the samples whose magnitude
 * is in {@code (b^(i-1), b^i]}. Negative samples have bins of their own, and so has zero. Methods
 * that take a {@code bin} count those that hold samples, from 0 and from the lowest value up.
 */
public interface Histogram {
  /** The scale of a histogram that has not had to widen its bins: 32 bins to each power of two. */
  int FULL_SCALE = 5;

  /** The most bins that a histogram has. Where samples would fill more, the scale drops. */
  int MAX_BINS = 4_096;

  /** Whether all samples were counted, and if not, why. Later versions may add values. */
  enum Status {
    /** Every sample is in a bin. */
    COMPLETE,
    /** Some were recorded while their metric kept no histograms. */
    OPTED_OUT,
    /** Some were stored in file format 1, which had no histograms. */
    FORMAT_1
  }

  /**
   * The histogram of some samples.
   *
   * @throws IllegalArgumentException if one is not finite
   */
  static Histogram of(double... samples) {
    return BinCounts.histogramOf(samples);
  }

  /** Unless this is {@link Status#COMPLETE}, there are no bins. */
  Status status();

  /** {@link #FULL_SCALE}, or less if that would take more than {@link #MAX_BINS} bins. */
  int scale();

  /** How far an {@link #estimate} can be from a sample, as a share of it: 0.0108 at full scale. */
  double relativeError();

  /** How many bins hold samples. */
  int size();

  /** The samples in all bins. */
  long count();

  /** The samples in one bin; at least 1. */
  long count(int bin);

  /** The sign of the bin's samples: -1, 0 or 1. */
  int sign(int bin);

  /** The bin's index at this scale; 0 for the bin of zero. OTLP's index is one less. */
  int index(int bin);

  /** No sample of the bin is lower. Only a negative sample, or zero, can be equal. */
  double lowerBound(int bin);

  /** No sample of the bin is higher. Only a positive sample, or zero, can be equal. */
  double upperBound(int bin);

  /** The value that is within {@link #relativeError} of every sample that the bin can hold. */
  double estimate(int bin);

  /**
   * The bin of the sample that would be at place {@code rank} if they were sorted.
   *
   * @param rank from 1 to {@link #count()}
   */
  int binOfRank(long rank);

  /** The histogram of the samples of both. */
  Histogram plus(Histogram other);
}
