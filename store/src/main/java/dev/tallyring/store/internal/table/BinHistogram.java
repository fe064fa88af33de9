package dev.tallyring.store.internal.table;

import dev.tallyring.store.Histogram;
import java.util.Arrays;

/** Sorted bins, as {@link BinScale} numbers them, behind the public interface. */
final class BinHistogram implements Histogram {
  private final Status status;
  private final int[] bins;
  private final long[] counts;
  private final int coarseness;

  /** Takes over the arrays. */
  BinHistogram(int[] bins, long[] counts, int coarseness) {
    this.status = Status.COMPLETE;
    this.bins = bins;
    this.counts = counts;
    this.coarseness = coarseness;
  }

  /** A histogram that has no bins, for this reason. */
  BinHistogram(Status status) {
    this.status = status;
    bins = new int[0];
    counts = new long[0];
    coarseness = 0;
  }

  @Override
  public Status status() {
    return status;
  }

  @Override
  public int scale() {
    return FULL_SCALE - coarseness;
  }

  @Override
  public double relativeError() {
    double base = BinScale.base(coarseness);
    return (base - 1) / (base + 1);
  }

  @Override
  public int size() {
    return bins.length;
  }

  @Override
  public long count() {
    long total = 0;
    for (long count : counts) {
      total += count;
    }
    return total;
  }

  @Override
  public long count(int bin) {
    return counts[bin];
  }

  @Override
  public int sign(int bin) {
    return Integer.signum(bins[bin]);
  }

  @Override
  public int index(int bin) {
    return BinScale.index(bins[bin], coarseness);
  }

  @Override
  public double lowerBound(int bin) {
    return bins[bin] < 0
        ? BinScale.outerBound(bins[bin], 1)
        : BinScale.innerBound(bins[bin], coarseness);
  }

  @Override
  public double upperBound(int bin) {
    return bins[bin] < 0
        ? BinScale.innerBound(bins[bin], coarseness)
        : BinScale.outerBound(bins[bin], 1);
  }

  @Override
  public double estimate(int bin) {
    return BinScale.outerBound(bins[bin], 1 - relativeError());
  }

  @Override
  public int binOfRank(long rank) {
    long passed = 0;
    for (int bin = 0; rank > 0 && bin < counts.length; bin++) {
      passed += counts[bin];
      if (passed >= rank) {
        return bin;
      }
    }
    throw new IllegalArgumentException(
        "A rank must be from 1 to the count, " + count() + ", and this one is " + rank + ".");
  }

  @Override
  public Histogram plus(Histogram other) {
    BinHistogram that = (BinHistogram) other;
    if (status != Status.COMPLETE || that.status != Status.COMPLETE) {
      return status.compareTo(that.status) > 0 ? this : that;
    }
    int[] allBins = new int[bins.length + that.bins.length];
    long[] allCounts = new long[allBins.length];
    int size = 0;
    for (int i = 0, j = 0; i < bins.length || j < that.bins.length; size++) {
      int ours = i < bins.length ? bins[i] : Integer.MAX_VALUE;
      int theirs = j < that.bins.length ? that.bins[j] : Integer.MAX_VALUE;
      allBins[size] = Math.min(ours, theirs);
      allCounts[size] =
          (ours <= theirs ? counts[i++] : 0) + (theirs <= ours ? that.counts[j++] : 0);
    }
    if (coarseness == that.coarseness && size <= MAX_BINS) {
      return new BinHistogram(
          Arrays.copyOf(allBins, size), Arrays.copyOf(allCounts, size), coarseness);
    }
    BinCounts wider = new BinCounts();
    for (int i = 0; i < size; i++) {
      wider.add(allBins[i], allCounts[i]);
    }
    wider.settle(Math.max(coarseness, that.coarseness));
    return wider.toHistogram();
  }
}
