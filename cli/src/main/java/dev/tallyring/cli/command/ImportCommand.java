package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.LockWait;
import dev.tallyring.cli.args.RangeFlags;
import dev.tallyring.cli.args.RetentionChange;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.cli.terminal.ProgressLine;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.ingest.ImportOptions;
import dev.tallyring.formats.ingest.ImportReport;
import dev.tallyring.formats.ingest.Importer;
import dev.tallyring.formats.internal.dump.DumpReader;
import dev.tallyring.formats.internal.question.TimeOptions;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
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
          have host, user, time, method, path, status and bytes; application logs have
          time and level.
          """,
          """
          tallyring import metrics game.log --label action
          tallyring import metrics access.log* --name http --label status
          tallyring import metrics trades.csv --time 1 --value 2
          tallyring import metrics trips.csv --time pickup --end dropoff
          cat app.log | tallyring import metrics - --name app --label level
          """);
  private final Arg<Path> directory =
      usage.required("STORE", Usage::storePath, "The store's directory. It is created if need be.");
  private final Arg<String> files = usage.rest("FILE", "What to read; - is standard input.");
  private final Arg<String> name =
      usage.text("--name", "METRIC", "The metric. By default the file's name up to its first dot.");
  private final Arg<Kind> kind =
      usage.choice(
          "--kind",
          "KIND",
          Kind.values(),
          "counter, gauge or span. By default span with --end, counter with --cumulative or"
              + " without --value, else gauge.");
  private final Arg<String> time =
      usage.text(
          "--time", "FIELD", "The time, where that is not clear. DATE+TIME joins two fields.");
  private final Arg<String> end = usage.text("--end", "FIELD", "When a span ends.");
  private final Arg<String> values =
      usage.repeated(
          "--value",
          "FIELD",
          "The amount, sample or span weight. Without it each line counts 1. Repeat it for one"
              + " metric per field.");
  private final Arg<String> missing =
      usage.repeated(
          "--missing", "TEXT", "A value that stands for none, such as -999. Repeatable.");
  private final Arg<String> labels =
      usage.repeated("--label", "[KEY=]FIELD", "A field that becomes a label. Repeatable.");
  private final Arg<String> fixedLabels =
      usage.repeated(
          "--set", "KEY=VALUE", "A label for all of this import, such as host=a. Repeatable.");
  private final Arg<String> cumulative =
      usage.flag("--cumulative", "The values are running totals: store their increases.");
  private final Arg<String> skipBad =
      usage.flag("--skip-bad", "Count and skip bad lines, instead of stopping at the first.");
  private final Arg<String> again =
      usage.flag("--again", "Count a file although the metric already holds it.");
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
          "How many series the store may have. A new one allows 100000.");
  private final Arg<ZoneId> zone =
      RangeFlags.zoneFlag(usage, "The zone of times without an offset");
  private final Arg<LocalDate> date =
      usage.value(
          "--date",
          "DATE",
          TimeOptions::date,
          "The day of bare times of day, and syslog's year. By default today.");
  private final Arg<String> timeFormat =
      usage.text(
          "--time-format",
          "FORMAT",
          "dmy, mdy or ymd for a date's order; s, ms, us or ns for epoch numbers; excel; or a"
              + " pattern: 'dd/MM/yyyy HH:mm', '%d/%m/%Y %H:%M'.");
  private final Arg<String> inputFormat =
      usage.text(
          "--input-format",
          "FORMAT",
          "csv, tsv, columns, logfmt, json, access, log, graphite, influx or openmetrics. By"
              + " default told from the content.");
  private final Arg<String> delimiter =
      usage.text("--delimiter", "CHAR", "What separates columns: a character, tab or space.");
  private final Arg<String> decimal =
      usage.text("--decimal", "MARK", "point or comma, where the numbers do not show it.");
  private final Arg<String> encoding =
      usage.text("--encoding", "NAME", "The character set, if not UTF-8, UTF-16 or Windows-1252.");
  private final Arg<String> header = usage.flag("--header", "The first row names the columns.");
  private final Arg<String> noHeader = usage.flag("--no-header", "The first row is data.");
  private final LockWait lockWait = new LockWait(usage);

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    DumpReader dumps = new DumpReader();
    Importer importer = new Importer(options(), files.all(), shell.in(), dumps);
    Store.Builder builder = lockWait.builder(directory.get()).clock(shell.clock()).withoutThread();
    if (maxSeries.isGiven()) {
      maxSeries.blame(() -> builder.maxSeries(maxSeries.get()));
    }
    try (NewDirectory created = new NewDirectory(directory.get());
        Store store = builder.open()) {
      List<String> keptBefore;
      try (Snapshot before = store.snapshot()) {
        keptBefore = ImportSummary.keptBySecond(before);
      }
      ImportReport report = load(shell, store, importer, dumps, created);
      created.keep();
      try (Snapshot after = store.snapshot()) {
        new ImportSummary(shell, after, zone.or(ZoneOffset.UTC))
            .print(report, directory.get(), keptBefore);
      }
    }
  }

  private ImportReport load(
      Shell shell, Store store, Importer importer, DumpReader dumps, NewDirectory created) {
    try (Snapshot before = store.snapshot();
        BulkLoad load = store.bulkLoad();
        ProgressLine progress = new ProgressLine(shell)) {
      boolean empty = before.metrics().isEmpty();
      if (empty) {
        created.removeUnlessKept();
      }
      keep.optional().ifPresent(change -> load.keep(change.applyTo(before.retention())));
      ImportReport report = importer.read(load, before, shell.clock(), progress);
      dumps.markIncomplete(load);
      if (empty) {
        dumps
            .retention()
            .map(kept -> keep.isGiven() ? keep.get().applyTo(kept) : kept)
            .ifPresent(load::keep);
      }
      progress.show("Writing the store");
      try {
        load.commit(ForkJoinPool.commonPool());
      } catch (IllegalArgumentException e) {
        throw new CommandException(e.getMessage() + " Nothing was stored.");
      }
      return report;
    }
  }

  private ImportOptions options() {
    header.excludes(noHeader);
    ImportOptions options = new ImportOptions();
    name.all().forEach(options::name);
    kind.all().forEach(options::kind);
    time.all().forEach(options::time);
    end.all().forEach(options::end);
    values.all().forEach(options::value);
    missing.all().forEach(options::missing);
    labels.all().forEach(options::label);
    fixedLabels.all().forEach(options::set);
    zone.all().forEach(options::zone);
    date.all().forEach(options::date);
    timeFormat.all().forEach(options::timeFormat);
    inputFormat.all().forEach(options::inputFormat);
    delimiter.all().forEach(options::delimiter);
    decimal.all().forEach(options::decimal);
    encoding.all().forEach(options::encoding);
    if (cumulative.isGiven()) {
      options.cumulative();
    }
    if (skipBad.isGiven()) {
      options.skipBad();
    }
    if (again.isGiven()) {
      options.again();
    }
    if (header.isGiven() || noHeader.isGiven()) {
      options.header(header.isGiven());
    }
    return options;
  }
}
