package dev.tallyring.formats.internal.sample;

import dev.tallyring.store.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one second, minute, hour, day or step that has data. The numbers are of seconds
 * for counters and spans, and of samples for gauges.
 *
 * @param lastSecond the last second with data (inclusive)
 * @param samples null unless the metric is a gauge
 */
public record Bucket(
    long startSecond,
    long endSecond,
    long firstSecond,
    long lastSecond,
    Number sum,
    Number min,
    Number max,
    long maxAtSecond,
    @Nullable GaugePart samples,
    boolean exact) {

  /** What only a gauge has. The histogram is null unless it was asked for. */
  public record GaugePart(long count, double first, double last, @Nullable Histogram histogram) {}

  public double mean() {
    return sum.doubleValue() / (samples == null ? endSecond - startSecond : samples.count);
  }

  /** How many events, open seconds or samples it holds. */
  public long amount() {
    return samples == null ? sum.longValue() : samples.count;
  }

  /** The same data, as that of a longer period. */
  public Bucket over(long start, long end) {
    return new Bucket(
        start, end, firstSecond, lastSecond, sum, min, max, maxAtSecond, samples, exact);
  }

  /** The same data, marked as not exact. */
  public Bucket inexact() {
    return new Bucket(
        startSecond,
        endSecond,
        firstSecond,
        lastSecond,
        sum,
        min,
        max,
        maxAtSecond,
        samples,
        false);
  }

  /** Whether one number cannot tell all that happened in it. */
  boolean isSummary() {
    return samples == null ? endSecond - startSecond > 1 : samples.count > 1;
  }
}
