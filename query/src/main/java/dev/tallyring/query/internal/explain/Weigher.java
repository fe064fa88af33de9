package dev.tallyring.query.internal.explain;

import dev.tallyring.store.Detail;
import dev.tallyring.store.Kind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Weighs series of one metric against their own past. For one thread.
 *
 * <p>A window is compared with the {@link Baseline} of the slots before it. Three things keep that
 * from missing an incident:
 *
 * <ul>
 *   <li>It may have begun before the window. So its start is found first, and the baseline ends
 *       there. That works until the incident fills half of the history.
 *   <li>A short window holds little evidence: one silent second of ten requests a second is not
 *       remarkable. So if it leans one way, the ten windows up to it are also weighed as one.
 *   <li>Where seconds have expired, a spike drowns in its minute or hour. So that bucket's highest
 *       second, if it lies in the window, is also compared with those of the buckets before it.
 * </ul>
 */
abstract class Weigher {
  /** How many windows the longer look takes together, at most. */
  private static final int LONGER_WINDOWS = 10;

  /** How far a window must lean for the longer look. */
  private static final double LEANING_SIGMAS = 2;

  /** The share of the window's change from which a cell is taken to be part of it. */
  private static final double ONSET_SHARE = 0.4;

  /**
   * A value to compare with slots.
   *
   * @param value in the unit of a slot: its sum, or its samples' mean
   * @param count how many samples it is of
   * @param cell where it starts
   * @param slotCells how long the slots are
   */
  record Probe(double value, double count, int cell, int slotCells) {}

  final Lookback lookback;
  final Track track;
  final double[] slots;

  Weigher(Lookback lookback) {
    this.lookback = lookback;
    track = new Track(lookback);
    slots = new double[lookback.cells()];
  }

  static Weigher of(Kind kind, Lookback lookback) {
    return switch (kind) {
      case COUNTER -> new LevelWeigher(lookback, 1);
      case SPAN -> new LevelWeigher(lookback, 1.0 / (lookback.to() - lookback.from()));
      case GAUGE -> new SampleWeigher(lookback);
    };
  }

  /** How much a read must decode. */
  abstract Detail detail();

  /** Learns from the whole metric what to expect of a part with little history of its own. */
  void meetMetric(Track.Readout whole, @Nullable Deviation ofWhole) {}

  /** Learns the same from the values of the label that is weighed next. */
  void meetSiblings(List<Track.Readout> parts) {}

  /** How some series differed from their past, be it ever so little; null if that is unknown. */
  final @Nullable Deviation weigh(Track.Readout rows) {
    load(rows);
    Deviation window = weighWindow();
    if (window != null && Math.abs(window.sigmas()) >= LEANING_SIGMAS) {
      Deviation longer = longerCells() == 0 ? null : weighLonger(longerCells());
      if (longer != null && longer.isUnusual() && isPartOf(window, longer)) {
        window = window.backedBy(longer);
      }
    }
    long highSecond = track.windowHighSecond;
    if (lookback.isWidened()
        && highSecond >= lookback.askedFrom()
        && highSecond < lookback.askedTo()) {
      Deviation peak = weighPeak();
      if (peak != null
          && peak.sigmas() >= Deviation.UNUSUAL_SIGMAS
          && (window == null || !window.isUnusual() || window.sigmas() < 2 * peak.sigmas())) {
        return peak;
      }
    }
    return window;
  }

  /** Not so if the longer look is unusual for an incident that has ended. */
  private static boolean isPartOf(Deviation window, Deviation longer) {
    return longer.sigmas() / window.sigmas() > 1
        && (window.value() - window.usual()) / (longer.value() - longer.usual()) >= ONSET_SHARE;
  }

  /** As {@link #weigh}, on the basis that another deviation has, to compare the two. */
  final @Nullable Deviation weighOn(Deviation.Basis basis, Track.Readout rows) {
    load(rows);
    return basis == Deviation.Basis.PEAK ? weighPeak() : weighWindow();
  }

  /** By what factor the rest of the metric changed, given how the whole and one part did. */
  abstract double restFactor(Deviation whole, Deviation part);

  /** By what factor a part changed, on the same footing as {@link #restFactor}. */
  abstract double factor(Deviation part);

  abstract void load(Track.Readout rows);

  abstract @Nullable Deviation weighWindow();

  /** Weighs the last so many cells as one, and gives values as for a window. */
  abstract @Nullable Deviation weighLonger(int cells);

  abstract @Nullable Deviation weighPeak();

  /** The length of the longer look, or 0 if the history is too short for one. */
  final int longerCells() {
    int windows =
        Math.min(LONGER_WINDOWS, lookback.historyCells() / lookback.slotCells() / Lookback.SLOTS);
    return windows < 3 ? 0 : windows * lookback.slotCells();
  }

  /**
   * The cell in which a change began: the start of the stretch, reaching into the probe, whose
   * cells are most like the probe and least like the usual. Cells without samples count for
   * nothing.
   *
   * @param usual the usual value of a cell
   * @param changed a cell's value during the probe
   */
  final int onset(int probeCell, double usual, double changed) {
    int onset = probeCell;
    int start = 0;
    double likeness = 0;
    double best = 0;
    double perChange = 1 / (changed - usual);
    for (int cell = 0; cell < track.sums.length && changed != usual; cell++) {
      if (track.counts[cell] > 0) {
        if (likeness <= 0) {
          likeness = 0;
          start = cell;
        }
        // One wild cell must not bridge a long quiet stretch.
        double share = (track.sums[cell] / track.counts[cell] - usual) * perChange;
        likeness += (share > 2 ? 2 : share < -2 ? -2 : share) - ONSET_SHARE;
        if (cell >= probeCell && likeness > best) {
          best = likeness;
          onset = start;
        }
      }
    }
    return onset;
  }

  /** Where the baseline of a probe ends, given where its change began. */
  final int baselineEnd(Probe probe, int onset) {
    int least = Math.max(probe.cell() / 2, Lookback.MIN_SLOTS * probe.slotCells());
    return Math.min(probe.cell(), Math.max(onset, least));
  }
}
