package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.Subject;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.question.Periods;
import dev.tallyring.formats.internal.question.StrayLabels;
import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.query.Peaks;
import dev.tallyring.query.Step;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** {@code tallyring peaks}. */
final class PeaksCommand implements Command {
  private final Usage usage =
      new Usage(
          "peaks",
          "Rank the busiest seconds, or longer windows",
          """
          The best window comes first, then the best that overlaps none before it. A
          window's value is its sum for a counter, and its mean for a span or a gauge; one
          second of a gauge has its highest sample. For spans without --window, a row is
          a whole period in which the most were open at once.
          """,
          """
          tallyring peaks metrics game --last 5d --breakdown action
          tallyring peaks metrics game --window 5m --top 3
          tallyring peaks metrics http --window 1d --aligned --zone America/New_York
          """);
  private final Arg<Step> window =
      usage.value("--window", "DURATION", Step::parse, "How long a window is. By default 1s.");
  private final Arg<String> aligned =
      usage.flag("--aligned", "Windows follow the calendar, instead of sliding by the second.");
  private final Arg<Integer> top =
      usage.value("--top", "N", Usage.number(1, Integer.MAX_VALUE), "How many. By default 10.");
  private final Arg<String> breakdown =
      usage.text("--breakdown", "KEY", "Show what each peak was made of, by this label.");
  private final Subject subject = new Subject(usage);
  private final Arg<Format> format = AnswerRows.formatFlag(usage);

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    TimeRange range = subject.range.resolve(shell.clock());
    Peaks question = question(range);
    try (Store store = subject.openStore(shell);
        Snapshot snapshot = store.snapshot()) {
      Selection series = StrayLabels.select(subject.selector(), snapshot, shell::note);
      Set<String> parts = breakdown.isGiven() ? series.groupBy(breakdown.get()).keySet() : Set.of();
      List<Column> columns = new ArrayList<>(List.of(Column.time("start"), Column.time("end")));
      Column.Type type = window.isGiven() ? Column.Type.COMPUTED : Column.Type.NUMBER;
      columns.add(new Column("value", type));
      for (String part : parts) {
        columns.add(new Column(breakdown.get() + "=" + part, type));
      }
      AnswerRows rows =
          new AnswerRows(
              shell.out(), format.or(Format.TABLE), range.zone(), subject.keys(), columns, false);
      boolean any =
          rows.addAll(
              question,
              snapshot,
              (peak, cells) -> {
                cells.addAll(List.of(peak.start(), peak.end(), peak.value()));
                for (String part : parts) {
                  cells.add(peak.breakdown().get(part));
                }
              });
      rows.finish();
      if (!any) {
        String why =
            slidesPastRange(range, series.metric())
                ? "The range is shorter than the window. Widen it, or add --aligned. "
                : "No window in this range has data. ";
        shell.note(why + Periods.extent(series, range.zone()));
      }
    }
  }

  private boolean slidesPastRange(TimeRange range, Metric metric) {
    long from = range.from() == null ? metric.firstSecond() : range.fromSecond();
    long to = range.to() == null ? metric.lastSecond() + 1 : range.toSecond();
    return window.isGiven()
        && !aligned.isGiven()
        && from < to
        && window.get().longest().toSeconds() > to - from;
  }

  private Peaks question(TimeRange range) {
    Peaks question = subject.query(range).peaks();
    question = window.isGiven() ? question.window(window.get()) : question;
    question = aligned.isGiven() ? question.aligned() : question;
    question = top.isGiven() ? question.top(top.get()) : question;
    return breakdown.isGiven() ? question.breakdown(breakdown.get()) : question;
  }
}
