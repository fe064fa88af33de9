package dev.tallyring.query.internal.explain;

import dev.tallyring.store.Detail;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Weighs gauges, by the mean of their samples.
 *
 * <p>Distances are logarithmic, since latencies and sizes vary by factors; for a gauge with
 * negative values they are plain differences. The spread grows if the window has fewer samples than
 * a slot usually has, and shrinks if it has more.
 *
 * <p>Series with too few samples of their own, such as the 503s of a service that had none, are
 * compared with the single samples of their whole metric.
 */
final class SampleWeigher extends Weigher {
  /** A gauge that never moves must still move by a few percent to be unusual. */
  private static final double LEAST_SPREAD_SHARE = 0.01;

  /** Samples of one moment are not independent, so more than this many add no certainty. */
  private static final double MOST_SAMPLE_GAIN = 9;

  /** For how long a sample still counts where the window has none: a pause just before it, say. */
  private static final int LEAD_SECONDS = 2;

  private @Nullable Baseline metricSamples;
  private double samplesPerSlot;

  /** How many cells lie before the metric's own change. Samples since then show nothing usual. */
  private int calmCells;

  SampleWeigher(Lookback lookback) {
    super(lookback);
    calmCells = lookback.historyCells();
  }

  @Override
  Detail detail() {
    return Detail.SUMMARIES;
  }

  @Override
  void meetMetric(Track.Readout whole, @Nullable Deviation ofWhole) {
    if (ofWhole != null && ofWhole.isUnusual()) {
      calmCells = Math.min(calmCells, lookback.cellOf(ofWhole.since()));
    }
    load(whole);
    int end = lookback.historyCells();
    Baseline means = means(1, end);
    Baseline highs = extremes(track.highs);
    Baseline lows = extremes(track.lows);
    if (means != null && highs != null && lows != null) {
      metricSamples = means.reaching(highs.high(), lows.low());
    }
  }

  @Override
  void load(Track.Readout rows) {
    track.loadSamples(rows);
  }

  @Override
  @Nullable Deviation weighWindow() {
    int cell = lookback.historyCells();
    if (track.windowCount > 0) {
      double mean = track.windowSum / track.windowCount;
      mean = Math.max(track.windowLow, Math.min(track.windowHigh, mean));
      Probe probe = new Probe(mean, track.windowCount, cell, lookback.slotCells());
      return weigh(probe, track.windowHigh, lookback.from(), lookback.to());
    }
    int last = cell - 1;
    while (last >= 0 && track.counts[last] == 0) {
      last--;
    }
    long age = lookback.from() - lookback.startOf(last);
    if (last < 0
        || (age > LEAD_SECONDS
            && (age > Lookback.MOST_HELD_SECONDS || cell - last > pollingCells()))) {
      return null;
    }
    double count = track.counts[last];
    Probe held = new Probe(track.sums[last] / count, count, last, 1);
    return weigh(held, track.highs[last], lookback.startOf(last), lookback.startOf(last + 1));
  }

  @Override
  @Nullable Deviation weighLonger(int cells) {
    int end = track.sums.length;
    double count = Track.sum(track.counts, end - cells, end);
    if (count == 0) {
      return null;
    }
    double high = Double.NEGATIVE_INFINITY;
    for (int cell = end - cells; cell < end; cell++) {
      high = track.counts[cell] > 0 ? Math.max(high, track.highs[cell]) : high;
    }
    double mean = Track.sum(track.sums, end - cells, end) / count;
    Probe probe = new Probe(mean, count, end - cells, cells);
    return weigh(probe, high, lookback.startOf(end - cells), lookback.to());
  }

  @Override
  @Nullable Deviation weighPeak() {
    int end = lookback.historyCells();
    Baseline means = means(1, end);
    Baseline highs = extremes(track.highs);
    if (means == null || highs == null || track.windowCount == 0) {
      return null;
    }
    long second = track.windowHighSecond;
    return new Deviation(
        track.windowHigh,
        means.level(),
        1,
        sigmas(track.windowHigh, 1, highs, 1),
        second,
        second + 1,
        second,
        Deviation.Basis.PEAK,
        pollingCells() == 0);
  }

  /** The probe is the mean from {@code from} to {@code to}, and {@code high} its highest sample. */
  private @Nullable Deviation weigh(Probe probe, double high, long from, long to) {
    if (!Double.isFinite(probe.value())) {
      return null;
    }
    boolean isNew = calmCells < probe.cell() && means(probe.slotCells(), calmCells) == null;
    Baseline baseline = isNew ? null : means(probe.slotCells(), probe.cell());
    boolean own = baseline != null;
    baseline = own ? baseline : metricSamples;
    if (baseline == null) {
      return null;
    }
    int onset = onset(probe.cell(), baseline.median(), probe.value());
    if (own && onset < probe.cell()) {
      Baseline earlier = means(probe.slotCells(), baselineEnd(probe, onset));
      if (earlier != null && beganAbruptly(probe, earlier, onset)) {
        baseline = earlier;
      }
    }
    double value = probe.value();
    double count = probe.count();
    double gain = Math.min(MOST_SAMPLE_GAIN, own ? count / samplesPerSlot : count);
    double sigmas = sigmas(value, count, baseline, gain);
    if (!own && value <= baseline.high() && value >= baseline.low()) {
      sigmas = 0; // Some series of the metric is always like this.
    }
    boolean stray = false;
    if (sigmas >= Deviation.UNUSUAL_SIGMAS && pollingCells() == 0) {
      double others = (value * count - high) / (count - 1);
      stray =
          count == 1 || sigmas(others, count - 1, baseline, gain) < Deviation.UNUSUAL_SIGMAS / 2;
    }
    return new Deviation(
        value,
        baseline.level(),
        count,
        Double.isNaN(sigmas) ? 0 : sigmas,
        from,
        to,
        lookback.startOf(onset),
        Deviation.Basis.WINDOW,
        stray);
  }

