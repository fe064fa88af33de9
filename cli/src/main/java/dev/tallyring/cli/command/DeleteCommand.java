package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.LockWait;
import dev.tallyring.cli.args.RangeFlags;
import dev.tallyring.cli.args.Subject;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.question.Periods;
import dev.tallyring.formats.internal.question.StrayLabels;
import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;

/** {@code tallyring delete}. */
final class DeleteCommand implements Command {
  private final Usage usage =
      new Usage(
          "delete",
          "Delete series, or a range of them",
          """
          Deletes all at once and for good, and corrects the metric's total. To see the
          series first, run "tallyring info" with the same selector.
          """,
          """
          tallyring delete metrics 'http{status=404}'
          tallyring delete metrics http --from 2024-03-01 --to 2024-03-02
          """);
  private final Arg<Path> directory = usage.store();
  private final Arg<Selector> selector =
      usage.required("SELECTOR", Selector::parse, Subject.SELECTOR_HELP);
  private final RangeFlags rangeFlags = new RangeFlags(usage);
  private final LockWait lockWait = new LockWait(usage);

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    TimeRange range = rangeFlags.resolve(shell.clock());
    try (Store store =
            lockWait
                .builder(directory.get())
                .clock(shell.clock())
                .mustExist()
                .withoutThread()
                .open();
        Snapshot snapshot = store.snapshot()) {
      Selection series = selector.get().select(snapshot);
      Metric metric = series.metric();
      Optional<String> stray = StrayLabels.describe(selector.get(), series, snapshot);
      if (stray.isPresent()) {
        throw new CommandException("Nothing was deleted: " + stray.get());
      }
      String what = Numbers.count(series.size(), "series") + " of " + metric.name();
      if (!range.isBounded()) {
        store.delete(series);
        shell.say("Deleted " + what + ".");
        return;
      }
      long from = Math.max(range.fromSecond(), metric.firstSecond());
      long to = Math.min(range.toSecond(), metric.lastSecond() + 1);
      if (from >= to) {
        shell.say("This range has nothing to delete. " + Periods.extent(series, range.zone()));
        return;
      }
      try {
        store.delete(
            series,
            Instant.ofEpochSecond(range.fromSecond()),
            Instant.ofEpochSecond(range.toSecond()));
      } catch (IllegalArgumentException e) {
        throw new CommandException(String.valueOf(e.getMessage()));
      }
      shell.say("Deleted " + Periods.between(from, to, range.zone()) + " from " + what + ".");
    }
  }
}
