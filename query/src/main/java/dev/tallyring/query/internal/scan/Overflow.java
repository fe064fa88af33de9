package dev.tallyring.query.internal.scan;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Selection;
import org.jspecify.annotations.Nullable;

/**
 * The series in which a metric collects data past its limit on series. That data has lost its
 * labels, so any filter or group might have held it. For one thread.
 */
public final class Overflow implements Timeline.Visitor {
  /** The only label of that series. */
  public static final String LABEL = "overflow";

  private final Timeline timeline;
  private boolean found;

  public Overflow(Timeline timeline) {
    this.timeline = timeline;
  }

  /** The overflow series among all of a metric's, if it has one. */
  public static @Nullable Selection seriesOf(Selection wholeMetric) {
    Selection marked = wholeMetric.where(LABEL, "true");
    if (marked.size() == 0) {
      return null;
    }
    return marked.series().filter(series -> series.labels().size() == 1).findAny().orElse(null);
  }

  /** Whether it may have data in a range. */
  boolean touches(long start, long end) {
    found = false;
    timeline.walk(start, end, this);
    return found;
  }

  @Override
  public void whole(Buckets buckets, int row) {
    found = true;
  }

  @Override
  public void seconds(long second, long[] values, int begin, int end) {
    for (int i = begin; i < end; i++) {
      found |= values[i] != 0;
    }
  }

  @Override
  public void part(Buckets buckets, int row, long start, long end) {
    found |= buckets.firstSecond(row) < end && buckets.lastSecond(row) >= start;
  }
}
