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

  /** A name for a change holds at least this share of it; less is a mere part. */
  static final double MOST_SHARE = 0.7;

  private static final long STALE_SECONDS = 120;
  private static final long STALE_WINDOWS = 5;

  /** What a value is of. */
  enum Basis {
    WINDOW,
    /** The highest second of a window that had to be widened. */
    PEAK
  }

  /** A step that a count of threads took minutes ago has become usual. An outage has not. */
  boolean isUnusual() {
    return Math.abs(sigmas) >= UNUSUAL_SIGMAS && factor() >= 1 + staleness();
  }

  /** How much more than usual there was, in a unit that adds up over a metric's series. */
  double excess() {
    return (value - usual) * weight;
  }

  /** Whether both are unusual in the same direction. */
  boolean agreesWith(Deviation other) {
    return isUnusual() && other.isUnusual() && sigmas * other.sigmas > 0;
  }

  /**
   * Whether this part holds most of an unusual change of its metric. It then needs less evidence of
   * its own, since it is one of few suspects and not of thousands.
   */
  boolean accountsFor(Deviation whole) {
    return whole.isUnusual()
        && basis == whole.basis
        && sigmas * Math.signum(whole.sigmas) >= UNUSUAL_SIGMAS / 3
        && excess() / whole.excess() >= MOST_SHARE;
  }

  /** The same value, with the evidence of a longer time or of more series. */
  Deviation backedBy(Deviation more) {
    return new Deviation(
        value, usual, weight, more.sigmas, from, to, more.since, basis, more.stray);
  }

  /** How many times the larger of value and usual is the smaller: from 1 to 1,000. */
  double factor() {
    double larger = Math.max(Math.abs(value), Math.abs(usual));
    double smaller = value * usual < 0 ? 0 : Math.min(Math.abs(value), Math.abs(usual));
    return larger == 0 ? 1 : larger / Math.max(smaller, larger / 1_000);
  }

  /** How long before the window it began, in units after which a change is no longer news. */
  private double staleness() {
    double unit = Math.max(STALE_SECONDS, STALE_WINDOWS * (to - from));
    return Math.max(0, (double) (from - since) / unit - 0.25);
  }

  /**
   * Orders findings. Spreads alone would put a steady gauge that moved by a tenth above errors that
   * grew a hundredfold, so they count by their logarithm, and the size of the change counts too.
   * What is fresh comes before what is stale, and a stray after all others.
   */
  double score() {
    double evidence = Math.log(2 * Math.abs(sigmas) / UNUSUAL_SIGMAS);
    double score = evidence * Math.sqrt(Math.log(factor())) / (1 + 4 * staleness());
    return stray ? score / 1_000 : score;
  }
}
