package dev.tallyring.query.internal.live;

import static java.util.Objects.requireNonNull;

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
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    if (series == null) {
      return spec.side() == ThresholdSpec.Side.SILENT && spec.keys().isEmpty()
          ? Map.of(Map.of(), List.of(new Breach(from, to)))
          : Map.of();
    }
    TimeSpec time =
        TimeSpec.ALWAYS.withFrom(Instant.ofEpochSecond(from)).withTo(Instant.ofEpochSecond(to));
    ThresholdSpec.Steps steps = spec.steps();
    return steps == null ? ofSeconds(spec, series, time) : ofSteps(spec, steps, time, snapshot);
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

  /** A query refuses series and labels that do not exist, where a threshold waits for them. */
  private static Map<Map<String, String>, List<Breach>> ofSteps(
      ThresholdSpec spec, ThresholdSpec.Steps steps, TimeSpec time, Snapshot snapshot) {
    Set<String> labels = snapshot.select(spec.witness().metric()).orElseThrow().labelNames();
    boolean ratioIsZero = steps.per() != null && spec.selector().find(snapshot).isEmpty();
    Query query =
        Query.of(ratioIsZero ? spec.witness() : spec.selector())
            .from(requireNonNull(time.from()))
            .to(requireNonNull(time.to()))
            .by(spec.keys().stream().filter(labels::contains).toArray(String[]::new))
            .combine(spec.combine());
    Aggregation question =
        steps.per() == null
            ? query.aggregate(steps.aggregate())
            : query.aggregate(Aggregate.SUM).per(steps.per());
    Map<Map<String, String>, List<Breach>> found = new LinkedHashMap<>();
    try (Stream<Row> rows = question.step(steps.step()).stream(snapshot)) {
      rows.filter(row -> spec.selector().allows(row.group()))
          .forEach(
              row -> {
                List<Breach> breaches =
                    found.computeIfAbsent(group(spec, row), group -> new ArrayList<>());
                if (row.values().get(steps.aggregate()) instanceof Number value
                    && spec.isBeyond(ratioIsZero ? 0 : value.doubleValue())) {
                  breaches.add(
                      new Breach(row.start().getEpochSecond(), row.end().getEpochSecond()));
                }
              });
    }
    return found;
  }

  private static Map<String, String> group(ThresholdSpec spec, Row row) {
    Map<String, String> group = new LinkedHashMap<>();
    spec.keys().forEach(key -> group.put(key, row.group().getOrDefault(key, "")));
    return Collections.unmodifiableMap(group);
  }
}
