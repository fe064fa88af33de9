package dev.tallyring.query;

/**
 * Whether an answer is what the raw seconds would have given, and if not, why. Where several
 * reasons hold, the answer carries the one declared last. Later releases may add reasons.
 */
public enum Exactness {
  /** The raw seconds would have given the same. */
  EXACT("exact"),
  /** The peak's value is true, but a window that can no longer be seen may come before it. */
  RANK_UNCERTAIN("a period whose seconds have expired may hold a better one"),
  /** The answer needs seconds that have expired. It is what their summaries prove. */
  SECONDS_EXPIRED("the seconds have expired, and their summaries prove no more than this"),
  /** Not a run, but a period whose seconds have expired and that may hold one or more. */
  RUN_POSSIBLE("the seconds have expired; a run may lie somewhere in this period"),
  /** An edge falls inside a bucket whose finer data has expired. */
  EDGE_CUTS_BUCKET(
      "an edge falls inside a bucket whose finer data has expired; it counts where it starts"),
  /** A sum of samples left the range of a {@code double}. */
  OVERFLOW("the sum is too large for a double"),
  /** Data may be missing altogether, because it left the day tier or was damaged. */
  DATA_MISSING("some of this period has left the store or was damaged");

  private final String reason;

  Exactness(String reason) {
    this.reason = reason;
  }

  /** A clause for people, in lower case and without a full stop. Its wording may change. */
  public String reason() {
    return reason;
  }

  /** The graver of the two: that of a value which was worked out from both. */
  public Exactness and(Exactness other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
