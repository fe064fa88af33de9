package dev.tallyring.formats.chart;

import dev.tallyring.formats.internal.chart.ChartSpec;
import dev.tallyring.formats.internal.chart.HtmlPage;
import dev.tallyring.formats.internal.chart.Plotter;
import dev.tallyring.formats.internal.chart.SvgChart;
import dev.tallyring.formats.internal.chart.TerminalChart;
import dev.tallyring.formats.internal.question.Periods;
import dev.tallyring.formats.internal.question.StrayLabels;
import dev.tallyring.formats.internal.question.TimeBounds;
import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Query;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A picture of some series over time. Each column shows its mean and the band from its lowest to
 * its highest second, so a spike of one second shows in a chart of a year.
 *
 * <pre>{@code
 * String svg = Chart.of("game.events").by("action").last(Duration.ofDays(5)).svg(store);
 * }</pre>
 *
 * <p>A builder, for one thread; it may be drawn any number of times. Drawing throws {@link
 * dev.tallyring.query.NoMatchException} if no series matches, {@link EmptyChartException} if the
 * range has nothing to draw, and {@link IllegalArgumentException} for settings that do not fit.
 */
public final class Chart {
  private final Selector selector;
  private final TimeBounds bounds = new TimeBounds();
  private final ChartSpec spec;
  private UnaryOperator<Query> refinement = UnaryOperator.identity();
  private Consumer<String> notes = note -> {};
  private int width;
  private int height;
  private boolean color;

  private Chart(Selector selector) {
    this.selector = selector;
    spec = new ChartSpec(selector);
  }

  /** A chart of the series that a {@linkplain Selector#parse selector's text} matches. */
  public static Chart of(String selector) {
    return of(Selector.parse(selector));
  }

  /** A chart of the series that a selector matches: added up, or pooled if they are gauges. */
  public static Chart of(Selector selector) {
    return new Chart(selector);
  }

  /** Starts here. By default at the metric's first second. */
  public Chart from(Instant start) {
    bounds.from(start);
    return this;
  }

  /** Ends before this. By default with the metric's last second. */
  public Chart to(Instant end) {
    bounds.to(end);
    return this;
  }

  /** Shows this much time, up to {@link #to} or else to the present of the store's clock. */
  public Chart last(Duration length) {
    bounds.last(length);
    return this;
  }

  /** The zone of the time axis. By default UTC. */
  public Chart zone(ZoneId zone) {
    bounds.zone(zone);
    return this;
  }

  /** Changes each query that the chart asks, such as to keep only some {@link Query#hours}. */
  public Chart refine(UnaryOperator<Query> change) {
    refinement = Objects.requireNonNull(change);
    return this;
  }

  /** Draws each value of these labels apart; of more than eight, the eight highest. */
  public Chart by(String... labels) {
    spec.labels = Arrays.stream(labels).distinct().toList();
    return this;
  }

  /** Stacks the means of the groups, under the band of their total. Not for gauges. */
  public Chart stacked() {
    spec.stacked = true;
    return this;
  }

  /**
   * Draws these in place of the mean: up to four percentiles, or the mean, minimum, maximum, first
   * or last value.
   */
  public Chart lines(Aggregate<?>... aggregates) {
    spec.setLines(List.of(aggregates));
    return this;
  }

  /** How many peaks to mark, one for each hill: from 0 to 99, by default 5. */
  public Chart peaks(int count) {
    spec.peaks = within(count, 0, 99, "A chart marks", "peaks");
    return this;
  }

  /** The heading. By default the selector. */
  public Chart title(String title) {
    spec.title = Objects.requireNonNull(title);
    return this;
  }

  /**
   * In pixels, from 400 and by default 1,000. For text in characters, from 20 and by default 80.
   */
  public Chart width(int size) {
    width = within(size, 20, 10_000, "A chart is", "wide");
    return this;
  }

  /** In pixels, from 250 and by default 420. For text in lines, from 3, for each group. */
  public Chart height(int size) {
    height = within(size, 3, 10_000, "A chart is", "high");
    return this;
  }

  /** Gives {@link #text} a terminal's colours. */
  public Chart colored() {
    color = true;
    return this;
  }

  /** Whom to tell of a likely slip, such as a range that misses the data. By default nobody. */
  public Chart onNote(Consumer<String> listener) {
    notes = Objects.requireNonNull(listener);
    return this;
  }

  /** An SVG document that needs no script, font or other file. It can be put in a page as it is. */
  public String svg(Store store) {
    return picture(store).draw();
  }

  /** One page that works offline, with the values under the pointer and a table of the peaks. */
  public String html(Store store) {
    return HtmlPage.of(picture(store));
  }

  /** Lines for a terminal, each ended by a line feed. */
  public String text(Store store) {
    int columns = width == 0 ? 80 : width;
    List<String> lines = draw(store, it -> TerminalChart.draw(it, columns, height, color));
    return String.join("\n", lines) + "\n";
  }

  private SvgChart picture(Store store) {
    int wide = within(width == 0 ? 1_000 : width, 400, 10_000, "A picture is", "pixels wide");
    int high = within(height == 0 ? 420 : height, 250, 10_000, "A picture is", "pixels high");
    return draw(store, it -> new SvgChart(it.plot(SvgChart.columnsFor(wide)), wide, high));
  }

  private <T> T draw(Store store, Function<Plotter, T> painter) {
    TimeRange range = bounds.resolve(store.clock());
    try (Snapshot snapshot = store.snapshot()) {
      Selection series = StrayLabels.select(selector, snapshot, notes);
      Plotter plotter =
          new Plotter(snapshot, spec, range.zone(), some -> refinement.apply(range.query(some)));
      if (plotter.isEmpty()) {
        throw new EmptyChartException(
            "This range has no data to draw. " + Periods.extent(series, range.zone()));
      }
      range.noteIfOutside(series, notes);
      return painter.apply(plotter);
    }
  }

  private static int within(int value, int least, int most, String subject, String unit) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          subject + " from " + least + " to " + most + " " + unit + ", not " + value + ".");
    }
    return value;
  }
}