  /**
   * Whether half of the change came within a few cells. A gauge that wanders, like a heap, is
   * always far from where it once was, and its recent past must stay part of its baseline.
   */
  private boolean beganAbruptly(Probe probe, Baseline earlier, int onset) {
    double jump = meanNear(onset, 1) - meanNear(onset - 1, -1);
    return jump / (probe.value() - earlier.level()) >= 0.5
        && (!earlier.wanders() || Math.abs(jump) >= earlier.high() - earlier.low());
  }

  /** The mean of up to five cells with samples, from a cell on in one direction. */
  private double meanNear(int start, int direction) {
    double sum = 0;
    int found = 0;
    for (int cell = start; found < 5 && cell >= 0 && cell < track.sums.length; cell += direction) {
      if (track.counts[cell] > 0) {
        sum += track.sums[cell] / track.counts[cell];
        found++;
      }
    }
    return sum / found;
  }

  /** Of the slots that have samples, or null if too few do. Sets {@link #samplesPerSlot}. */
  private @Nullable Baseline means(int width, int endCell) {
    int count = 0;
    double samples = 0;
    for (int cell = endCell % width; cell < endCell; cell += width) {
      double inSlot = Track.sum(track.counts, cell, cell + width);
      if (inSlot > 0) {
        slots[count++] = Track.sum(track.sums, cell, cell + width) / inSlot;
        samples += inSlot;
      }
    }
    if (count < Lookback.MIN_SLOTS) {
      return null;
    }
    samplesPerSlot = samples / count;
    return Baseline.of(slots, count);
  }

  /** Of the highest or the lowest sample of each cell before the window. */
  private @Nullable Baseline extremes(double[] cells) {
    int count = 0;
    for (int cell = 0; cell < lookback.historyCells(); cell++) {
      if (track.counts[cell] > 0) {
        slots[count++] = cells[cell];
      }
    }
    return count < Lookback.MIN_SLOTS ? null : Baseline.of(slots, count);
  }

  /**
   * @param gain how many times the samples of a usual slot the value is the mean of
   */
  private static double sigmas(double value, double count, Baseline baseline, double gain) {
    double level = baseline.level();
    double knee = knee(value, baseline);
    DoubleUnaryOperator scale =
        baseline.low() < 0 || value < 0
            ? x -> x - level
            : x -> Math.log((x + knee) / (level + knee));
    double distance = scale.applyAsDouble(value);
    double spread = baseline.spread(distance > 0, scale) / Math.sqrt(gain);
    double step = LEAST_SPREAD_SHARE * Math.abs(level != 0 ? level : value);
    if (isWhole(baseline.high())
        && isWhole(baseline.low())
        && baseline.high() - baseline.low() <= 2) {
      step = Math.max(step, 0.5 / Math.sqrt(count)); // A queue of one is not yet news.
    }
    return distance / Math.max(spread, scale.applyAsDouble(level + step));
  }

  /** Below this, distances are no longer logarithmic, so that 0 is not infinitely far away. */
  private static double knee(double value, Baseline baseline) {
    if (baseline.level() > 0) {
      return baseline.level() / (baseline.low() > 0 ? 100 : 4);
    }
    return baseline.high() > 0 ? baseline.high() : Math.min(1, Math.abs(value));
  }

  private static boolean isWhole(double value) {
    return value == Math.rint(value);
  }

  /** The longest gap between samples if they come like clockwork, and else 0. */
  private int pollingCells() {
    int first = -1;
    int last = -1;
    int polls = 0;
    int longestGap = 1;
    int uneven = 0;
    for (int cell = 0; cell < lookback.historyCells(); cell++) {
      if (track.counts[cell] > 0) {
        if (polls++ == 0) {
          first = cell;
        } else {
          longestGap = Math.max(longestGap, cell - last);
          uneven +=
              Math.abs(track.counts[cell] - track.counts[last]) > 0.05 * track.counts[last] ? 1 : 0;
        }
        last = cell;
      }
    }
    boolean regular =
        polls >= Lookback.MIN_SLOTS
            && uneven <= polls / 10
            && longestGap <= 2.0 * (last - first) / (polls - 1) + 1;
    return regular ? longestGap : 0;
  }

  @Override
  double factor(Deviation part) {
    return factor(part.value() - part.usual(), part.usual());
  }

  @Override
  double restFactor(Deviation whole, Deviation part) {
    double samples = whole.weight() - part.weight();
    if (samples <= 0) {
      // All samples are the part's: it is the metric, or it has taken the others' place.
      boolean same = Math.abs(whole.usual() - part.usual()) <= 0.01 * Math.abs(whole.usual());
      return same && part.basis() == Deviation.Basis.WINDOW ? factor(part) : 1;
    }
    return factor((whole.excess() - part.excess()) / samples, whole.usual());
  }

  private static double factor(double change, double usual) {
    double base = Math.max(Math.abs(usual), Math.abs(change) / 1_000);
    return base == 0 ? 1 : Math.max(0.01, 1 + change / base);
  }
}
