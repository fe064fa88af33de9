package dev.tallyring.query.internal.explain;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Weighs counters and spans, by the sum of their seconds.
 *
 * <p>Distances are signed roots of the Poisson deviance, which are about normal for random events,
 * rare or frequent. The spread is 1 on that scale, or more if the baseline shows more. A series
 * with no history is expected to have a twentieth of an event, so one event lies 2 sigmas out, and
 * it takes five to be unusual.
 *
 * <p>An "event" need not be 1: a counter of bytes grows by thousands, and a span stays open for
 * many seconds. Its size is taken from the label's other sparse values.
 */
final class LevelWeigher extends Weigher {
  private static final double LEAST_EXPECTED_EVENTS = 0.05;

  /** A steady rate of millions must still move by a few percent to be unusual. */
  private static final double LEAST_SPREAD_SHARE = 0.01;

  /** A series is sparse if at most this share of its slots has data. */
  private static final double SPARSE_SHARE = 0.3;

  /** So many values of a label make a habit of something. */
  private static final int HABIT = 3;

  /** Turns a window's sum into its value: a span's is its mean level. */
  private final double valuePerSum;

  private double eventSize = 1;
  private double longerEventSize = 1;

  /** Whether this label's values come and go, so that the end of one is no news. */
  private boolean valuesEnd;

  LevelWeigher(Lookback lookback, double valuePerSum) {
    super(lookback);
    this.valuePerSum = valuePerSum;
  }

  @Override
  Detail detail() {
    return lookback.isWidened() ? Detail.SUMMARIES : Detail.SUMS;
  }

  @Override
  void meetSiblings(List<Track.Readout> parts) {
    eventSize = eventSize(parts, lookback.slotCells());
    longerEventSize = longerCells() == 0 ? 1 : eventSize(parts, longerCells());
    valuesEnd = parts.stream().filter(part -> hasEnded(part.cells())).count() >= HABIT;
  }

  /** The usual sum of a slot with data, among the sparse parts. */
  private double eventSize(List<Track.Readout> parts, int slotCells) {
    int slotCount = lookback.historyCells() / slotCells;
    List<Double> sizes = new ArrayList<>();
    double leastPast = Double.POSITIVE_INFINITY;
    for (Track.Readout part : parts) {
      Buckets rows = part.cells();
      double sum = 0;
      int busySlots = 0;
      int lastSlot = -1;
      for (int row = 0; row < rows.size() && busySlots <= SPARSE_SHARE * slotCount; row++) {
        int first = lookback.cellOf(rows.startSecond(row)) / slotCells;
        int last = lookback.cellOf(rows.endSecond(row) - 1) / slotCells;
        if (first < slotCount) {
          sum += (double) rows.sum(row);
          busySlots += last - Math.max(first - 1, lastSlot);
          lastSlot = last;
        }
      }
      if (busySlots > 0 && busySlots <= SPARSE_SHARE * slotCount) {
        sizes.add(sum / busySlots);
        leastPast = lastSlot < slotCount - 2 ? Math.min(leastPast, sum / busySlots) : leastPast;
      }
    }
    if (sizes.size() < HABIT) {
      // What is still going on may be the incident itself.
      return Double.isFinite(leastPast) ? leastPast : 1;
    }
    Collections.sort(sizes);
    return sizes.get((sizes.size() - 1) / 2);
  }

  /** Whether a part was busy without a break, and has been silent for a tenth of the history. */
  private boolean hasEnded(Buckets rows) {
    if (rows.size() == 0) {
      return false;
    }
    int end = lookback.cellOf(rows.endSecond(rows.size() - 1));
    if (end > lookback.historyCells() * 0.9) {
      return false;
    }
    int busy = 0;
    for (int row = 0; row < rows.size(); row++) {
      busy += lookback.cellOf(rows.endSecond(row)) - lookback.cellOf(rows.startSecond(row));
    }
    return busy >= Lookback.MIN_SLOTS && busy >= (end - lookback.cellOf(rows.startSecond(0))) / 2;
  }

  @Override
  void load(Track.Readout rows) {
    track.loadLevels(rows);
  }

