package dev.tallyring.web.internal.api;

import dev.tallyring.query.Step;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.time.Duration;

/**
 * The columns of a chart.
 *
 * <p>They align to UTC, whatever zone the page shows, so that they cut no bucket and a view costs
 * about the same at every length. They are no finer than the data that is left, with one exception:
 * a view of only a few buckets keeps its fine columns, so that one can still zoom in on the peak
 * second that each bucket remembers.
 *
 * @param toSecond may cut the last column short, at the present
 * @param kept the coarsest tier that the range rests on
 */
record PlotGrid(long fromSecond, long toSecond, long stepSeconds, Tier kept) {
  /** No column is more than 20 buckets of a tier. Past the last, any number of days will do. */
  private static final long[] STEP_SECONDS = {
    1, 2, 5, 10, 20, 60, 120, 300, 600, 1_200, 3_600, 7_200, 10_800, 21_600, 43_200
  };

  private static final int FEW_BUCKETS = 8;

  /** About so many columns at most, which cover a range and end by {@code presentSecond}. */
  static PlotGrid of(Selection series, long from, long to, int columns, long presentSecond) {
    Tier kept = coarsest(series, from, to);
    long least = (to - from + columns - 1) / columns;
    if (to - from >= (long) FEW_BUCKETS * kept.bucketSeconds()) {
      least = Math.max(least, kept.bucketSeconds());
    }
    long step = stepOfAtLeast(least);
    long start = from - from % step;
    long end = Math.min((to + step - 1) / step * step, Snapshot.END_OF_TIME_SECOND);
    long last = series.metric().lastSecond();
    // Data that is ahead of the clock is shown too, if the range reaches there.
    long known = to > presentSecond ? Math.max(presentSecond, last + 1) : presentSecond;
    return new PlotGrid(start, Math.max(start + 1, Math.min(end, known)), step, kept);
  }

  private static long stepOfAtLeast(long seconds) {
    for (long step : STEP_SECONDS) {
      if (step >= seconds) {
        return step;
      }
    }
    return Tier.DAY.ceil(seconds);
  }

  private static Tier coarsest(Selection series, long from, long to) {
    Metric metric = series.metric();
    Tier coarsest = Tier.SECOND;
    long at = Math.max(from, metric.firstSecond());
    while (at < Math.min(to, metric.lastSecond() + 1)) {
      Resolution resolution = series.resolutionAt(at);
      coarsest = resolution.finest().compareTo(coarsest) > 0 ? resolution.finest() : coarsest;
      at = resolution.endSecond();
    }
    return coarsest;
  }

  boolean cutsBuckets() {
    return stepSeconds < kept.bucketSeconds();
  }

  Step step() {
    return Step.of(Duration.ofSeconds(stepSeconds));
  }

  int columns() {
    return (int) ((toSecond - fromSecond + stepSeconds - 1) / stepSeconds);
  }

  /** Where a column starts; for the one after the last, where that ends. */
  long edge(int column) {
    return Math.min(fromSecond + column * stepSeconds, toSecond);
  }
}
