package dev.tallyring.formats.ingest.internal.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.InputFormat;
import dev.tallyring.formats.ingest.internal.access.AccessLog;
import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Chunker;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.json.JsonDialect;
import dev.tallyring.formats.ingest.internal.layer.Extracted;
import dev.tallyring.formats.ingest.internal.layer.Overlay;
import dev.tallyring.formats.ingest.internal.log.ApplicationLog;
import dev.tallyring.formats.ingest.internal.log.LogCensus;
import dev.tallyring.formats.ingest.internal.metrics.Graphite;
import dev.tallyring.formats.ingest.internal.metrics.Influx;
import dev.tallyring.formats.ingest.internal.metrics.OpenMetrics;
import dev.tallyring.formats.ingest.internal.metrics.SeriesJson;
import dev.tallyring.formats.ingest.internal.pairs.KeyValueDialect;
import dev.tallyring.formats.ingest.internal.pairs.LabelledTabs;
import dev.tallyring.formats.ingest.internal.plan.ImportSettings;
import dev.tallyring.formats.ingest.internal.record.Dialect;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Hints;
import dev.tallyring.formats.ingest.internal.record.MetricDialect;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.table.SectionedTable;
import dev.tallyring.formats.ingest.internal.table.TableDialect;
import dev.tallyring.formats.ingest.internal.table.TableSniffer;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells from the start of a text which dialects it may be in. */
public final class Detector {
  private static final String EXPORT_START = "{\"tallyring\":";
  private static final Pattern ENDS_IN_CLOCK = Pattern.compile("[^:]*+(:\\d\\d)++(\\.\\d++)? ++");

  private final Source source;
  private final Hints hints;
  private final ImportSettings settings;
  private final boolean headersChange;
  private final Chunk sample;

  /** One character for each byte, so that its indexes are offsets. */
  private final String head;

  /**
   * A detector for one source. With {@code headersChange}, any table is searched for further
   * headers.
   */
  public Detector(Source source, ImportSettings settings, boolean headersChange) {
    this.source = source;
    this.settings = settings;
    this.headersChange = headersChange;
    this.hints = settings.hints();
    this.sample = Records.sample(source, 0, Framing.LINES);
    this.head = new String(source.head(), 0, source.headLength(), ISO_8859_1);
  }

  /** Whether the text is nothing but blanks, or an empty array. */
  public boolean isEmpty() {
    return source.headIsAll() && head.matches("\\s*+(\\[\\s*+]\\s*+)?");
  }

  /** Whether the text is Tallyring's own export. */
  public boolean isExport() {
    return head.stripLeading().startsWith(EXPORT_START);
  }

  /**
   * The dialects to try, the likeliest first. There are several where only the user's options can
   * tell them apart, as with a log and columns between blanks.
   */
  public List<Dialect> candidates() {
    Extracted extracted =
        settings.extractions.isEmpty() ? null : new Extracted(settings.extractions);
    List<Dialect> found =
        new ArrayList<>(new WrapperDetector(sample, settings, extracted).candidates());
    if (!found.isEmpty() && !hints.hasColumnNumbers()) {
      return found;
    } else if (extracted == null) {
      found.addAll(unwrapped());
      return found;
    }
    if (extracted.time() != null && settings.format == null && settings.logFormat == null) {
      found.add(extracted.alone());
    }
    for (Dialect dialect : unwrapped()) {
      if (!(dialect instanceof FieldDialect fields)) {
        throw new BadOptionException(
            "`extract` does not apply to " + dialect.describe() + ", which has no fields.");
      }
      found.add(extracted.over(fields));
    }
    return found;
  }

  private List<Dialect> unwrapped() {
    InputFormat format = settings.format;
    if (settings.logFormat != null) {
      return List.of(settings.logFormat);
    }
    if (format == InputFormat.JSON || (format == null && JsonDialect.startsLikeJson(head))) {
      SeriesJson series = settings.extractions.isEmpty() ? SeriesJson.in(source, head) : null;
      // The points of a single series can also be read as the rows of a table.
      boolean asTable = series != null && (series.isSingle() && hints.hasColumnNumbers());
      return series == null || asTable ? JsonDialect.of(source, head) : List.of(series);
    }
    if (sample.length() == 0) {
      throw new BadFile(1, Chunker.TOO_LONG);
    }
    if (format == null) {
      return hints.delimiter() != null || hints.header() != null ? List.of(table(null)) : detect();
    }
    return List.of(
        switch (format) {
          case CSV -> table("\t;|,");
          case TSV -> table("\t");
          case COLUMNS -> table(" ");
          case LTSV -> LabelledTabs.of(sample);
          case LOGFMT -> KeyValueDialect.of(sample);
          case ACCESS -> new AccessLog(sample);
          case LOG -> new ApplicationLog(sample, hints.timeFormat(), true);
          case GRAPHITE -> new Graphite();
          case INFLUX -> new Influx();
          case OPENMETRICS -> new OpenMetrics(source);
          case JSON -> throw new AssertionError();
        });
  }

  private Dialect table(@Nullable String delimiters) {
    return tableOf(TableSniffer.best(source, head, hints, delimiters));
  }

  private FieldDialect tableOf(TableSniffer sniffer) {
    TableDialect table = sniffer.dialect();
    return headersChange || sniffer.mayChangeHeader(table)
        ? SectionedTable.of(source, table)
        : table;
  }

