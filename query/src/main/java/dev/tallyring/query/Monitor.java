package dev.tallyring.query;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.query.Threshold.Side;
import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.runs.RunSpec;
import dev.tallyring.query.internal.scan.Deadline;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.TimeSpec;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Follows one {@link Threshold} in a store, whenever the host {@linkplain #poll asks}. It uses no
 * thread and holds nothing that needs closing. Any thread may call it, until the store closes.
 *
 * <p>It starts by looking back for as long as the threshold must last, so a restart does not hide
 * what is going on, but not to before the series' first data.
 */
public final class Monitor {
  /** After a smaller step back of the clock, waiting is better than judging seconds twice. */
  private static final long MAX_WAIT_SECONDS = 60;

  /**
   * How far the seconds are judged, and the run that reaches up to there.
   *
   * @param runStart equal to {@code until} if there is no such run
   * @param told whether that run has had its first alert
   */
  private record Progress(long runStart, long until, boolean told) {}

  private final Threshold threshold;
  private final Store store;
  private final long leastSeconds;

  @GuardedBy("this")
  private Progress progress;

  Monitor(Threshold threshold, Store store) {
    this.threshold = threshold;
    this.store = store;
    this.leastSeconds = threshold.lasting.longest().toSeconds();
    long start = store.clock().instant().getEpochSecond();
    try (Snapshot snapshot = store.snapshot()) {
      if (threshold.selector.find(snapshot).isPresent()) {
        Activity activity = Query.of(threshold.selector).activity().list(snapshot).get(0);
        long first = Math.min(start, activity.first().getEpochSecond());
        start = Math.max(first, start - threshold.delaySeconds - leastSeconds);
      }
    }
    this.progress = new Progress(start, start, false);
  }

  /**
   * Judges the seconds since the last call, and gives the alerts that they hold, oldest first.
   * Calling less often makes alerts later, and loses none while their seconds are kept. If reading
   * the store fails, the next call judges the same seconds.
   */
  public synchronized List<Alert> poll() {
    long to = store.clock().instant().getEpochSecond() - threshold.delaySeconds;
    if (progress.until - to > MAX_WAIT_SECONDS + threshold.delaySeconds) {
      progress = new Progress(progress.told ? progress.runStart : to, to, progress.told);
    }
    if (to <= progress.until) {
      return List.of();
    }
    List<Alert> alerts = new ArrayList<>();
    Progress judged = progress;
    try (Snapshot snapshot = store.snapshot()) {
      Sequence<Run> runs = runs(snapshot, judged.until, to);
      for (Run run = runs.next(); run != null; run = runs.next()) {
        if (run.exactness() != Exactness.RUN_POSSIBLE) {
          judged = outsideUntil(run.start().getEpochSecond(), judged, alerts);
          judged = insideUntil(run.end().getEpochSecond(), judged, alerts);
        }
      }
    }
    progress = outsideUntil(to, judged, alerts);
    return List.copyOf(alerts);
  }

  private Sequence<Run> runs(Snapshot snapshot, long from, long to) {
    Instant start = Instant.ofEpochSecond(from);
    Instant end = Instant.ofEpochSecond(to);
    Selection series = threshold.selector.find(snapshot).orElse(null);
    if (series == null) {
      Run silence = new Run(Map.of(), start, end, 0L, Exactness.EXACT);
      return threshold.side == Side.SILENT ? Sequence.of(silence) : Sequence.empty();
    }
    Scope scope =
        new Scope(
            TimeSpec.ALWAYS.withFrom(start).withTo(end),
            series,
            null,
            new Deadline(Long.MAX_VALUE));
    SeriesShape shape = SeriesShape.of(scope.kind());
    Timeline timeline = shape.timeline(scope, series);
    return switch (threshold.side) {
      case ABOVE -> shape.runs(timeline, Map.of(), RunSpec.UNBOUNDED.withAbove(threshold.value));
      case BELOW -> shape.runs(timeline, Map.of(), RunSpec.UNBOUNDED.withBelow(threshold.value));
      case SILENT -> shape.silences(timeline, Map.of());
    };
  }

  private Progress insideUntil(long second, Progress before, List<Alert> alerts) {
    boolean starts = !before.told && second - before.runStart >= leastSeconds;
    if (starts) {
      alerts.add(new Alert(threshold, Instant.ofEpochSecond(before.runStart), Optional.empty()));
    }
    return new Progress(before.runStart, second, before.told || starts);
  }

  private Progress outsideUntil(long second, Progress before, List<Alert> alerts) {
    if (second == before.until) {
      return before;
    }
    if (before.told) {
      // After the clock has gone back, the run may seem to end before it started.
      Instant end = Instant.ofEpochSecond(Math.max(before.runStart, before.until));
      alerts.add(new Alert(threshold, Instant.ofEpochSecond(before.runStart), Optional.of(end)));
    }
    return new Progress(second, second, false);
  }
}
