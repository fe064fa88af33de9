package dev.tallyring.formats.internal.export;

import org.jspecify.annotations.Nullable;

/**
 * What is known of one second, minute, hour or day that has data. The numbers are of seconds for
 * counters and spans, and of samples for gauges.
 *
 * @param lastSecond the last second with data (inclusive)
 * @param samples null unless the metric is a gauge
 */
record Bucket(
    long startSecond,
    long endSecond,
    long firstSecond,
    long lastSecond,
    Number sum,
    Number min,
    Number max,
    long maxAtSecond,
    @Nullable Samples samples,
    boolean exact) {

  record Samples(long count, double first, double last) {}

  double mean() {
    return sum.doubleValue() / (samples == null ? endSecond - startSecond : samples.count);
  }

  /** Whether one number cannot tell all that happened in it. */
  boolean isSummary() {
    return samples == null ? endSecond - startSecond > 1 : samples.count > 1;
  }
}
