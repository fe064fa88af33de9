package dev.tallyring.query;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.query.internal.live.Breaches;
import dev.tallyring.query.internal.live.Breaches.Breach;
import dev.tallyring.query.internal.live.ThresholdSpec;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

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
   * How far a group is judged, and the run that reaches up to there.
   *
   * @param runStart equal to {@code until} if there is no such run
   * @param told whether that run has had its first alert
   */
  private record Progress(long runStart, long until, boolean told) {
    static Progress from(long second) {
      return new Progress(second, second, false);
    }
  }

  private final Threshold threshold;
  private final ThresholdSpec spec;
  private final Store store;
  private final long leastSeconds;

  @GuardedBy("this")
  private long judgedUntil;

  @GuardedBy("this")
  private Map<Map<String, String>, Progress> groups = new LinkedHashMap<>();

  Monitor(Threshold threshold, Store store) {
    this.threshold = threshold;
    this.spec = threshold.spec;
    this.store = store;
    this.leastSeconds = threshold.lasting.longest().toSeconds();
    long now = store.clock().instant().getEpochSecond();
    long start = spec.startFor(now);
    try (Snapshot snapshot = store.snapshot()) {
      if (spec.witness().find(snapshot).isPresent()) {
        Activity activity = Query.of(spec.witness()).activity().list(snapshot).get(0);
        long first = spec.startFor(Math.min(now, activity.first().getEpochSecond()));
        start =
            Math.max(first, spec.floor(spec.floor(now - threshold.delaySeconds) - leastSeconds));
      }
    }
    judgedUntil = start;
    if (spec.keys().isEmpty()) {
      groups.put(Map.of(), Progress.from(start));
    }
  }

  /**
   * Judges the time since the last call, and gives the alerts that it holds, oldest first. Calling
   * less often makes alerts later, and loses none while their seconds are kept. If reading the
   * store fails, the next call judges the same time.
   *
   * @throws WrongKindException if the metric has no such aggregate as the threshold judges
   * @throws NoMatchException if a ratio is taken by a label that only its divisor has
   */
  public synchronized List<Alert> poll() {
    long settled = store.clock().instant().getEpochSecond() - threshold.delaySeconds;
    long to = spec.floor(settled);
    if (spec.floor(judgedUntil - 1) + 1 - settled > MAX_WAIT_SECONDS + threshold.delaySeconds) {
      groups.replaceAll((labels, old) -> new Progress(old.told ? old.runStart : to, to, old.told));
      judgedUntil = to;
    }
    if (to <= judgedUntil) {
      return List.of();
    }
    Map<Map<String, String>, List<Breach>> found;
    Map<Map<String, String>, Progress> judged = new LinkedHashMap<>(groups);
    try (Snapshot snapshot = store.snapshot()) {
      found = Breaches.find(spec, snapshot, judgedUntil, to);
      if (!groups.keySet().containsAll(found.keySet())) {
        meet(found.keySet(), judged, snapshot);
      }
    }
    List<Alert> alerts = new ArrayList<>();
    judged.replaceAll(
        (labels, before) ->
            advance(labels, before, found.getOrDefault(labels, List.of()), to, alerts));
    judged.keySet().removeIf(labels -> !labels.isEmpty() && !found.containsKey(labels));
    groups = judged;
    judgedUntil = to;
    alerts.sort(
        Comparator.comparing(alert -> alert.end().orElse(alert.start().plusSeconds(leastSeconds))));
    return List.copyOf(alerts);
  }

  /** Adds the groups that are new. The time before a group's first data is not its silence. */
  @GuardedBy("this")
  private void meet(
      Set<Map<String, String>> present,
      Map<Map<String, String>, Progress> known,
      Snapshot snapshot) {
    for (Map<String, String> labels : present) {
      if (!known.containsKey(labels)) {
        long start = judgedUntil;
        Selector witness = spec.narrowedTo(labels).witness();
        if (spec.side() != ThresholdSpec.Side.ABOVE && witness.find(snapshot).isPresent()) {
          for (Activity activity : Query.of(witness).activity().list(snapshot)) {
            start = Math.max(start, spec.startFor(activity.first().getEpochSecond()));
          }
        }
        known.put(labels, Progress.from(start));
      }
    }
  }

  private Progress advance(
      Map<String, String> labels,
      Progress before,
      List<Breach> breaches,
      long to,
      List<Alert> alerts) {
    Progress progress = before;
    for (Breach breach : breaches) {
      if (breach.to() > progress.until) {
        progress = outsideUntil(breach.from(), labels, progress, alerts);
        boolean starts = !progress.told && breach.to() - progress.runStart >= leastSeconds;
        if (starts) {
          alerts.add(alert(labels, progress, Optional.empty()));
        }
        progress = new Progress(progress.runStart, breach.to(), progress.told || starts);
      }
    }
    return outsideUntil(to, labels, progress, alerts);
  }

  private Progress outsideUntil(
      long second, Map<String, String> labels, Progress before, List<Alert> alerts) {
    if (second <= before.until) {
      return before;
    }
    if (before.told) {
      // After the clock has gone back, the run may seem to end before it started.
      Instant end = Instant.ofEpochSecond(Math.max(before.runStart, before.until));
      alerts.add(alert(labels, before, Optional.of(end)));
    }
    return Progress.from(second);
  }

  private Alert alert(Map<String, String> labels, Progress run, Optional<Instant> end) {
    return new Alert(threshold.narrowedTo(labels), Instant.ofEpochSecond(run.runStart), end);
  }
}
