package dev.tallyring.formats.ingest.internal.metrics;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.record.MetricDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.Numeral;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.time.Stamp;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import java.util.Map;
import java.util.TreeMap;

/** Graphite's plaintext: {@code path;tag=value value time}. A time of -1 or N means now. */
public final class Graphite implements MetricDialect, RecordReader {
  public boolean fits(Chunk sample) {
    Numeral numeral = new Numeral();
    Stamp stamp = new Stamp();
    return Records.mostlyReads(
        sample,
        this,
        SAMPLES,
        (bytes, row, position) ->
            isPath(row.text(bytes, SERIES))
                && (numeral.isNumber(bytes, row.from(SAMPLES + 1), row.to(SAMPLES + 1))
                    || Numeral.isMissing(bytes, row.from(SAMPLES + 1), row.to(SAMPLES + 1)))
                && (!row.has(TIME)
                    || TimeFormat.COMMON.look(bytes, row.from(TIME), row.to(TIME), stamp)
                        == TimeFormat.Look.EPOCH));
  }

  /** A path may start with an address, but is neither that alone, nor a number or a time. */
  private static boolean isPath(String text) {
    return text.matches(
        "[^\\d=,;][^=,;]*+(;.*)?|\\d[\\w-]*+(\\.[\\w-]++)*?\\.[\\d_-]*+[a-zA-Z][^=,;]++(;.*)?|\\d[\\w-]*?[a-zA-Z]{2}[\\w-]*+[.;][^,]++");
  }

  @Override
  public String describe() {
    return "Graphite plaintext";
  }

  @Override
  public RecordReader reader() {
    return this;
  }

  @Override
  public int read(byte[] bytes, int from, int limit, ParsedRow row) {
    int end = Ascii.lineEnd(bytes, from);
    int path = Ascii.skipBlanks(bytes, from, end);
    if (path == end || bytes[path] == '#') {
      return row.nothing(end + 1);
    }
    int pathEnd = Ascii.skipWord(bytes, path, end);
    int value = Ascii.skipBlanks(bytes, pathEnd, end);
    int valueEnd = Ascii.skipWord(bytes, value, end);
    int time = Ascii.skipBlanks(bytes, valueEnd, end);
    int timeEnd = Ascii.skipWord(bytes, time, end);
    if (time == end || Ascii.skipBlanks(bytes, timeEnd, end) < end) {
      return row.fail(
          Texts.quote(bytes, from, end) + " is not a path, a value and a time.", end + 1);
    }
    if (!Ascii.spells(bytes, time, timeEnd, "-1") && !Ascii.spells(bytes, time, timeEnd, "n")) {
      row.set(TIME, time, timeEnd);
    }
    row.set(SERIES, path, pathEnd);
    row.add(pathEnd, pathEnd);
    row.add(value, valueEnd);
    return end + 1;
  }

  @Override
  public Name name(String series, String field) {
    String[] parts = series.split(";", -1);
    Map<String, String> labels = new TreeMap<>();
    for (int i = 1; i < parts.length; i++) {
      int equals = parts[i].indexOf('=');
      if (equals <= 0) {
        throw new BadLine("The tag " + Texts.quote(parts[i]) + " is not name=value.");
      }
      labels.put(parts[i].substring(0, equals), parts[i].substring(equals + 1));
    }
    return new Name(parts[0], labels, false);
  }
}
