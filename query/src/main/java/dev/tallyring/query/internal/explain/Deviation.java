package dev.tallyring.query.internal.explain;

/**
 * How some series differed from their own past.
 *
 * @param value what they had from {@code from} to {@code to}
 * @param usual what they usually have in such a time
 * @param weight what a difference in {@code value} counts for in the metric: for a gauge, the
 *     number of samples
 * @param sigmas the distance from the usual, in spreads; negative downwards
 * @param since when it began
 * @param basis what the value is of
 * @param stray whether a single event, sample or span makes all the difference
 */
record Deviation(
    double value,
    double usual,
    double weight,
    double sigmas,
    long from,
    long to,
    long since,
    Basis basis,
    boolean stray) {

  /**
   * Chance takes a normal value this far once in 500 million times. That leaves room for ten
   * thousand label values, and for spreads that are only estimates.
   */
  static final double UNUSUAL_SIGMAS = 6;

  /** What a value is of. */
  enum Basis {
    WINDOW,
    /** The highest second of a window that had to be widened. */
    PEAK
  }

  boolean isUnusual() {
    return Math.abs(sigmas) >= UNUSUAL_SIGMAS;
  }

  /** How much more than usual there was, in a unit that adds up over a metric's series. */
  double excess() {
    return (value - usual) * weight;
  }

  /** Whether both are unusual in the same direction. */
  boolean agreesWith(Deviation other) {
    return isUnusual() && other.isUnusual() && sigmas * other.sigmas > 0;
  }

  /** The same value, with the evidence of a longer time. */
  Deviation backedBy(Deviation longer) {
    return new Deviation(
        value, usual, weight, longer.sigmas, from, to, longer.since, basis, longer.stray);
  }

  /**
   * Orders findings. Spreads alone would put a steady gauge that moved by a tenth above errors that
   * grew a hundredfold, so the size of the change counts too. A stray comes after all others.
   */
  double score() {
    double larger = Math.max(Math.abs(value), Math.abs(usual));
    double smaller = Math.max(Math.min(Math.abs(value), Math.abs(usual)), larger / 1_000);
    double factor = larger == 0 ? 1 : larger / smaller;
    double score = (Math.abs(sigmas) - UNUSUAL_SIGMAS / 2) * Math.sqrt(Math.log1p(factor));
    return stray ? score / (1 + score) : score;
  }
}
