package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.RowWriter;
import dev.tallyring.query.Explain;
import dev.tallyring.query.Explanation;
import dev.tallyring.query.Finding;
import dev.tallyring.query.Selector;
import dev.tallyring.query.Step;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Snapshot;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code explain}: what was unusual at a moment. */
final class ExplainInquiry extends Inquiry {
  private static final Option<Selector> SELECTOR =
      Option.selector(
          Option.Form.OPTIONAL_ARGUMENT, "Without --at, the moment is its highest peak.");
  private static final Option<String> AT =
      Option.value(
          "at",
          "TIME",
          Function.identity(),
          "Where the window starts: 2024-03-01T08:30:15, epoch seconds or now-2m.");
  private static final Option<Step> WINDOW =
      Option.value("window", "DURATION", Step::parse, "How long it is. By default 1s.");
  private static final Option<Integer> TOP =
      Option.value(
          "top",
          "N",
          Option.wholeNumber(1, Integer.MAX_VALUE),
          "How many findings at most. By default 10.");

  static final List<Option<?>> OPTIONS =
      declare(List.of(SELECTOR, AT, WINDOW, TOP), TimeRange.OPTIONS, List.of(TIMEOUT));

  private static final int USUAL_DIGITS = 4;

  private final @Nullable Selector selector;
  private final ZoneId zone;
  private final Explain question;

  ExplainInquiry(Options options) {
    super(options);
    selector = options.get(SELECTOR).orElse(null);
    TimeRange range = TimeRange.parse(options);
    zone = range.zone();
    Instant at = TimeRange.read(options, AT, zone);
    Explain moment;
    if (at != null) {
      for (Option<?> bound : List.of(TimeRange.FROM, TimeRange.TO, TimeRange.LAST)) {
        options.exclude(AT, bound);
      }
      moment = Explain.at(at);
    } else if (selector != null) {
      moment = Explain.peakOf(range.query(selector));
    } else {
      throw new OptionException(
          "The moment is missing. Give "
              + (options.spell(AT) + " TIME, or a selector whose highest peak it is."));
    }
    Duration window = options.get(WINDOW).map(Step::longest).orElse(Duration.ofSeconds(1));
    Explain windowed = options.blame(WINDOW, () -> moment.window(window)).timeout(timeout());
    question = options.get(TOP).map(windowed::top).orElse(windowed);
  }

  @Override
  public void answer(Snapshot snapshot, Reply reply) {
    if (selector != null) {
      StrayLabels.describe(selector, selector.select(snapshot, timeout()), snapshot)
          .ifPresent(reply::note);
    }
    Explanation answer = question.ask(snapshot);
    String verdict = verdict(answer, period(answer.start(), answer.end()), snapshot);
    if (format() == Format.TABLE) {
      reply.sayWrapped(verdict);
      if (!answer.findings().isEmpty()) {
        writeTable(answer.findings(), reply);
        writeRemarks(answer, reply);
      }
    } else {
      writeData(answer.findings(), reply);
      if (answer.findings().isEmpty() || !options.has(AT)) {
        reply.note(verdict);
      }
    }
    reply.out().flush();
  }

  private String verdict(Explanation answer, String window, Snapshot snapshot) {
    if (!answer.findings().isEmpty()) {
      return "Unusual from " + window + ":";
    } else if (answer.weighedMetrics() > 0) {
      return ("Nothing was unusual from " + window + ", among ")
          + (Numbers.count(answer.weighedMetrics(), "metric") + ".");
    }
    List<Metric> metrics = snapshot.metrics();
    long first = metrics.stream().mapToLong(Metric::firstSecond).min().orElse(0);
    long last = metrics.stream().mapToLong(Metric::lastSecond).max().orElse(0);
    return ("Nothing can be said of " + window + ": that needs data then, and for eight such")
        + " windows before. The store has "
        + (metrics.isEmpty()
            ? "none."
            : "data from " + Periods.between(first, last + 1, zone) + ".");
  }

  private void writeData(List<Finding> findings, Reply reply) {
    List<Column> columns =
        new ArrayList<>(
            List.of(Column.text("selector"), Column.number("value"), Column.number("usual")));
    boolean withTimes = format() == Format.JSON;
    if (withTimes) {
      columns.addAll(List.of(Column.time("since"), Column.time("start"), Column.time("end")));
    }
    columns.add(Column.EXACT);
    RowWriter rows = open(reply, zone, columns);
    for (Finding finding : findings) {
      List<Object> cells =
          new ArrayList<>(List.of(finding.selector().toString(), finding.value(), finding.usual()));
      if (withTimes) {
        cells.addAll(List.of(finding.since(), finding.start(), finding.end()));
      }
      cells.add(finding.exactness());
      rows.add(cells);
    }
    rows.finish();
  }

  private void writeTable(List<Finding> findings, Reply reply) {
    List<Column> columns =
        List.of(
            Column.text("selector"),
            Column.computed("value"),
            Column.computed("usual"),
            Column.text("change"),
            Column.time("since"),
            Column.EXACT);
    RowWriter rows = open(reply, zone, columns);
    for (Finding finding : findings) {
      rows.add(
          List.of(
              finding.selector().toString(),
              finding.value(),
              roughly(finding.usual()),
              change(finding.value().doubleValue(), finding.usual()),
              finding.since(),
              finding.exactness()));
    }
    rows.finish();
  }

  /** Says which values are of another time than the window, and which names were left out. */
  private void writeRemarks(Explanation answer, Reply reply) {
    Map<String, List<Selector>> byPeriod = new LinkedHashMap<>();
    for (Finding finding : answer.findings()) {
      if (!finding.start().equals(answer.start()) || !finding.end().equals(answer.end())) {
        byPeriod
            .computeIfAbsent(period(finding.start(), finding.end()), period -> new ArrayList<>())
            .add(finding.selector());
      }
    }
    byPeriod.forEach(
        (period, selectors) -> {
          String which = selectors.size() == answer.findings().size() ? "each" : names(selectors);
          reply.sayWrapped("The value of " + which + " is from " + period + ".");
        });
    for (Finding finding : answer.findings()) {
      if (!finding.aliases().isEmpty()) {
        reply.sayWrapped(finding.selector() + " also shows in " + names(finding.aliases()) + ".");
      }
    }
  }

  private String period(Instant start, Instant end) {
    return Periods.between(start.getEpochSecond(), end.getEpochSecond(), zone);
  }

  private static String names(List<Selector> selectors) {
    return selectors.stream().map(Selector::toString).collect(Collectors.joining(", "));
  }

  private static double roughly(double value) {
    return Math.abs(value) < 1_000
        ? new BigDecimal(value, new MathContext(USUAL_DIGITS)).doubleValue()
        : Math.rint(value);
  }

  /** Such as "×200" or "-85%". */
  private static String change(double value, double usual) {
    double factor = value / usual;
    if (usual <= 0 || value < 0 || !Double.isFinite(factor)) {
      return value > usual ? "up" : "down";
    }
    return factor >= 2
        ? "×" + Numbers.rounded(factor, 2)
        : (factor > 1 ? "+" : "") + Math.round(100 * (factor - 1)) + "%";
  }
}
