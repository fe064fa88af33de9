package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.Subject;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.args.UsageException;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.question.Periods;
import dev.tallyring.formats.internal.question.StrayLabels;
import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.query.Runs;
import dev.tallyring.query.Step;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.util.List;

/** {@code tallyring runs}. */
final class RunsCommand implements Command {
  private static final List<Column> COLUMNS =
      List.of(
          Column.time("start"), Column.time("end"), Column.number("seconds"), Column.number("max"));

  private final Usage usage =
      new Usage(
          "runs",
          "List the periods above or below a threshold",
          """
          Every second of a period is strictly above --above and strictly below --below.
          Give one of them, or both. A gauge holds a second's last sample until the next.
          """,
          """
          tallyring runs metrics http --above 100 --for 10s
          tallyring runs metrics heartbeat --below 1 --for 5m --by host
          tallyring runs metrics cpu --above 95.5 --last 1w --format csv
          """);
  private final Arg<Double> above =
      usage.value("--above", "N", RunsCommand::threshold, "Seconds with more than this.");
  private final Arg<Double> below =
      usage.value(
          "--below", "N", RunsCommand::threshold, "Seconds with less than this; 1 finds silences.");
  private final Arg<Step> atLeast =
      usage.value("--for", "DURATION", Step::parse, "Only periods that last at least this long.");
  private final Subject subject = new Subject(usage);
  private final Arg<Format> format = AnswerRows.formatFlag(usage);

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    TimeRange range = subject.range.resolve(shell.clock());
    Runs question = question(range);
    try (Store store = subject.openStore(shell);
        Snapshot snapshot = store.snapshot()) {
      Selection series = StrayLabels.select(subject.selector(), snapshot, shell::note);
      AnswerRows rows =
          new AnswerRows(
              shell.out(), format.or(Format.TABLE), range.zone(), subject.keys(), COLUMNS, false);
      boolean any =
          rows.addAll(
              question,
              snapshot,
              (run, cells) ->
                  cells.addAll(List.of(run.start(), run.end(), run.seconds(), run.max())));
      rows.finish();
      if (!any) {
        shell.note("There is no such period. " + Periods.extent(series, range.zone()));
      }
    }
  }

  private Runs question(TimeRange range) {
    if (!above.isGiven() && !below.isGiven()) {
      throw new UsageException("The threshold is missing. Give --above N or --below N.");
    }
    if (above.or(Double.NEGATIVE_INFINITY) >= below.or(Double.POSITIVE_INFINITY)) {
      throw new UsageException(
          "No second can be both --above and --below these numbers. Swap them, or ask twice.");
    }
    Runs question = subject.query(range).runs();
    question = above.isGiven() ? question.above(above.get()) : question;
    question = below.isGiven() ? question.below(below.get()) : question;
    return atLeast.isGiven() ? question.lasting(atLeast.get().longest()) : question;
  }

  private static double threshold(String text) {
    if (!text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")
        || Double.isInfinite(Double.parseDouble(text))) {
      throw new IllegalArgumentException("\"" + text + "\" is not a number. Write 1000 or -0.5.");
    }
    return Double.parseDouble(text);
  }
}
