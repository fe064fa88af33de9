package dev.tallyring.query.internal.live;

import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Aggregation;
import dev.tallyring.query.Combine;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Query;
import dev.tallyring.query.Row;
import dev.tallyring.query.Run;
import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.runs.RunSpec;
import dev.tallyring.query.internal.scan.Deadline;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.query.internal.scan.SharedScan;
import dev.tallyring.query.internal.scan.TimeSpec;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds when each group of a threshold's series was beyond it. */
public final class Breaches {
  /** A half-open range of seconds. One may start where the one before it ends. */
  public record Breach(long from, long to) {}

  private Breaches() {}

  /** For each group that exists, its breaches in time order. */
  public static Map<Map<String, String>, List<Breach>> find(
      ThresholdSpec spec, Snapshot snapshot, long from, long to) {
    Selection series = spec.witness().find(snapshot).orElse(null);
    if (series == null || snapshot.select(spec.selector().metric()).isEmpty()) {
      return spec.side() == ThresholdSpec.Side.SILENT && spec.keys().isEmpty()
          ? Map.of(Map.of(), List.of(new Breach(from, to)))
          : Map.of();
    }
    Instant start = Instant.ofEpochSecond(from);
    Instant end = Instant.ofEpochSecond(to);
    ThresholdSpec.Steps steps = spec.steps();
    return steps == null
        ? ofSeconds(spec, series, TimeSpec.ALWAYS.withFrom(start).withTo(end))
        : ofSteps(spec, steps, Query.of(spec.selector()).from(start).to(end), snapshot);
  }

  private static Map<Map<String, String>, List<Breach>> ofSeconds(
      ThresholdSpec spec, Selection series, TimeSpec time) {
    Scope scope = new Scope(time, series, null, new Deadline(Long.MAX_VALUE));
    SeriesShape shape = SeriesShape.of(scope.kind());
    if (spec.combine() == Combine.SUM && shape.hasGaps()) {
      scope.addUpSeries();
    }
    Sequence<SeriesGroup> groups = SeriesGroup.split(series, spec.keys());
    groups = spec.keys().isEmpty() ? groups : new SharedScan(series, groups, Tier.SECOND);
    Map<Map<String, String>, List<Breach>> found = new LinkedHashMap<>();
    for (SeriesGroup group = groups.next(); group != null; group = groups.next()) {
      Timeline timeline = shape.timeline(scope, group.reader());
      Sequence<Run> runs =
          switch (spec.side()) {
            case ABOVE -> shape.runs(timeline, Map.of(), RunSpec.UNBOUNDED.withAbove(spec.value()));
            case BELOW -> shape.runs(timeline, Map.of(), RunSpec.UNBOUNDED.withBelow(spec.value()));
            case SILENT -> shape.silences(timeline, Map.of());
          };
      List<Breach> breaches = new ArrayList<>();
      for (Run run = runs.next(); run != null; run = runs.next()) {
        if (run.exactness() != Exactness.RUN_POSSIBLE) {
          breaches.add(new Breach(run.start().getEpochSecond(), run.end().getEpochSecond()));
        }
      }
      found.put(group.labels(), breaches);
    }
    return found;
  }

  private static Map<Map<String, String>, List<Breach>> ofSteps(
      ThresholdSpec spec, ThresholdSpec.Steps steps, Query range, Snapshot snapshot) {
    Query query = range.by(spec.keys().toArray(new String[0])).combine(spec.combine());
    Aggregation question =
        steps.per() == null
            ? query.aggregate(steps.aggregate())
            : query.aggregate(Aggregate.SUM).per(steps.per());
    Map<Map<String, String>, List<Breach>> found = new LinkedHashMap<>();
    try (Stream<Row> rows = question.step(steps.step()).stream(snapshot)) {
      rows.forEach(
          row -> {
            List<Breach> breaches = found.computeIfAbsent(row.group(), labels -> new ArrayList<>());
            if (row.values().get(steps.aggregate()) instanceof Number number
                && (spec.side() == ThresholdSpec.Side.ABOVE
                    ? number.doubleValue() > spec.value()
                    : number.doubleValue() < spec.value())) {
              breaches.add(new Breach(row.start().getEpochSecond(), row.end().getEpochSecond()));
            }
          });
    }
    return found;
  }
}
