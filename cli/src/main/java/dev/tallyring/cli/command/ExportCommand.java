package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.HistogramFlags;
import dev.tallyring.cli.args.RangeFlags;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.args.UsageException;
import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.export.Export;
import dev.tallyring.formats.export.ExportFormat;
import dev.tallyring.formats.internal.export.OutputFile;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.formats.internal.question.Topic;
import dev.tallyring.query.Selector;
import dev.tallyring.query.Step;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** {@code tallyring export}. */
final class ExportCommand implements Command {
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

          In the last two, counters are running totals. In openmetrics, each gauge also
          gets a histogram, for histogram_quantile().
          """,
          """
          tallyring export metrics http --step 1h --zone Europe/Brussels -o http.csv
          tallyring export metrics --format jsonl | tallyring import all - --set host=a
          tallyring export metrics --format openmetrics --tier minute > metrics.om
          """);
  private final Arg<Path> directory = usage.store();
  private final Arg<Selector> selector =
      usage.optional("SELECTOR", Selector::parse, Topic.SELECTOR_HELP + " By default all.");
  private final Arg<ExportFormat> format =
      usage.choice(
          "--format",
          "FORMAT",
          ExportFormat.values(),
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
  private final HistogramFlags histograms = new HistogramFlags(usage, "an hour");

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    TimeRange range = rangeFlags.resolve(shell.clock());
    tier.excludes(step);
    if (step.isGiven() && format() != ExportFormat.CSV) {
      throw new UsageException("--step is for --format csv. Leave it out, or use --tier.");
    }
    if (format() == ExportFormat.JSONL && (tier.isGiven() || range.isBounded())) {
      throw new UsageException(
          "jsonl holds all tiers and all time. Leave out --tier, --from, --to and --last, or use"
              + " another --format.");
    }
    if (histograms.isGiven() && format() != ExportFormat.OPENMETRICS) {
      throw new UsageException("Histograms are for --format openmetrics. Leave their flags out.");
    }
    Export export =
        Export.as(format()).zone(range.zone()).histograms(histograms.resolve()).onNote(shell::note);
    selector.optional().ifPresent(export::select);
    tier.optional().ifPresent(export::tier);
    step.optional().ifPresent(export::step);
    Optional.ofNullable(range.from()).ifPresent(export::from);
    Optional.ofNullable(range.to()).ifPresent(export::to);
    boolean toFile = file.isGiven() && !file.get().toString().equals("-");
    try (Store store = Store.openReadOnly(directory.get())) {
      if (toFile) {
        export.write(store, file.get());
      } else {
        export.write(store, shell.out().stream());
      }
    } catch (IOException e) {
      throw toFile ? cannotWrite(file.get(), e) : new Output.WriteException(e);
    }
  }

  static CommandException cannotWrite(Path file, IOException failure) {
    return new CommandException(
        "Cannot write " + file + ": " + Failures.reason(failure) + ". Give -o another path.");
  }

  private ExportFormat format() {
    if (format.isGiven()) {
      return format.get();
    }
    String extension = file.optional().map(OutputFile::extension).orElse("");
    return switch (extension) {
      case "jsonl" -> ExportFormat.JSONL;
      case "om" -> ExportFormat.OPENMETRICS;
      case "lp" -> ExportFormat.INFLUX;
      // CSV under such a name would be found out only by the program that opens it.
      case "json", "ndjson", "tsv", "xls", "xlsx", "ods", "parquet", "zip" ->
          throw new UsageException(
              ("No export is written as ." + extension + ".")
                  + " End the name in .csv, .jsonl, .om or .lp, or give --format.");
      default -> ExportFormat.CSV;
    };
  }
}
