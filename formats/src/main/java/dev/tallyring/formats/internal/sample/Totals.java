package dev.tallyring.formats.internal.sample;

import dev.tallyring.store.Histogram;
import java.util.Arrays;

/**
 * The running totals of one series: a counter's or span's sum in slot 0, or how many of a gauge's
 * samples fell in each slot of some {@link BucketBounds}. For one thread.
 */
public final class Totals {
  /** The sum of a gauge's samples. NaN once one was negative, since it is no counter then. */
  public double sampleSum;

  private long[] counts = {};

  /** Adds a bucket. A gauge's samples are left out if the store has no histogram of them. */
  public void add(Bucket bucket, BucketBounds bounds) {
    Bucket.GaugePart samples = bucket.samples();
    Histogram histogram = samples == null ? null : samples.histogram();
    if (samples == null) {
      add(0, bucket.amount());
    } else if (histogram != null && histogram.size() > 0) {
      for (int bin = histogram.size() - 1; bin >= 0; bin--) {
        add(bounds.slotOf(histogram, bin), histogram.count(bin));
      }
      sampleSum += bucket.min().doubleValue() < 0 ? Double.NaN : bucket.sum().doubleValue();
    }
  }

  public void add(int slot, long count) {
    if (slot >= counts.length) {
      counts = Arrays.copyOf(counts, slot + 1);
    }
    counts[slot] += count;
  }

  /** Whether {@link #add(Bucket, BucketBounds)} would change anything. */
  public static boolean counts(Bucket bucket) {
    Bucket.GaugePart samples = bucket.samples();
    Histogram histogram = samples == null ? null : samples.histogram();
    return samples == null || (histogram != null && histogram.size() > 0);
  }

  public long count(int slot) {
    return slot < counts.length ? counts[slot] : 0;
  }

  /** No slot from this one on has a count. */
  public int slots() {
    return counts.length;
  }

  /**
   * The first slot that a histogram needs: the empty one below its samples, which a quantile is
   * interpolated from. Those further down are 0, and add up as well when they are absent.
   */
  public int firstSlot() {
    for (int slot = 0; slot < counts.length; slot++) {
      if (counts[slot] > 0) {
        return Math.max(0, slot - 1);
      }
    }
    return Integer.MAX_VALUE;
  }
}
