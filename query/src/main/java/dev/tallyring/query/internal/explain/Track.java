package dev.tallyring.query.internal.explain;

import dev.tallyring.store.Buckets;
import java.util.Arrays;
import java.util.List;

/**
 * What some series held in the cells and in the window of a {@link Lookback}. One track is loaded
 * again and again, so weighing thousands of label values allocates little. For one thread.
 */
final class Track {
  /** The rows of some series: their cells, and the ends of the window that are not whole cells. */
  record Readout(Buckets cells, List<Buckets> edges) {
    boolean isEmpty() {
      return cells.size() == 0 && edges.stream().allMatch(edge -> edge.size() == 0);
    }
  }

  /** The sum of each cell's seconds, or of its samples. */
  final double[] sums;

  /** How many samples each cell has; for a counter or a span, 1. */
  final double[] counts;

  /** Each cell's highest second or sample; for a counter or a span only in a widened lookback. */
  final double[] highs;

  /** Each cell's lowest sample. */
  final double[] lows;

  double windowSum;
  double windowCount;
  double windowHigh;
  double windowLow;
  long windowHighSecond;

  private final Lookback lookback;

  Track(Lookback lookback) {
    this.lookback = lookback;
    sums = new double[lookback.cells()];
    counts = new double[sums.length];
    highs = new double[sums.length];
    lows = new double[sums.length];
  }

  /** Reads a counter or a span. */
  void loadLevels(Readout rows) {
    clear();
    Arrays.fill(counts, 1);
    windowCount = 1;
    boolean peaks = lookback.isWidened();
    Buckets cells = rows.cells();
    long wholeFrom = lookback.cellTier().ceil(lookback.from());
    for (int row = 0; row < cells.size(); row++) {
      // A row of the second tier may stand for several seconds of the same value.
      int first = lookback.cellOf(cells.startSecond(row));
      int end = lookback.cellOf(cells.endSecond(row));
      double each = (double) cells.sum(row) / (end - first);
      for (int cell = first; cell < Math.min(end, sums.length); cell++) {
        sums[cell] = each;
        windowSum += lookback.startOf(cell) >= wholeFrom ? each : 0;
      }
      if (peaks) {
        highs[first] = (double) cells.max(row);
        if (cells.startSecond(row) >= wholeFrom) {
          raise(highs[first], cells.maxAtSecond(row));
        }
      }
    }
    for (Buckets edge : rows.edges()) {
      for (int row = 0; row < edge.size(); row++) {
        windowSum += (double) edge.sum(row);
      }
    }
  }

  /** Reads a gauge. */
  void loadSamples(Readout rows) {
    clear();
    Arrays.fill(counts, 0);
    Buckets cells = rows.cells();
    for (int row = 0; row < cells.size(); row++) {
      int cell = lookback.cellOf(cells.startSecond(row));
      sums[cell] = cells.sampleSum(row);
      counts[cell] = (double) cells.count(row);
      highs[cell] = cells.sampleMax(row);
      lows[cell] = cells.sampleMin(row);
      if (cells.startSecond(row) >= lookback.from()) {
        addToWindow(cells, row);
      }
    }
    for (Buckets edge : rows.edges()) {
      for (int row = 0; row < edge.size(); row++) {
        addToWindow(edge, row);
      }
    }
  }

  /** The sum of {@code values} in a range of cells. */
  static double sum(double[] values, int from, int to) {
    double sum = 0;
    for (int cell = from; cell < to; cell++) {
      sum += values[cell];
    }
    return sum;
  }

  private void addToWindow(Buckets buckets, int row) {
    windowSum += buckets.sampleSum(row);
    windowCount += (double) buckets.count(row);
    windowLow = Math.min(windowLow, buckets.sampleMin(row));
    raise(buckets.sampleMax(row), buckets.maxAtSecond(row));
  }

  private void raise(double value, long second) {
    if (value > windowHigh) {
      windowHigh = value;
      windowHighSecond = second;
    }
  }

  private void clear() {
    Arrays.fill(sums, 0);
    Arrays.fill(highs, 0);
    windowSum = 0;
    windowCount = 0;
    windowHigh = Double.NEGATIVE_INFINITY;
    windowLow = Double.POSITIVE_INFINITY;
    windowHighSecond = -1;
  }
}