  /** The formats with the strictest syntax come first. */
  private List<Dialect> detect() {
    AccessLog access = new AccessLog(sample);
    if (access.fits()) {
      return List.of(access);
    }
    JsonDialect json = JsonDialect.amongOtherLines(source, head, sample);
    if (json != null) {
      return List.of(json);
    }
    MetricDialect metrics = settings.extractions.isEmpty() ? metrics() : null;
    if (metrics != null) {
      return List.of(metrics);
    }
    if (head.contains("\t") && LabelledTabs.fits(sample)) {
      return List.of(LabelledTabs.of(sample));
    }
    KeyValueDialect pairs = KeyValueDialect.of(sample);
    boolean hasPairs = pairs.fits(sample);
    ApplicationLog log = new ApplicationLog(sample, hints.timeFormat(), true);
    LogCensus signs = log.census();
    if (hasPairs && (!signs.hasMessages() || signs.isPrefixed()) && startsWithPair()) {
      if (settings.extractions.isEmpty() && new Influx().fits(sample, false)) {
        return List.of(pairs, new Influx());
      }
      List<Dialect> found = new ArrayList<>(List.of(pairs));
      if (signs.hasMessages()) {
        found.add(log);
      }
      if (hints.hasColumnNumbers()) {
        found.add(table(null));
      }
      return found;
    }
    TableSniffer sniffer = TableSniffer.best(source, head, hints, null);
    TableDialect table = sniffer.dialect();
    if (!signs.startsWithEntry() && !signs.hasLevels()) {
      TableSniffer delimited =
          table.delimiter() == ' ' ? TableSniffer.best(source, head, hints, "\t;|,") : sniffer;
      if (delimited.isTableWithoutTimes()) {
        return List.of(tableOf(delimited));
      }
    }
    boolean headed = !table.header().isEmpty() && !signs.startsWithEntry();
    if (sniffer.isConvincing() && headed && !(signs.hasCommaInTimes() && signs.hasLevels())) {
      return List.of(tableOf(sniffer));
    }
    if (!signs.hasMessages() && !signs.hasLevels()) {
      return hasPairs && !sniffer.isConvincing()
          ? List.of(pairs, tableOf(sniffer))
          : List.of(tableOf(sniffer));
    }
    if (!signs.hasLevels()
        && !signs.hasCommaInTimes()
        && !signs.hasLongEntries()
        && (sniffer.isConvincing() || sniffer.isAllNumbers())) {
      return List.of(tableOf(sniffer), log);
    } else if (!hints.hasColumnNumbers()) {
      return access.fitsInPart() ? List.of(log, table, access) : List.of(log, table);
    }
    // Naming a column by its number must not change how the log's own time is read.
    if (!table.header().isEmpty() || settings.end != null || !namesOwnTime(log, table)) {
      return List.of(table, log);
    }
    Overlay numbered = new Overlay(log, table, false);
    return !signs.hasLevels() && hasValueAfterClock(log, table)
        ? List.of(table, numbered)
        : List.of(numbered, table);
  }

  private @Nullable MetricDialect metrics() {
    if ((head.contains("{") || head.contains("# ")) && OpenMetrics.fits(head, sample)) {
      return new OpenMetrics(source);
    } else if (new Influx().fits(sample, true)) {
      return new Influx();
    }
    return hints.fields().size() == settings.filters.size()
            && !hints.hasColumnNumbers()
            && new Graphite().fits(sample)
        ? new Graphite()
        : null;
  }

  /** Whether no column is named for the time, or the one in which a log's own time starts. */
  private boolean namesOwnTime(ApplicationLog log, TableDialect table) {
    if (settings.time == null || !settings.time.matches("\\d{1,4}(\\+.*)?")) {
      return true;
    }
    int column = Integer.parseInt(settings.time.split("\\+", -1)[0]) - 1;
    if (column < 0 || column >= table.fields().size()) {
      return false;
    }
    RecordReader both =
        new Overlay(log, table, false).reader(List.of(log.time(), table.fields().get(column)));
    return Records.mostlyReads(
        sample,
        both,
        2,
        (bytes, row, position) -> row.has(1) && Math.abs(row.from(0) - row.from(1)) <= 1);
  }

  /** Whether a value's column follows the time of day, where a log would take -1200 for a zone. */
  private boolean hasValueAfterClock(ApplicationLog log, TableDialect table) {
    for (Field column : table.fields()) {
      if (table.delimiter() == ' ' && settings.values.contains(column.name())) {
        RecordReader both = new Overlay(log, table, false).reader(List.of(log.time(), column));
        if (Records.mostlyReads(
            sample,
            both,
            2,
            (bytes, row, position) ->
                row.has(1)
                    && row.from(1) > row.from(0)
                    && ENDS_IN_CLOCK
                        .matcher(Texts.decode(bytes, row.from(0), row.from(1)))
                        .matches())) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the first line has a pair, and so is no header. */
  private boolean startsWithPair() {
    String text = head.stripLeading();
    int equals = text.indexOf('=');
    int lineEnd = text.indexOf('\n');
    return !text.startsWith("sep=") && !text.startsWith("\"") && (lineEnd < 0 || equals < lineEnd);
  }
}
