package dev.tallyring.benchmarks.wide;

import dev.tallyring.benchmarks.data.Range;
import java.util.SplittableRandom;

/** The questions that are measured on a {@link Workload}. */
public enum WideQuestion {
  SUM_BY_FINE("Sum by %1$s", 0),
  RAGGED_SUM_BY_FINE("Sum by %1$s, ragged edges", 0),
  PEAK_BY_FINE("Highest second of each %1$s", 0),
  HOURLY_BY_COARSE("Sum and max by %2$s, hourly", 3_600),
  THREE_MINUTES_BY_COARSE("Sum and max by %2$s, each 3 minutes", 180),
  TOP_OF_CHOSEN("Ten busiest seconds of one %2$s", 0);

  static final int TOP = 10;

  private final String title;
  private final int stepSeconds;

  WideQuestion(String title, int stepSeconds) {
    this.title = title;
    this.stepSeconds = stepSeconds;
  }

  public String title(Workload workload) {
    return title.formatted(workload.fine(), workload.coarse());
  }

  int stepSeconds() {
    return stepSeconds;
  }

  /** The range to ask about, given all that has data. */
  public Range within(Range all, SplittableRandom random) {
    return this == RAGGED_SUM_BY_FINE || this == TOP_OF_CHOSEN ? all.ragged(random) : all;
  }
}
