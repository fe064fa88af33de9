package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Peak;
import dev.tallyring.query.Peaks;
import dev.tallyring.query.Query;
import dev.tallyring.query.Step;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code peaks}: the busiest seconds or windows. */
final class PeaksInquiry extends Inquiry {
  private static final Option<Step> WINDOW =
      Option.value("window", "DURATION", Step::parse, "How long a window is. By default 1s.");
  private static final Option<Boolean> ALIGNED =
      Option.toggle("aligned", "Windows follow the calendar, instead of sliding by the second.");
  private static final Option<Integer> TOP =
      Option.value(
          "top", "N", Option.wholeNumber(1, Integer.MAX_VALUE), "How many. By default 10.");
  private static final Option<String> BREAKDOWN =
      Option.value(
          "breakdown",
          "KEY",
          Function.identity(),
          "Show what each peak was made of, by this label.");

  private static final Option<Aggregate<?>> AGG =
      aggregateOption("With --aligned: rank the windows by this aggregate, such as p99.");

  static final List<Option<?>> OPTIONS =
      declare(List.of(WINDOW, ALIGNED, AGG, TOP, BREAKDOWN), Topic.OPTIONS, LIMITS);

  private final Topic topic;
  private final @Nullable Step window;
  private final @Nullable String breakdown;
  private final Peaks question;

  PeaksInquiry(Options options) {
    super(options);
    topic = new Topic(options);
    window = options.get(WINDOW).orElse(null);
    breakdown = options.get(BREAKDOWN).orElse(null);
    Peaks peaks = limited(topic.query(topic.range())).peaks();
    peaks = window != null ? peaks.window(window) : peaks;
    peaks = options.isOn(ALIGNED) ? peaks.aligned() : peaks;
    if (options.has(AGG)) {
      if (!options.isOn(ALIGNED)) {
        throw new OptionException(
            (options.spell(AGG) + " ranks the steps of the calendar. Add ")
                + (window == null ? options.spell(WINDOW) + " DURATION and " : "")
                + (options.spell(ALIGNED) + "."));
      }
      Peaks unranked = window != null ? peaks : peaks.window(Duration.ofSeconds(1));
      peaks = options.blame(AGG, () -> unranked.rankBy(options.get(AGG).orElseThrow()));
    }
    peaks = options.get(TOP).map(peaks::top).orElse(peaks);
    question = breakdown != null ? peaks.breakdown(breakdown) : peaks;
  }

  @Override
  public void answer(Snapshot snapshot, Reply reply) {
    List<Aggregate<?>> ranking = options.all(AGG);
    Selection series = topic.wholeMetric(snapshot, ranking, reply);
    Stream<Peak> peaks = ask(question, snapshot);
    StrayLabels.note(topic.selector(), snapshot, reply);
    Column.Type type =
        window != null || !ranking.isEmpty() ? Column.Type.COMPUTED : Column.Type.NUMBER;
    List<Column> columns =
        new ArrayList<>(
            List.of(Column.time("start"), Column.time("end"), new Column("value", type)));
    BreakdownColumns parts = BreakdownColumns.NONE;
    if (breakdown != null) {
      parts =
          BreakdownColumns.whole(
              breakdown, topic.selector().select(snapshot, timeout()).groupBy(breakdown).keySet());
      if (format() == Format.TABLE) {
        List<Peak> all = peaks.toList();
        boolean addsUp =
            topic.addsUp(series.metric().kind())
                && List.of(Aggregate.SUM, Aggregate.RATE, Aggregate.MEAN).containsAll(ranking);
        parts = parts.fitted(all, topic.range().zone(), reply.lineWidth().getAsInt(), addsUp);
        peaks = all.stream();
      }
    }
    columns.addAll(parts.columns(type));
    AnswerRows rows = rows(reply, topic.range().zone(), topic.keys(), columns);
    BreakdownColumns shown = parts;
    boolean any =
        rows.addAll(
            peaks,
            (peak, cells) -> {
              cells.addAll(List.of(peak.start(), peak.end(), peak.value()));
              shown.addCells(peak, cells);
            });
    rows.finish();
    if (!any) {
      reply.note(
          whyNone(series.metric(), snapshot) + " " + Periods.extent(series, topic.range().zone()));
    }
  }

  private String whyNone(Metric metric, Snapshot snapshot) {
    if (slidesPastRange(metric)) {
      return "The range is shorter than the window. Widen it, or add "
          + options.spell(ALIGNED)
          + ".";
    }
    Aggregate<?> ranking = options.get(AGG).orElse(null);
    if (ranking != null) {
      Query whole = limited(topic.ungrouped(topic.selector(), topic.range()));
      Exactness exactness = whole.aggregate(ranking).list(snapshot).get(0).exactness();
      if (exactness == Exactness.NO_HISTOGRAM || exactness == Exactness.OLD_SAMPLES) {
        return "No window has a known " + ranking + ", because " + exactness.reason() + ".";
      }
    }
    return "No window in this range has data.";
  }

  private boolean slidesPastRange(Metric metric) {
    TimeRange range = topic.range();
    long from = range.from() == null ? metric.firstSecond() : range.fromSecond();
    long to = range.to() == null ? metric.lastSecond() + 1 : range.toSecond();
    return window != null
        && !options.isOn(ALIGNED)
        && from < to
        && window.longest().toSeconds() > to - from;
  }
}
