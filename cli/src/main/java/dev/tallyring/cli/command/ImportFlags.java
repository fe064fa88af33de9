package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.RangeFlags;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.ImportMessage;
import dev.tallyring.formats.ingest.Importer;
import dev.tallyring.formats.ingest.InputFormat;
import dev.tallyring.formats.internal.question.TimeOptions;
import dev.tallyring.store.Kind;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** The flags that say how {@code import} reads its files, and how its messages spell them. */
final class ImportFlags {
  private final Arg<String> name;
  private final Arg<Kind> kind;
  private final Arg<String> time;
  private final Arg<String> end;
  private final Arg<String> values;
  private final Arg<String> missing;
  private final Arg<String> duration;
  private final Arg<TimeUnit> unit;
  private final Arg<String> where;
  private final Arg<String> extract;
  private final Arg<String> logFormat;
  private final Arg<String> labels;
  private final Arg<String> fixedLabels;
  private final Arg<String> cumulative;
  private final Arg<String> skipBad;
  private final Arg<String> again;
  private final Arg<ZoneId> zone;
  private final Arg<LocalDate> date;
  private final Arg<String> timeFormat;
  private final Arg<String> inputFormat;
  private final Arg<String> delimiter;
  private final Arg<String> decimal;
  private final Arg<String> encoding;
  private final Arg<String> header;
  private final Arg<String> noHeader;

  ImportFlags(Usage usage) {
    name =
        usage.text(
            "--name", "METRIC", "The metric. By default the file's name up to its first dot.");
    kind =
        usage.choice(
            "--kind",
            "KIND",
            Kind.values(),
            "counter, gauge or span. By default span with --end or --duration, counter with --cumulative or"
                + " without --value, else gauge.");
    time =
        usage.text(
            "--time", "FIELD", "The time, where that is not clear. DATE+TIME joins two fields.");
    end = usage.text("--end", "FIELD", "When a span ends.");
    duration = usage.text("--duration", "FIELD", "How long a span is, in place of --end.");
    values =
        usage.repeated(
            "--value",
            "FIELD",
            "The amount, sample or span weight. Without it each line counts 1. Repeat it for one"
                + " metric per field.");
    unit =
        usage.value(
            "--unit",
            "UNIT",
            ImportFlags::unit,
            "ns, us, ms or s: durations are converted to it, and bare numbers are in it.");
    missing =
        usage.repeated(
            "--missing", "TEXT", "A value that stands for none, such as -999. Repeatable.");
    labels = usage.repeated("--label", "[KEY=]FIELD", "A field that becomes a label. Repeatable.");
    fixedLabels =
        usage.repeated(
            "--set", "KEY=VALUE", "A label for all of this import, such as host=a. Repeatable.");
    where =
        usage.repeated(
            "--where",
            "FIELD=TEXT",
            "Only such entries. Also !=, and =~ or !~ with a pattern. Repeatable.");
    extract =
        usage.repeated(
            "--extract",
            "REGEX",
            "Its named groups become fields: 'took (?<ms>\\d+)'. With a group time, any text can be read. Repeatable.");
    logFormat =
        usage.text(
            "--log-format",
            "TEXT",
            "An nginx log_format, or an Apache or Tomcat pattern, as pasted.");
    cumulative =
        usage.flag("--cumulative", "The values are running totals: store their increases.");
    skipBad =
        usage.flag("--skip-bad", "Count and skip bad lines, instead of stopping at the first.");
    again = usage.flag("--again", "Count a file although the metric already holds it.");
    zone = RangeFlags.zoneFlag(usage, "The zone of times without an offset");
    date =
        usage.value(
            "--date",
            "DATE",
            TimeOptions::date,
            "The day of the first bare time of day, and syslog's year. By default they end today.");
    timeFormat =
        usage.text(
            "--time-format",
            "FORMAT",
            "dmy, mdy or ymd for a date's order; s, ms, us or ns for epoch numbers; excel, filetime or"
                + " ticks; or a pattern: 'dd/MM/yyyy HH:mm', '%d/%m/%Y %H:%M'.");
    inputFormat =
        usage.text(
            "--input-format",
            "FORMAT",
            "csv, tsv, columns, logfmt, ltsv, json, access, log, graphite, influx or openmetrics. By"
                + " default told from the content.");
    delimiter =
        usage.text("--delimiter", "CHAR", "What separates columns: a character, tab or space.");
    decimal = usage.text("--decimal", "MARK", "point or comma, where the numbers do not show it.");
    encoding =
        usage.text(
            "--encoding", "NAME", "The character set, if not UTF-8, UTF-16 or Windows-1252.");
    header = usage.flag("--header", "The first row names the columns.");
    noHeader = usage.flag("--no-header", "The first row is data.");
  }

  /** A message that names flags where it names options. */
  static String spell(ImportMessage message) {
    return message.spell(
        (option, argument) ->
            ("--" + option.name().toLowerCase(Locale.ROOT).replace('_', '-') + " " + argument)
                .strip());
  }

  ZoneId zone() {
    return zone.or(ZoneOffset.UTC);
  }

  void applyTo(Importer importer) {
    header.excludes(noHeader);
    name.all().forEach(importer::name);
    kind.all().forEach(importer::kind);
    time.all().forEach(importer::time);
    end.all().forEach(importer::end);
    values.all().forEach(importer::value);
    duration.all().forEach(importer::duration);
    unit.all().forEach(importer::unit);
    where.all().forEach(importer::where);
    extract.all().forEach(importer::extract);
    logFormat.all().forEach(importer::logFormat);
    missing.all().forEach(importer::missing);
    for (String label : labels.all()) {
      String[] parts = label.split("=", 2);
      importer.label(parts[0], parts[parts.length - 1]);
    }
    for (String label : fixedLabels.all()) {
      String[] parts = label.split("=", 2);
      if (parts.length < 2) {
        throw new BadOptionException("`set` takes KEY=VALUE, such as `set host=a`.");
      }
      importer.set(parts[0], parts[1]);
    }
    zone.all().forEach(importer::zone);
    date.all().forEach(importer::date);
    timeFormat.all().forEach(importer::timeFormat);
    inputFormat.all().forEach(text -> importer.inputFormat(InputFormat.named(text)));
    delimiter.all().forEach(text -> importer.delimiter(character(text)));
    decimal.all().forEach(text -> importer.decimal(character(text)));
    encoding.all().forEach(text -> importer.encoding(charset(text)));
    if (cumulative.isGiven()) {
      importer.cumulative();
    }
    if (skipBad.isGiven()) {
      importer.skipBad();
    }
    if (again.isGiven()) {
      importer.again();
    }
    if (header.isGiven() || noHeader.isGiven()) {
      importer.header(header.isGiven());
    }
  }

  /** A character or its name. Any other text gives one that no option takes. */
  private static char character(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      case "point", "dot" -> '.';
      case "comma" -> ',';
      default -> text.length() == 1 ? text.charAt(0) : '\0';
    };
  }

  private static TimeUnit unit(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "ns" -> TimeUnit.NANOSECONDS;
      case "us", "µs" -> TimeUnit.MICROSECONDS;
      case "ms" -> TimeUnit.MILLISECONDS;
      case "s" -> TimeUnit.SECONDS;
      default -> throw new IllegalArgumentException("Use ns, us, ms or s.");
    };
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new BadOptionException(
          "`encoding` has no character set \""
              + name.replace("`", "``")
              + "\". Use a name such as Shift_JIS.");
    }
  }
}
