package dev.tallyring.formats.internal.sample;

import dev.tallyring.store.Tier;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Which gauges leave as histograms, and how.
 *
 * @param metrics tests a gauge's name
 * @param perDoubling how many bounds there are from a value to its double
 * @param stepSeconds how far apart their samples are
 */
public record HistogramSpec(Predicate<String> metrics, int perDoubling, long stepSeconds) {
  /** The label of a bucket's bound. */
  public static final String BOUND_LABEL = "le";

  public BucketBounds boundsOf(String metric) {
    return BucketBounds.of(metric, perDoubling);
  }

  /** Whether a series can have a histogram: not if it uses the bound's label itself. */
  public static boolean fits(Map<String, String> labels) {
    return !labels.containsKey(BOUND_LABEL);
  }

  /** The coarsest tier whose buckets make up a step. */
  public Tier tier() {
    Tier tier = Tier.DAY;
    while (stepSeconds % tier.bucketSeconds() != 0) {
      tier = tier.finer();
    }
    return tier;
  }
}
