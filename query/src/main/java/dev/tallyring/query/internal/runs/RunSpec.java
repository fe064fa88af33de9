package dev.tallyring.query.internal.runs;

/**
 * What a search for runs asks for. Both thresholds are strict, and infinite where there is none.
 */
public record RunSpec(double above, double below, long leastSeconds) {
  public static final RunSpec UNBOUNDED =
      new RunSpec(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 1);

  public RunSpec withAbove(double threshold) {
    return new RunSpec(threshold, below, leastSeconds);
  }

  public RunSpec withBelow(double threshold) {
    return new RunSpec(above, threshold, leastSeconds);
  }

  public RunSpec withLeastSeconds(long seconds) {
    return new RunSpec(above, below, seconds);
  }
}
