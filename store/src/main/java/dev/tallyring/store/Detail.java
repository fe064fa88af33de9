package dev.tallyring.store;

/**
 * How much a {@linkplain Selection#read(Tier, long, long, Detail) read} finds out about each
 * bucket. What is not asked for is not decoded. Expert API; later versions may add values.
 */
public enum Detail {
  /**
   * Counters and spans: only where each bucket starts and ends, and its {@link Buckets#sum}. For a
   * gauge it is the same as {@link #SUMMARIES}.
   */
  SUMS,
  /** All that {@link Buckets} has, except for histograms. */
  SUMMARIES,
  /**
   * As {@link #SUMMARIES}, but a bucket whose stored summaries only bound its peak is summed up
   * anew from its seconds, as far as those are kept.
   */
  EXACT_PEAKS,
  /** As {@link #SUMMARIES}, with each {@link Buckets#histogram} of a gauge. */
  HISTOGRAMS
}
