package dev.tallyring.formats.ingest.internal.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tallyring.formats.ingest.InputFormat;
import dev.tallyring.formats.ingest.internal.access.AccessLog;
import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Chunker;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.json.JsonDialect;
import dev.tallyring.formats.ingest.internal.log.ApplicationLog;
import dev.tallyring.formats.ingest.internal.log.LogCensus;
import dev.tallyring.formats.ingest.internal.metrics.Graphite;
import dev.tallyring.formats.ingest.internal.metrics.Influx;
import dev.tallyring.formats.ingest.internal.metrics.OpenMetrics;
import dev.tallyring.formats.ingest.internal.pairs.KeyValueDialect;
import dev.tallyring.formats.ingest.internal.record.Dialect;
import dev.tallyring.formats.ingest.internal.record.Hints;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.table.TableDialect;
import dev.tallyring.formats.ingest.internal.table.TableSniffer;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells from the start of a text which dialects it may be in. */
public final class Detector {
  private static final String EXPORT_START = "{\"tallyring\":";

  private final Source source;
  private final Hints hints;
  private final Chunk sample;

  /** One character for each byte, so that its indexes are offsets. */
  private final String head;

  /** A detector for one source. */
  public Detector(Source source, Hints hints) {
    this.source = source;
    this.hints = hints;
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
  public List<Dialect> candidates(@Nullable InputFormat format) {
    boolean json =
        format == InputFormat.JSON || (format == null && JsonDialect.startsLikeJson(head));
    if (json) {
      return JsonDialect.of(source, head);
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
          case LOGFMT -> KeyValueDialect.of(sample);
          case ACCESS -> new AccessLog(sample);
          case LOG ->
              new ApplicationLog(sample, hints.timeFormat(), KeyValueDialect.separatorIn(sample));
          case GRAPHITE -> new Graphite();
          case INFLUX -> new Influx();
          case OPENMETRICS -> new OpenMetrics(source);
          case JSON -> throw new AssertionError();
        });
  }

  private Dialect table(@Nullable String delimiters) {
    return TableSniffer.best(source, head, hints, delimiters).dialect();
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
    if ((head.contains("{") || head.contains("# ")) && OpenMetrics.fits(head, sample)) {
      return List.of(new OpenMetrics(source));
    }
    if (new Influx().fits(sample, true)) {
      return List.of(new Influx());
    }
    if (hints.fields().isEmpty() && new Graphite().fits(sample)) {
      return List.of(new Graphite());
    }
    KeyValueDialect pairs = KeyValueDialect.of(sample);
    boolean hasPairs = pairs.fits(sample);
    ApplicationLog log = new ApplicationLog(sample, hints.timeFormat(), pairs.separator());
    LogCensus signs = log.census();
    if (hasPairs && (!signs.hasMessages() || signs.isPrefixed()) && startsWithPair()) {
      if (new Influx().fits(sample, false)) {
        return List.of(pairs, new Influx());
      }
      return signs.hasMessages() ? List.of(pairs, log) : List.of(pairs);
    }
    TableSniffer sniffer = TableSniffer.best(source, head, hints, null);
    TableDialect table = sniffer.dialect();
    if (!signs.startsWithEntry() && !signs.hasLevels()) {
      TableSniffer delimited =
          table.delimiter() == ' ' ? TableSniffer.best(source, head, hints, "\t;|,") : sniffer;
      if (delimited.isTableWithoutTimes()) {
        return List.of(delimited.dialect());
      }
    }
    boolean headed = !table.header().isEmpty() && !signs.startsWithEntry();
    if (sniffer.isConvincing() && headed && !(signs.hasCommaInTimes() && signs.hasLevels())) {
      return List.of(table);
    }
    if (!signs.hasMessages() && !signs.hasLevels()) {
      return hasPairs && !sniffer.isConvincing() ? List.of(pairs, table) : List.of(table);
    }
    boolean columns =
        hints.hasColumnNumbers()
            || (!signs.hasLevels()
                && !signs.hasCommaInTimes()
                && (sniffer.isConvincing() || sniffer.isAllNumbers()));
    return columns ? List.of(table, log) : List.of(log, table);
  }

  /** Whether the first line has a pair, and so is no header. */
  private boolean startsWithPair() {
    String text = head.stripLeading();
    int equals = text.indexOf('=');
    int lineEnd = text.indexOf('\n');
    return !text.startsWith("sep=") && !text.startsWith("\"") && (lineEnd < 0 || equals < lineEnd);
  }
}
