package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.LockWait;
import dev.tallyring.cli.args.RetentionChange;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.cli.terminal.ProgressLine;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.ingest.ImportReport;
import dev.tallyring.formats.ingest.Importer;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.concurrent.ForkJoinPool;

/** {@code tallyring import}. */
final class ImportCommand implements Command {
  private final Usage usage =
      new Usage(
          "import",
          "Read logs and other files into a store",
          """
          Reads CSV and other columns, key=value lines, JSON, access logs, application
          logs, Graphite, Influx, OpenMetrics and Tallyring's own jsonl, also gzipped and
          in any order. Either all of it is stored or none. Lines that a metric already
          holds are not counted again, so a growing log can be imported from cron.

          A FIELD is a name, a dotted path in JSON, or a column number from 1. Access logs
          have host, time, method, page, status, bytes and more, and extra1, extra2 for
          what follows those. --preview lists the fields of any file.
          """,
          """
          tallyring import metrics game.log --label action
          tallyring import metrics access.log* --name http --label status
          tallyring import metrics access.log --name latency --value extra1 --follow
          tallyring import metrics trades.csv --time 1 --value 2
          tallyring import metrics trips.csv --time pickup --end dropoff
          cat app.log | tallyring import metrics - --name app --label level
          """);
  private final Arg<Path> directory =
      usage.required("STORE", Usage::storePath, "The store's directory. It is created if need be.");
  private final Arg<String> files = usage.rest("FILE", "What to read; - is standard input.");
  private final ImportFlags flags = new ImportFlags(usage);
  private final Arg<String> preview =
      usage.flag("--preview", "Show the format and the fields, and store nothing.");
  private final Arg<String> follow =
      usage.flag("--follow", "Keep reading as the files grow and rotate, until Ctrl-C.");
  private final Arg<RetentionChange> keep =
      usage.value(
          "--keep",
          "TIER=DURATION",
          RetentionChange::new,
          "How much the store keeps: second=30d,minute=1y. See \"tallyring keep --help\".");
  private final Arg<Integer> maxSeries =
      usage.value(
          "--max-series",
          "N",
          Usage.number(1, Integer.MAX_VALUE),
          "How many series a metric may have. A new store allows 100000.");

  private final LockWait lockWait = new LockWait(usage);

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    Importer importer = importer(shell);
    importer.check();
    preview.excludes(follow);
    if (preview.isGiven()) {
      importer.preview().forEach(file -> ImportSummary.print(shell, file));
    } else if (follow.isGiven()) {
      FollowSummary.untilCtrlC(() -> importInto(shell, importer));
    } else {
      importInto(shell, importer);
    }
  }

  private void importInto(Shell shell, Importer importer) {
    Store.Builder builder = lockWait.builder(directory.get()).clock(shell.clock()).withoutThread();
    if (maxSeries.isGiven()) {
      maxSeries.blame(() -> builder.maxSeries(maxSeries.get()));
    }
    try (NewDirectory created = new NewDirectory(directory.get());
        Store store = builder.open()) {
      try (Snapshot before = store.snapshot()) {
        if (before.metrics().isEmpty()) {
          created.removeUnlessKept();
        }
      }
      if (follow.isGiven()) {
        new FollowSummary(shell, store, directory.get(), flags.zone(), created::keep)
            .follow(importer);
        return;
      }
      ImportReport report;
      try (ProgressLine progress = new ProgressLine(shell)) {
        report = importer.progress(progress).into(store);
      }
      created.keep();
      try (Snapshot after = store.snapshot()) {
        new ImportSummary(shell, after, flags.zone()).print(report, directory.get());
      }
    }
  }

  private Importer importer(Shell shell) {
    Importer importer = Importer.of().executor(ForkJoinPool.commonPool());
    flags.applyTo(importer);
    if (keep.isGiven()) {
      importer.keep(keep.get()::applyTo);
    }
    for (String file : files.all()) {
      try {
        importer =
            file.equals("-") ? importer.stream(shell.in(), "stdin") : importer.file(Path.of(file));
      } catch (InvalidPathException e) {
        throw new CommandException(file + ": This is no path that this system can open.");
      }
    }
    return importer;
  }
}
