package dev.tallyring.query;

import java.time.Instant;
import java.util.List;

/**
 * What was unusual in a window. Immutable, for any thread, and valid after the store has closed.
 */
public final class Explanation {
  private final Instant start;
  private final Instant end;
  private final List<Finding> findings;
  private final int weighedMetrics;

  Explanation(Instant start, Instant end, List<Finding> findings, int weighedMetrics) {
    this.start = start;
    this.end = end;
    this.findings = findings;
    this.weighedMetrics = weighedMetrics;
  }

  /** Where the window starts. */
  public Instant start() {
    return start;
  }

  /** Where it ends (exclusive). */
  public Instant end() {
    return end;
  }

  /** The most unusual first; none for an ordinary moment. */
  public List<Finding> findings() {
    return findings;
  }

  /**
   * How many metrics were weighed. One is not if it has no data near the window, or if the store
   * has fewer than eight windows of history before it. With 0, no findings mean nothing.
   */
  public int weighedMetrics() {
    return weighedMetrics;
  }

  /** For people. Its wording may change. */
  @Override
  public String toString() {
    return start + " to " + end + ": " + findings;
  }
}