  @Override
  Deviation weighWindow() {
    double perSlot = (double) lookback.slotSeconds() / (lookback.to() - lookback.from());
    Probe probe =
        new Probe(track.windowSum * perSlot, 1, lookback.historyCells(), lookback.slotCells());
    return weigh(probe, eventSize, track.windowSum * valuePerSum, valuePerSum / perSlot);
  }

  @Override
  Deviation weighLonger(int cells) {
    int start = track.sums.length - cells;
    double sum = Track.sum(track.sums, start, track.sums.length);
    double perWindow = valuePerSum * lookback.slotCells() / cells;
    return weigh(new Probe(sum, 1, start, cells), longerEventSize, sum * perWindow, perWindow);
  }

  @Override
  Deviation weighPeak() {
    double peak = Math.max(0, track.windowHigh);
    int end = lookback.historyCells();
    double sigmas = sigmas(peak, baseline(track.highs, 1, end), 1);
    double usual = baseline(track.sums, 1, end).level();
    long second = track.windowHighSecond;
    return new Deviation(
        peak,
        usual / lookback.cellTier().bucketSeconds(),
        1,
        sigmas,
        second,
        second + 1,
        second,
        Deviation.Basis.PEAK,
        false);
  }

  private Deviation weigh(Probe probe, double event, double value, double valuePerSlot) {
    Baseline baseline = baseline(track.sums, probe.slotCells(), probe.cell());
    int onset = probe.cell();
    // The spread is at least 1, so most series need no closer look.
    if (Math.abs(distance(probe.value(), baseline.median(), event)) >= 1.5) {
      onset =
          onset(
              probe.cell(),
              baseline.median() / probe.slotCells(),
              probe.value() / probe.slotCells());
      if (onset < probe.cell()) {
        baseline = baseline(track.sums, probe.slotCells(), baselineEnd(probe, onset));
      }
    }
    boolean ended =
        valuesEnd && track.sums[track.sums.length - 1] == 0 && probe.value() < baseline.level();
    boolean loneSpan = valuePerSum < 1 && value <= 1 && baseline.high() == 0;
    return new Deviation(
        value,
        baseline.level() * valuePerSlot,
        1,
        ended ? 0 : sigmas(probe.value(), baseline, event),
        lookback.from(),
        lookback.to(),
        lookback.startOf(onset),
        Deviation.Basis.WINDOW,
        loneSpan);
  }

  private Baseline baseline(double[] cells, int width, int endCell) {
    int count = endCell / width;
    for (int slot = 0, cell = endCell % width; slot < count; slot++, cell += width) {
      slots[slot] = Track.sum(cells, cell, cell + width);
    }
    return Baseline.of(slots, count);
  }

  private static double sigmas(double sum, Baseline baseline, double event) {
    double level = baseline.level();
    double distance = distance(sum, level, event);
    double spread = baseline.spread(distance > 0, slot -> distance(slot, level, event));
    double least = Math.max(1, distance(level * (1 + LEAST_SPREAD_SHARE), level, event));
    return distance / Math.max(least, spread);
  }

  private static double distance(double sum, double usualSum, double event) {
    // Only what is rarer than an event in every slot can be made of single large ones.
    double size = usualSum >= event ? 1 : event;
    double seen = sum / size;
    double expected = Math.max(LEAST_EXPECTED_EVENTS, usualSum / size);
    double deviance = 2 * ((seen == 0 ? 0 : seen * Math.log(seen / expected)) - seen + expected);
    return Math.signum(seen - expected) * Math.sqrt(Math.max(0, deviance));
  }

  @Override
  double factor(Deviation part) {
    return smoothed(part.value(), part.usual());
  }

  @Override
  double restFactor(Deviation whole, Deviation part) {
    double rest = Math.max(0, whole.value() - part.value());
    double usualRest = Math.max(0, whole.usual() - part.usual());
    // A part that always is nearly all of the metric has no rest to differ from.
    boolean alone =
        Math.max(rest, usualRest) < 3 * valuePerSum && part.usual() > 10 * usualRest + valuePerSum;
    return alone || (rest == 0 && part.value() == 0) ? factor(part) : smoothed(rest, usualRest);
  }

  /** Half an event on both sides keeps a factor finite, and small where it rests on little. */
  private double smoothed(double value, double usual) {
    return (value + valuePerSum / 2) / (usual + valuePerSum / 2);
  }
}
