package dev.tallyring.query.internal.explain;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.Selector;
import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.scan.Deadline;
import dev.tallyring.query.internal.scan.Overflow;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.TimeSpec;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Ranks what was unusual in a window, across a store. For each metric a {@link Lookback} says which
 * time to read, a {@link MetricScan} has a {@link Weigher} compare the metric and each label value
 * with its {@link Baseline}, and the {@link Namer} merges the names of one change.
 */
public final class Explainer {
  /**
   * One row of the ranking.
   *
   * @param score higher for what is more unusual
   */
  public record Ranked(
      Selector selector,
      Number value,
      double usual,
      Instant start,
      Instant end,
      Instant since,
      List<Selector> aliases,
      Exactness exactness,
      double score) {}

  private final Snapshot snapshot;
  private final Deadline deadline;
  private int weighed;

  public Explainer(Snapshot snapshot, Deadline deadline) {
    this.snapshot = snapshot;
    this.deadline = deadline;
  }

  /** The most unusual first. A window that reaches past the store's data ends with them. */
  public List<Ranked> rank(long from, long to, int top) {
    List<Metric> metrics = snapshot.metrics();
    long storeStart = metrics.stream().mapToLong(Metric::firstSecond).min().orElse(0);
    long end = Math.min(to, metrics.stream().mapToLong(Metric::lastSecond).max().orElse(-1) + 1);
    if (from < storeStart || from >= end) {
      return List.of();
    }
    List<Ranked> ranking = new ArrayList<>();
    for (Metric metric : metrics) {
      Selection series = snapshot.select(metric.name()).orElseThrow();
      Lookback lookback = Lookback.of(series, from, end, storeStart);
      if (lookback != null
          && metric.firstSecond() < lookback.to()
          && metric.lastSecond() >= lookback.start()) {
        MetricScan scan = MetricScan.of(series, lookback, storeStart, deadline);
        List<Suspect> suspects = Namer.name(series, scan, top);
        weighed += scan.isWeighed() || !suspects.isEmpty() ? 1 : 0;
        for (int place = 0; place < Math.min(top, suspects.size()); place++) {
          // From its third row on, a metric gives way to the first rows of others.
          ranking.add(row(suspects.get(place), series, scan.lookback(), 1.0 / Math.max(1, place)));
        }
      }
    }
    ranking.sort(Comparator.comparingDouble(row -> -row.score()));
    return List.copyOf(ranking.subList(0, Math.min(top, ranking.size())));
  }

  /** How many metrics had enough history to be weighed. */
  public int weighedMetrics() {
    return weighed;
  }

  private Ranked row(Suspect suspect, Selection metric, Lookback lookback, double discount) {
    Deviation deviation = suspect.deviation();
    Number value =
        switch (metric.metric().kind()) {
          case COUNTER -> Long.valueOf(Math.round(deviation.value()));
          case SPAN, GAUGE -> Double.valueOf(deviation.value());
        };
    return new Ranked(
        suspect.selector(),
        value,
        deviation.usual(),
        Instant.ofEpochSecond(deviation.from()),
        Instant.ofEpochSecond(deviation.to()),
        Instant.ofEpochSecond(deviation.since()),
        List.copyOf(suspect.aliases()),
        exactness(suspect, metric, lookback),
        deviation.score() * discount);
  }

  private Exactness exactness(Suspect suspect, Selection metric, Lookback lookback) {
    TimeSpec time =
        TimeSpec.ALWAYS
            .withFrom(Instant.ofEpochSecond(lookback.start()))
            .withTo(Instant.ofEpochSecond(lookback.to()));
    Scope scope = new Scope(time, metric, null, deadline);
    Selection overflow = suspect.label() == null ? null : Overflow.seriesOf(metric);
    if (overflow != null && !Overflow.LABEL.equals(suspect.label())) {
      scope.suspect(new Overflow(SeriesShape.of(scope.kind()).timeline(scope, overflow)));
    }
    // A double holds a counter's sum to the last digit only up to here.
    boolean rounded =
        suspect.deviation().value() > 0x1p53 && metric.metric().kind() == Kind.COUNTER;
    return scope
        .completeness(lookback.start(), lookback.to())
        .and(lookback.isWidened() ? Exactness.SECONDS_EXPIRED : Exactness.EXACT)
        .and(rounded ? Exactness.ROUNDED : Exactness.EXACT);
  }
}
