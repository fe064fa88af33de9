package dev.tallyring.query.internal.aggregate;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/**
 * One value of a row.
 *
 * @param argument the percent of a percentile, or the value that a share lies above; otherwise 0
 */
public record Statistic(Measure measure, double argument) {
  static boolean any(List<Statistic> statistics, Measure measure) {
    for (Statistic statistic : statistics) {
      if (statistic.measure == measure) {
        return true;
      }
    }
    return false;
  }

  /** Its place in a list that has it. A new process is slow to link a record's {@code equals}. */
  int indexIn(List<Statistic> statistics) {
    int i = 0;
    while (statistics.get(i).measure != measure || statistics.get(i).argument != argument) {
      i++;
    }
    return i;
  }

  /** Whether a gauge's samples must be counted by size for it. */
  boolean needsHistogram() {
    return measure == Measure.PERCENTILE
        || measure == Measure.SHARE_ABOVE
        || measure == Measure.HISTOGRAM;
  }

  /** Which of so many sorted values this percentile is, from 1. */
  long rankAmong(long count) {
    double rank = argument / 100 * count;
    if (Math.abs(rank - Math.rint(rank)) > rank * 1e-12) {
      return (long) Math.ceil(rank);
    }
    // So near a whole number, binary rounding could put it on the wrong side.
    BigDecimal exact =
        BigDecimal.valueOf(argument).movePointLeft(2).multiply(BigDecimal.valueOf(count));
    return Math.max(1, exact.setScale(0, RoundingMode.CEILING).longValueExact());
  }
}
