package dev.tallyring.formats.internal.chart;

import dev.tallyring.formats.internal.output.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** A vertical scale with round ticks. Counters and spans start at 0. Immutable. */
final class ValueAxis {
  /** Keeps the arithmetic finite. Values beyond it are drawn at the edge. */
  private static final double LIMIT = 1e300;

  record Tick(double value, String label) {}

  final List<Tick> ticks = new ArrayList<>();
  private final double low;
  private final double high;

  /**
   * A scale for the bands of some traces.
   *
   * @param headroom how much of the height to leave free above them
   */
  ValueAxis(List<Trace> traces, Quantity quantity, int maxTicks, double headroom) {
    double least = quantity.isSampled() ? LIMIT : 0;
    double most = quantity.isSampled() ? -LIMIT : 1;
    for (Trace trace : traces) {
      for (int i = 0; i < trace.mean.length; i++) {
        if (trace.has(i)) {
          least = Math.min(least, clamp(trace.min[i]));
          most = Math.max(most, clamp(Math.max(trace.max[i], trace.mean[i])));
        }
      }
    }
    if (most - least <= Math.max(1 / LIMIT, Math.abs(most) * 1e-12)) {
      double margin = Math.max(1, Math.abs(most) / 10);
      least = Math.min(least, most) - margin;
      most += margin;
    }
    BigDecimal step = roundStep((most - least) / maxTicks, !quantity.isSampled());
    BigDecimal tick = BigDecimal.valueOf(least).divide(step, 0, RoundingMode.FLOOR).multiply(step);
    low = tick.doubleValue();
    high = most + (most - low) * headroom / (1 - headroom);
    for (; tick.doubleValue() <= high; tick = tick.add(step)) {
      ticks.add(new Tick(tick.doubleValue(), label(tick, step)));
    }
  }

  /** How far up a value is, from 0 to 1. */
  double fraction(double value) {
    return Math.max(0, Math.min(1, (clamp(value) - low) / (high - low)));
  }

  int longestLabel() {
    return ticks.stream().mapToInt(tick -> tick.label.length()).max().orElse(0);
  }

  /** The first of 1, 2, 5, 10, 20 and so on, times a power of ten, that is at least this. */
  private static BigDecimal roundStep(double least, boolean whole) {
    int exponent = (int) Math.floor(Math.log10(whole ? Math.max(1, least) : least));
    for (int digit : new int[] {1, 2, 5}) {
      BigDecimal step = BigDecimal.valueOf(digit, -exponent);
      if (step.doubleValue() >= least) {
        return step;
      }
    }
    return BigDecimal.valueOf(10, -exponent);
  }

  private static String label(BigDecimal tick, BigDecimal step) {
    int thousands = (int) Math.log10(step.doubleValue() * 10) / 3;
    if (tick.signum() == 0 || thousands < 2 || thousands > 5) {
      return Numbers.grouped(tick.doubleValue());
    }
    return Numbers.grouped(tick.movePointLeft(3 * thousands).doubleValue())
        + "MGTP".charAt(thousands - 2);
  }

  private static double clamp(double value) {
    return Math.max(-LIMIT, Math.min(LIMIT, value));
  }
}
