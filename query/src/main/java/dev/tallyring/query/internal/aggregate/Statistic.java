package dev.tallyring.query.internal.aggregate;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/**
 * One value of a row.
 *
 * @param argument the percent of a percentile; otherwise 0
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

  /** Which of so many sorted values this percentile is, from 1. In decimal, so never one off. */
  long rankAmong(long count) {
    BigDecimal rank =
        BigDecimal.valueOf(argument).movePointLeft(2).multiply(BigDecimal.valueOf(count));
    return Math.max(1, rank.setScale(0, RoundingMode.CEILING).longValueExact());
  }
}
