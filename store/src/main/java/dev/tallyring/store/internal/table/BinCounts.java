package dev.tallyring.store.internal.table;

import dev.tallyring.store.Histogram;
import java.util.Arrays;

/**
 * The bins of one row while they are put in order: add them as they come, then {@link #settle}
 * them. For one thread, and reusable without allocating.
 */
public final class BinCounts {
  private static final int MAX_FOR_INSERTION = 24;

  /** Two digits of this width cover every bin's number. */
  private static final int DIGIT_BITS = 9;

  private int[] bins = new int[8];
  private long[] counts = new long[8];
  private int size;
  private int coarseness;

  private int[] spareBins = {};
  private long[] spareCounts = {};
  private int[] digitStarts = {};

  /** As {@link Histogram#of}. */
  public static Histogram histogramOf(double[] samples) {
    BinCounts all = new BinCounts();
    for (double sample : samples) {
      if (!Double.isFinite(sample)) {
        throw new IllegalArgumentException("A sample must be a finite number, not " + sample + ".");
      }
      all.add(BinScale.binOf(sample), 1);
    }
    all.settle(0);
    return all.toHistogram();
  }

  public int size() {
    return size;
  }

  /** As {@link BinScale} numbers it. */
  public int bin(int index) {
    return bins[index];
  }

  public long count(int index) {
    return counts[index];
  }

  public int coarseness() {
    return coarseness;
  }

  void clear() {
    size = 0;
  }

  void add(int bin, long count) {
    if (size == bins.length) {
      bins = Arrays.copyOf(bins, 2 * size);
      counts = Arrays.copyOf(counts, 2 * size);
    }
    bins[size] = bin;
    counts[size++] = count;
  }

  /**
   * Sorts the bins, and joins those that are the same at {@code leastCoarseness}, or at the least
   * that leaves few enough. More samples never need less, so the order of merges does not matter.
   */
  void settle(int leastCoarseness) {
    sort();
    coarseness = leastCoarseness;
    joinEqualBins();
    while (size > Histogram.MAX_BINS) {
      coarseness++;
      joinEqualBins();
    }
  }

  /** The settled bins as a histogram of their own. */
  Histogram toHistogram() {
    return new BinHistogram(Arrays.copyOf(bins, size), Arrays.copyOf(counts, size), coarseness);
  }

  private void joinEqualBins() {
    int joined = 0;
    for (int i = 0; i < size; i++) {
      int bin = coarseness == 0 ? bins[i] : BinScale.coarsen(bins[i], coarseness);
      if (joined > 0 && bins[joined - 1] == bin) {
        counts[joined - 1] += counts[i];
      } else {
        bins[joined] = bin;
        counts[joined++] = counts[i];
      }
    }
    size = joined;
  }

  private void sort() {
    // Bins that were only copied since they were last sorted come in order, or reversed.
    if (size > 1 && bins[0] > bins[size - 1]) {
      for (int low = 0, high = size - 1; low < high; low++, high--) {
        swap(low, high);
      }
    }
    int sorted = 1;
    while (sorted < size && bins[sorted - 1] <= bins[sorted]) {
      sorted++;
    }
    if (sorted < size && size > MAX_FOR_INSERTION) {
      sortByDigit(0);
      sortByDigit(DIGIT_BITS);
      return;
    }
    for (; sorted < size; sorted++) {
      for (int i = sorted; i > 0 && bins[i - 1] > bins[i]; i--) {
        swap(i - 1, i);
      }
    }
  }

  private void swap(int i, int j) {
    int bin = bins[i];
    long count = counts[i];
    bins[i] = bins[j];
    counts[i] = counts[j];
    bins[j] = bin;
    counts[j] = count;
  }

  private void sortByDigit(int shift) {
    if (spareBins.length < bins.length) {
      spareBins = new int[bins.length];
      spareCounts = new long[bins.length];
      digitStarts = new int[(1 << DIGIT_BITS) + 1];
    }
    Arrays.fill(digitStarts, 0);
    for (int i = 0; i < size; i++) {
      digitStarts[digit(bins[i], shift) + 1]++;
    }
    for (int digit = 1; digit < digitStarts.length; digit++) {
      digitStarts[digit] += digitStarts[digit - 1];
    }
    int[] sortedBins = spareBins;
    long[] sortedCounts = spareCounts;
    for (int i = 0; i < size; i++) {
      int place = digitStarts[digit(bins[i], shift)]++;
      sortedBins[place] = bins[i];
      sortedCounts[place] = counts[i];
    }
    spareBins = bins;
    spareCounts = counts;
    bins = sortedBins;
    counts = sortedCounts;
  }

  private static int digit(int bin, int shift) {
    return ((bin + BinScale.MAX_BIN) >>> shift) & ((1 << DIGIT_BITS) - 1);
  }
}
