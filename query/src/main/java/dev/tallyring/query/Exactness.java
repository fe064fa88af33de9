package dev.tallyring.query;

/**
 * Whether an answer is what the recorded events would have given, and if not, why. Where several
 * reasons hold, the answer carries the {@linkplain #and gravest}. Later releases may add reasons.
 */
public enum Exactness {
  /** The recorded events would have given the same. */
  EXACT(0, "exact"),
  /** The peak's value is true, but a window that can no longer be seen may come before it. */
  RANK_UNCERTAIN(2, "a period whose seconds have expired may hold a better one"),
  /** The answer needs seconds that have expired. It is what their summaries prove. */
  SECONDS_EXPIRED(3, "the seconds have expired, and their summaries prove no more than this"),
  /** Not a run, but a period that may hide one or more. */
  RUN_POSSIBLE(4, "too little is kept of this period; a run may lie somewhere in it"),
  /** An edge falls inside a bucket whose finer data has expired. */
  EDGE_CUTS_BUCKET(
      5, "an edge falls inside a bucket whose finer data has expired; it counts where it starts"),
  /** A sum of samples left the range of a {@code double}. */
  OVERFLOW(6, "the sum is too large for a double"),
  /** Data may be missing altogether, because it left the day tier or was damaged. */
  DATA_MISSING(10, "some of this period has left the store or was damaged"),
  /** A gauge's percentile or share comes from a histogram, whose bins are about 2.2% wide. */
  ROUNDED(1, "rounded"),
  /** The metric has opted out of histograms, so its percentiles and shares are left out. */
  NO_HISTOGRAM(7, "the metric keeps no histograms, so its percentiles are unknown"),
  /** Some samples are from a store of format 1, so percentiles and shares are left out. */
  OLD_SAMPLES(
      8, "some samples were stored in format 1, without histograms, so percentiles are unknown"),
  /** Data that lost its labels to the limit on series may belong to this filter or group. */
  SERIES_OVERFLOW(
      9, "the metric had too many series, and data that lost its labels may belong here"),
  /** The store had to drop some of the metric's events in this period, or in its hour. */
  EVENTS_DROPPED(11, "some events of this period were dropped");

  private final int gravity;
  private final String reason;

  Exactness(int gravity, String reason) {
    this.gravity = gravity;
    this.reason = reason;
  }

  /** A clause for people, in lower case and without a full stop. Its wording may change. */
  public String reason() {
    return reason;
  }

  /** The graver of the two: that of a value which was worked out from both. */
  public Exactness and(Exactness other) {
    return gravity >= other.gravity ? this : other;
  }
}
