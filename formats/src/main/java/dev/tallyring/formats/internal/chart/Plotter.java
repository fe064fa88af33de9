package dev.tallyring.formats.internal.chart;

import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MEAN;

import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Peak;
import dev.tallyring.query.Query;
import dev.tallyring.query.Row;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;

/** Asks a snapshot for what a chart shows. For one thread, until the snapshot closes. */
public final class Plotter {
  /** As many as can be told apart by colour. */
  static final int MAX_TRACES = 8;

  /**
   * What to show.
   *
   * @param title the heading
   * @param zone the zone of the time axis
   * @param keys the labels whose values are drawn apart
   * @param stacked whether those are stacked
   * @param peaks how many peaks to mark
   */
  public record Options(String title, ZoneId zone, List<String> keys, boolean stacked, int peaks) {}

  private final Snapshot snapshot;
  private final Selector selector;
  private final Function<Selector, Query> queries;
  private final Options options;
  private final Kind kind;

  /** The whole range, once for each group that has data in it. */
  private final List<Row> groups;

  /** {@code queries} gives the range and hours for any series, without grouping. */
  public Plotter(
      Snapshot snapshot, Selector selector, Function<Selector, Query> queries, Options options) {
    this.snapshot = snapshot;
    this.selector = selector;
    this.queries = queries;
    this.options = options;
    kind = selector.select(snapshot).metric().kind();
    groups =
        queries.apply(selector).by(options.keys.toArray(new String[0])).aggregate(MEAN, MAX).stream(
                snapshot)
            .filter(row -> row.start().isBefore(row.end()) && row.get(MAX).isPresent())
            .toList();
  }

  /** Whether there is nothing to draw: the range is empty, or a gauge has no sample in it. */
  public boolean isEmpty() {
    return groups.isEmpty();
  }

  /** The chart, at so many columns. */
  public Plot plot(int columns) {
    Row whole = groups.get(0);
    TimeColumns slots =
        new TimeColumns(
            snapshot, whole.start().getEpochSecond(), whole.end().getEpochSecond(), columns);
    List<String> notes = new ArrayList<>();
    List<Trace> bands = new ArrayList<>();
    List<Trace> layers = new ArrayList<>();
    List<Plot.Mark> marks = new ArrayList<>();
    if (options.stacked) {
      addBand(Map.of(), slots, bands, marks);
      List<Row> largest = largest(MEAN, groups.size() > MAX_TRACES ? MAX_TRACES - 1 : MAX_TRACES);
      for (Row group : largest) {
        layers.add(Trace.read(name(group.group()), snapshot, query(group.group()), slots));
      }
      if (largest.size() < groups.size()) {
        layers.add(rest(groups.size() - largest.size(), bands.get(0), layers));
      }
    } else {
      List<Row> highest = largest(MAX, MAX_TRACES);
      groups.stream()
          .filter(highest::contains)
          .forEach(row -> addBand(row.group(), slots, bands, marks));
      if (highest.size() < groups.size()) {
        notes.add(
            "Only the "
                + MAX_TRACES
                + " highest of "
                + Numbers.grouped(groups.size())
                + " lines are drawn. Narrow the selector to see others.");
      }
    }
    marks.sort(
        Comparator.comparingDouble((Plot.Mark mark) -> -mark.peak().value().doubleValue())
            .thenComparingLong(Plot.Mark::second));
    List<Plot.Mark> top = marks.subList(0, Math.min(options.peaks, marks.size()));
    if (slots.spreadTier != Tier.SECOND) {
      notes.add(
          "Some of this is kept only by the "
              + slots.spreadTier
              + ", which several columns share.");
    }
    explain(bands, layers, top, notes);
    return new Plot(options, kind, slots, bands, layers, top, notes);
  }

  private void addBand(
      Map<String, String> group, TimeColumns slots, List<Trace> bands, List<Plot.Mark> marks) {
    Trace trace = Trace.read(name(group), snapshot, query(group), slots);
    for (Peak peak : new HillPeaks(trace, slots).find(snapshot, query(group), options.peaks)) {
      marks.add(new Plot.Mark(peak, bands.size()));
    }
    bands.add(trace);
  }

  private List<Row> largest(Aggregate<Number> by, int count) {
    return groups.stream()
        .sorted(Comparator.comparingDouble(row -> -row.getDouble(by)))
        .limit(count)
        .toList();
  }

  private Query query(Map<String, String> group) {
    Selector series = selector;
    for (Map.Entry<String, String> label : group.entrySet()) {
      series = series.where(label.getKey(), label.getValue());
    }
    return queries.apply(series);
  }

  private static String name(Map<String, String> group) {
    StringJoiner name = new StringJoiner(", ").setEmptyValue("all");
    group.values().forEach(value -> name.add(value.isEmpty() ? "(none)" : value));
    return name.toString();
  }

  /** What the total has beyond the layers so far. Only its mean is known. */
  private static Trace rest(int count, Trace total, List<Trace> layers) {
    Trace rest = new Trace(Numbers.count(count, "other"), total.mean.length);
    for (int i = 0; i < rest.mean.length; i++) {
      double mean = total.mean[i];
      for (Trace layer : layers) {
        mean -= layer.mean[i];
      }
      rest.mean[i] = mean < total.mean[i] * 1e-12 ? 0 : mean;
    }
    return rest;
  }

  private static void explain(
      List<Trace> bands, List<Trace> layers, List<Plot.Mark> marks, List<String> notes) {
    Set<Exactness> met = EnumSet.noneOf(Exactness.class);
    for (List<Trace> traces : List.of(bands, layers)) {
      traces.forEach(trace -> met.addAll(Arrays.asList(trace.exactness)));
    }
    marks.forEach(mark -> met.add(mark.peak().exactness()));
    met.remove(Exactness.EXACT);
    met.forEach(exactness -> notes.add("~ Not all is exact: " + exactness.reason() + "."));
  }
}
