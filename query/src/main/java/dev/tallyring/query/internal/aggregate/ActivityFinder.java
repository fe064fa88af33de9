package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Activity;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;
import java.time.Instant;
import java.util.Map;

/**
 * Finds the first and the last second with data. Where an edge hides one, the edge stands for it.
 */
public final class ActivityFinder implements Timeline.Visitor {
  private long first = Long.MAX_VALUE;
  private long last;
  private boolean firstKnown;
  private boolean lastKnown;

  private ActivityFinder() {}

  /** The one row of some series, or none if they have no data in the range. */
  public static Sequence<Activity> find(Timeline timeline, Map<String, String> labels) {
    Scope scope = timeline.scope();
    ActivityFinder extent = new ActivityFinder();
    scope.forEachPeriod(
        Math.max(scope.from(), scope.metric().firstSecond()),
        Math.min(scope.to(), scope.metric().lastSecond() + 1),
        (from, to) -> timeline.walk(from, to, extent));
    if (extent.isEmpty()) {
      return Sequence.empty();
    }
    Exactness exactness =
        extent.firstKnown && extent.lastKnown ? Exactness.EXACT : Exactness.EDGE_CUTS_BUCKET;
    Activity activity =
        new Activity(
            labels,
            timeline.series().size(),
            Instant.ofEpochSecond(extent.first),
            Instant.ofEpochSecond(extent.last),
            exactness
                .and(scope.completeness(scope.from(), extent.first + 1))
                .and(scope.completeness(extent.last, scope.to()))
                .and(scope.boundsExactness()));
    return Sequence.of(activity);
  }

  private boolean isEmpty() {
    return first == Long.MAX_VALUE;
  }

  @Override
  public void whole(Buckets buckets, int row) {
    add(buckets.firstSecond(row), true, buckets.lastSecond(row), true);
  }

  @Override
  public void part(Buckets buckets, int row, long from, long to) {
    long start = buckets.firstSecond(row);
    long end = buckets.lastSecond(row);
    if (start < to && end >= from) {
      add(Math.max(start, from), start >= from, Math.min(end, to - 1), end < to);
    }
  }

  @Override
  public void seconds(long second, long[] values, int begin, int end) {
    for (int i = begin; i < end; i++) {
      if (values[i] != 0) {
        add(second + i - begin, true, second + i - begin, true);
      }
    }
  }

  private void add(long start, boolean startKnown, long end, boolean endKnown) {
    if (isEmpty()) {
      first = start;
      firstKnown = startKnown;
    }
    last = end;
    lastKnown = endKnown;
  }
}
