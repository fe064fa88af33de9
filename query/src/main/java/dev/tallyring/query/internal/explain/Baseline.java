package dev.tallyring.query.internal.explain;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * What is usual among some slots, whatever their distribution.
 *
 * <p>The slots are cut into 15 stretches. The level is the mean of the middle stretches, and the
 * reach is the third highest of the stretches' highest slots (downwards, the lowest). So whatever
 * happens in three stretches is usual, such as a job that runs every minute, and an earlier
 * incident that fills one or two changes nothing. A standard deviation would be blinded by the
 * incident, and a median deviation surprised by each run of the job.
 *
 * @param slots how many there were
 * @param median of the stretches' means: it holds until half of them are part of an incident
 * @param reachInSigmas how far the reach would lie from the level if the slots were normal
 * @param persistence 0 if a slot says nothing of the next, and 1 if it is on the same side of the
 *     level
 */
record Baseline(
    int slots,
    double level,
    double median,
    double high,
    double low,
    double reachInSigmas,
    double persistence) {
  private static final int STRETCHES = 15;
  private static final int RECURRENCES = 3;

  /** Chance seldom gives this much. A random walk has about 0.75, which doubles its spread. */
  private static final double WANDERING_PERSISTENCE = 0.35;

  private static final double WANDERING_SPREADS = 3;

  /** Of the first {@code count} values, which are in time order; at least one. */
  static Baseline of(double[] values, int count) {
    int stretches = Math.min(STRETCHES, count);
    double[] means = new double[stretches];
    double[] highs = new double[stretches];
    double[] lows = new double[stretches];
    for (int i = 0; i < stretches; i++) {
      int from = i * count / stretches;
      int to = (i + 1) * count / stretches;
      double high = values[from];
      double low = high;
      double sum = 0;
      for (int slot = from; slot < to; slot++) {
        double value = values[slot];
        sum += value;
        high = value > high ? value : high;
        low = value < low ? value : low;
      }
      means[i] = high == low ? high : sum / (to - from);
      highs[i] = high;
      lows[i] = low;
    }
    Arrays.sort(means);
    Arrays.sort(highs);
    Arrays.sort(lows);
    int rank = Math.min(RECURRENCES, 1 + count / STRETCHES);
    int trimmed = stretches / 5;
    int last = stretches - trimmed;
    double level =
        means[trimmed] == means[last - 1]
            ? means[trimmed]
            : Track.sum(means, trimmed, last) / (last - trimmed);
    // Within 0.15 of the normal quantile for 8 to 1,000 slots.
    double sigmas = Math.max(1, Math.sqrt(2 * Math.log((double) count / rank)) - 0.7);
    return new Baseline(
        count,
        level,
        means[stretches / 2],
        highs[stretches - rank],
        lows[rank - 1],
        sigmas,
        persistence(values, count, level));
  }

  private static double persistence(double[] values, int count, double level) {
    int lag = Math.max(1, count / Lookback.SLOTS);
    int above = 0;
    int crossings = 0;
    for (int slot = lag; slot < count; slot++) {
      above += values[slot] > level ? 1 : 0;
      crossings += (values[slot] > level) != (values[slot - lag] > level) ? 1 : 0;
    }
    double byChance = 2.0 * above * (count - lag - above) / (count - lag);
    return byChance < 2 ? 0 : 1 - crossings / byChance;
  }

  /** Whether each slot starts where the last one ended, as in a heap or a price. */
  boolean wanders() {
    return persistence > WANDERING_PERSISTENCE;
  }

  /** The same level, with the reach of other values. */
  Baseline reaching(double upTo, double downTo) {
    return new Baseline(slots, level, median, upTo, downTo, reachInSigmas, 0);
  }

  /**
   * The spread on one side, as the standard deviation of a normal distribution with this reach.
   *
   * @param scale turns a value into its signed distance from the level
   */
  double spread(boolean upwards, DoubleUnaryOperator scale) {
    double up = scale.applyAsDouble(high);
    double down = -scale.applyAsDouble(low);
    double reach = upwards ? up : down;
    if (slots < 2 * Lookback.SLOTS) {
      // Among few slots, one side may be narrow by chance.
      reach = Math.max(reach, Math.min(Math.max(up, down), 2 * reach) * 0.75);
    }
    // What wanders has shown only part of where it can go.
    double wandering = 1 + WANDERING_SPREADS * Math.max(0, persistence - WANDERING_PERSISTENCE);
    return Math.max(0, reach) / reachInSigmas * (1 + 6.0 / slots) * wandering;
  }
}
