package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.RangeFlags;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.args.UsageException;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.dump.DumpWriter;
import dev.tallyring.formats.internal.export.BucketWalk;
import dev.tallyring.formats.internal.export.CsvExport;
import dev.tallyring.formats.internal.export.InfluxExport;
import dev.tallyring.formats.internal.export.OpenMetricsExport;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.question.StrayLabels;
import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.formats.internal.question.Topic;
import dev.tallyring.query.Selector;
import dev.tallyring.query.Step;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import java.nio.file.Path;
import java.util.List;

/** {@code tallyring export}. */
final class ExportCommand implements Command {
  private enum Format {
    CSV,
    JSONL,
    OPENMETRICS,
    INFLUX
  }

  private final Usage usage =
      new Usage(
          "export",
          "Write a store's data for a spreadsheet or another system",
          """
          Writes each series apart, and each period as finely as it is kept.

            csv          for spreadsheets
            jsonl        everything, without loss; "tallyring import" reads it back
            openmetrics  for Prometheus and Mimir
            influx       line protocol, for VictoriaMetrics and InfluxDB

          In the last two, counters are running totals, so increase() works on them.
          """,
          """
          tallyring export metrics http --step 1h --zone Europe/Brussels -o http.csv
          tallyring export metrics --format jsonl | tallyring import all - --set host=a
          tallyring export metrics --format openmetrics --tier minute > metrics.om
          """);
  private final Arg<Path> directory = usage.store();
  private final Arg<Selector> selector =
      usage.optional("SELECTOR", Selector::parse, Topic.SELECTOR_HELP + " By default all.");
  private final Arg<Format> format =
      usage.choice(
          "--format",
          "FORMAT",
          Format.values(),
          "csv, jsonl, openmetrics or influx. By default told from -o (.jsonl, .om, .lp), else csv.");
  private final Arg<Path> file =
      usage.value(
          "-o --output",
          "FILE",
          Usage::path,
          "Write here instead of to standard output; FILE.gz is gzipped.");
  private final Arg<Tier> tier =
      usage.choice(
          "--tier",
          "TIER",
          Tier.values(),
          "The finest rows to write: second (the default), minute, hour or day, in UTC.");
  private final Arg<Step> step =
      usage.value(
          "--step", "DURATION", Step::parse, "For csv: a row for each step, also an empty one.");
  private final RangeFlags rangeFlags = new RangeFlags(usage);

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    TimeRange range = rangeFlags.resolve(shell.clock());
    tier.excludes(step);
    if (step.isGiven() && format() != Format.CSV) {
      throw new UsageException("--step is for --format csv. Leave it out, or use --tier.");
    }
    if (format() == Format.JSONL && (tier.isGiven() || range.isBounded())) {
      throw new UsageException(
          "jsonl holds all tiers and all time. Leave out --tier, --from, --to and --last, or use"
              + " another --format.");
    }
    try (Store store = Store.openReadOnly(directory.get());
        Snapshot snapshot = store.snapshot()) {
      List<Selector> selectors =
          selector.isGiven()
              ? List.of(selector.get())
              : snapshot.metrics().stream().map(metric -> Selector.of(metric.name())).toList();
      if (file.isGiven() && !file.get().toString().equals("-")) {
        OutputFile.write(file.get(), out -> write(shell, out, snapshot, selectors, range));
      } else {
        write(shell, shell.out(), snapshot, selectors, range);
      }
    }
  }

  private void write(
      Shell shell, Output out, Snapshot snapshot, List<Selector> selectors, TimeRange range) {
    List<Selection> metrics =
        selectors.stream().map(each -> StrayLabels.select(each, snapshot, shell::note)).toList();
    BucketWalk history =
        new BucketWalk(snapshot, tier.or(Tier.SECOND), range.fromSecond(), range.toSecond());
    switch (format()) {
      case CSV -> {
        CsvExport csv = new CsvExport(out, metrics, range.zone());
        for (int i = 0; i < metrics.size(); i++) {
          if (step.isGiven()) {
            csv.writeSteps(metrics.get(i), snapshot, range.query(selectors.get(i)), step.get());
          } else {
            csv.writeBuckets(metrics.get(i), history);
          }
        }
      }
      case JSONL -> DumpWriter.write(out, snapshot, metrics);
      case OPENMETRICS -> new OpenMetricsExport(out, snapshot, history, shell::note).write(metrics);
      case INFLUX -> new InfluxExport(out, snapshot, history, shell::note).write(metrics);
    }
    out.flush();
    if (metrics.size() == 1) {
      range.noteIfOutside(metrics.get(0), shell::note);
    }
    if (tier.isGiven() && history.fellBack()) {
      shell.note(
          "Some periods are no longer kept by the "
              + tier.get()
              + ", and were written as finely as they are kept.");
    }
    if (format() != Format.CSV && history.metInexact()) {
      shell.note(
          "Some values are not exact, and this format cannot say which. A peak is then a lower"
              + " bound; --format csv marks the periods.");
    }
  }

  private Format format() {
    if (format.isGiven()) {
      return format.get();
    }
    String extension = file.optional().map(OutputFile::extension).orElse("");
    return switch (extension) {
      case "jsonl" -> Format.JSONL;
      case "om" -> Format.OPENMETRICS;
      case "lp" -> Format.INFLUX;
      // CSV under such a name would be found out only by the program that opens it.
      case "json", "ndjson", "tsv", "xls", "xlsx", "ods", "parquet", "zip" ->
          throw new UsageException(
              ("No export is written as ." + extension + ".")
                  + " End the name in .csv, .jsonl, .om or .lp, or give --format.");
      default -> Format.CSV;
    };
  }
}
