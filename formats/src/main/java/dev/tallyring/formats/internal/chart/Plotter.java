package dev.tallyring.formats.internal.chart;

import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MEAN;

import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Query;
import dev.tallyring.query.Row;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Selection;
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

  private final Snapshot snapshot;
  private final ChartSpec spec;
  private final ZoneId zone;
  private final Function<Selector, Query> queries;
  private final Selection series;
  private final Quantity quantity;

  /** The whole range, once for each group that has data in it. */
  private final List<Row> groups;

  /** {@code queries} gives the range and hours for any series, without grouping. */
  public Plotter(
      Snapshot snapshot, ChartSpec spec, ZoneId zone, Function<Selector, Query> queries) {
    this.snapshot = snapshot;
    this.spec = spec;
    this.zone = zone;
    this.queries = queries;
    series = spec.selector.select(snapshot);
    quantity = Quantity.of(series.metric().kind());
    spec.checkFits(quantity);
    Query grouped = queries.apply(spec.selector).by(spec.labels.toArray(new String[0]));
    // A sum is much cheaper than a highest second, and a stack is ranked by it.
    Aggregate<Number> rank = spec.stacked ? MEAN : MAX;
    groups =
        grouped.aggregate(rank).stream(snapshot)
            .filter(row -> row.start().isBefore(row.end()) && row.get(rank).isPresent())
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
            series::resolutionAt,
            whole.start().getEpochSecond(),
            whole.end().getEpochSecond(),
            columns);
    Plot plot = new Plot(spec, quantity, zone, slots);
    if (spec.stacked) {
      addStack(plot);
    } else {
      addBands(plot);
    }
    mark(plot);
    if (slots.spreadTier != Tier.SECOND) {
      plot.notes.add(
          "Some of this is kept only by the "
              + slots.spreadTier
              + ", which several columns share.");
    }
    explain(plot);
    return plot;
  }

  private void addStack(Plot plot) {
    plot.bands.add(read(Map.of(), plot.slots));
    List<Row> largest = largest(MEAN, groups.size() > MAX_TRACES ? MAX_TRACES - 1 : MAX_TRACES);
    for (Row group : largest) {
      plot.layers.add(read(group.group(), plot.slots));
    }
    if (largest.size() < groups.size()) {
      plot.layers.add(rest(groups.size() - largest.size(), plot.bands.get(0), plot.layers));
    }
  }

  private void addBands(Plot plot) {
    List<Map<String, String>> highest = largest(MAX, MAX_TRACES).stream().map(Row::group).toList();
    groups.stream()
        .map(Row::group)
        .filter(highest::contains)
        .forEach(group -> plot.bands.add(read(group, plot.slots)));
    if (highest.size() < groups.size()) {
      plot.notes.add(
          ("Only the " + MAX_TRACES + " highest of " + Numbers.grouped(groups.size()))
              + " lines are drawn. Narrow the selector to see others.");
    }
  }

  /** The columns tell which hills are highest, so only those are searched. */
  private void mark(Plot plot) {
    record Hill(HillPeaks finder, int band, int top, double height) {}
    List<Hill> hills = new ArrayList<>();
    for (int band = 0; band < plot.bands.size(); band++) {
      Trace trace = plot.bands.get(band);
      HillPeaks finder = new HillPeaks(trace, plot.slots);
      for (int top : finder.tops().toArray()) {
        hills.add(new Hill(finder, band, top, trace.max[top]));
      }
    }
    hills.sort(Comparator.comparingDouble((Hill hill) -> -hill.height).thenComparingInt(Hill::top));
    for (Hill hill : hills.subList(0, Math.min(spec.peaks, hills.size()))) {
      Query query = query(plot.bands.get(hill.band).group);
      hill.finder
          .peakAt(hill.top, query, snapshot)
          .forEach(peak -> plot.marks.add(new Plot.Mark(peak, hill.band)));
    }
    plot.marks.sort(
        Comparator.comparingDouble((Plot.Mark mark) -> -mark.peak().value().doubleValue())
            .thenComparingLong(Plot.Mark::second));
  }

  private Trace read(Map<String, String> group, TimeColumns slots) {
    return new Trace(name(group), group, slots.count(), spec.lines)
        .read(snapshot, query(group), slots);
  }

  private List<Row> largest(Aggregate<Number> by, int count) {
    return groups.stream()
        .sorted(Comparator.comparingDouble(row -> -row.getDouble(by)))
        .limit(count)
        .toList();
  }

  private Query query(Map<String, String> group) {
    Selector some = spec.selector;
    for (Map.Entry<String, String> label : group.entrySet()) {
      some = some.where(label.getKey(), label.getValue());
    }
    return queries.apply(some);
  }

  private static String name(Map<String, String> group) {
    StringJoiner name = new StringJoiner(", ").setEmptyValue("all");
    group.values().forEach(value -> name.add(value.isEmpty() ? "(none)" : value));
    return name.toString();
  }

  /** What the total has beyond the layers so far. Only its mean is known. */
  private static Trace rest(int count, Trace total, List<Trace> layers) {
    Trace rest = new Trace(Numbers.count(count, "other"), Map.of(), total.mean.length, total.drawn);
    for (int i = 0; i < rest.mean.length; i++) {
      double mean = total.mean[i];
      double spike = total.spike(i);
      for (Trace layer : layers) {
        mean -= layer.mean[i];
        spike -= layer.spike(i);
      }
      rest.mean[i] = mean < total.mean[i] * 1e-12 ? 0 : mean;
      rest.unexplained[i] = Math.max(0, spike);
    }
    return rest;
  }

  private static void explain(Plot plot) {
    Set<Exactness> met = EnumSet.noneOf(Exactness.class);
    for (List<Trace> traces : List.of(plot.bands, plot.layers)) {
      traces.forEach(trace -> met.addAll(Arrays.asList(trace.exactness)));
    }
    plot.marks.forEach(mark -> met.add(mark.peak().exactness()));
    met.remove(Exactness.EXACT);
    if (met.remove(Exactness.ROUNDED)) {
      plot.notes.add("~ Percentiles are rounded, to 1.1%.");
    }
    met.forEach(exactness -> plot.notes.add("~ Not all is exact: " + exactness.reason() + "."));
  }
}
