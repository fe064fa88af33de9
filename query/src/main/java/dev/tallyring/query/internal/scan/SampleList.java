package dev.tallyring.query.internal.scan;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Histogram;
import java.util.Arrays;

/** Samples in seconds of their own, as the buckets of those seconds. */
final class SampleList implements Buckets {
  private final long[] seconds;
  private final double[] samples;

  /** Takes over the arrays; {@code seconds} ascend. */
  SampleList(long[] seconds, double[] samples) {
    this.seconds = seconds;
    this.samples = samples;
  }

  /** The row of a second that has a sample. */
  int rowOf(long second) {
    return Arrays.binarySearch(seconds, second);
  }

  @Override
  public int size() {
    return seconds.length;
  }

  @Override
  public long endSecond(int row) {
    return seconds[row] + 1;
  }

  @Override
  public long startSecond(int row) {
    return seconds[row];
  }

  @Override
  public long firstSecond(int row) {
    return seconds[row];
  }

  @Override
  public long lastSecond(int row) {
    return seconds[row];
  }

  @Override
  public long maxAtSecond(int row) {
    return seconds[row];
  }

  @Override
  public long count(int row) {
    return 1;
  }

  @Override
  public boolean isExact(int row) {
    return Double.isFinite(samples[row]);
  }

  @Override
  public double sampleSum(int row) {
    return samples[row];
  }

  @Override
  public double sampleMin(int row) {
    return samples[row];
  }

  @Override
  public double sampleMax(int row) {
    return samples[row];
  }

  @Override
  public double firstSample(int row) {
    return samples[row];
  }

  @Override
  public double lastSample(int row) {
    return samples[row];
  }

  @Override
  public long sum(int row) {
    throw notLevels();
  }

  @Override
  public long min(int row) {
    throw notLevels();
  }

  @Override
  public long max(int row) {
    throw notLevels();
  }

  @Override
  public long maxSeconds(int row) {
    throw notLevels();
  }

  @Override
  public long maxBound(int row) {
    throw notLevels();
  }

  @Override
  public boolean isPeakExact(int row) {
    throw notLevels();
  }

  @Override
  public Histogram histogram(int row) {
    // A histogram takes no infinite sum; the row that holds one is marked.
    return Histogram.of(Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, samples[row])));
  }

  private static IllegalStateException notLevels() {
    return new IllegalStateException("These are a gauge's samples.");
  }
}
