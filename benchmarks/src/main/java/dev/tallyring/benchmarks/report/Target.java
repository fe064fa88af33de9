package dev.tallyring.benchmarks.report;

import java.util.function.BiPredicate;

/**
 * What Tallyring's figure should be. All figures are costs, so less is better.
 *
 * @param text how the table words it
 * @param test takes Tallyring's figure and the peer's
 */
public record Target(String text, BiPredicate<Double, Double> test) {
  /** For a peer that is only shown. */
  public static final Target NONE = new Target("", (ours, peers) -> true);

  public static Target timesFaster(double factor) {
    return new Target(
        Unit.TIMES.format(factor) + " faster", (ours, peers) -> ours * factor <= peers);
  }

  public static Target atMostTimes(double factor) {
    return new Target(
        "at most " + Unit.TIMES.format(factor) + " slower",
        (ours, peers) -> ours <= peers * factor);
  }

  public static Target atMostBytes(double bytes) {
    return new Target("at most " + Unit.BYTES.format(bytes), (ours, peers) -> ours <= bytes);
  }
}
