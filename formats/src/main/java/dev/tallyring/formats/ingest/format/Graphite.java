package dev.tallyring.formats.ingest.format;

import dev.tallyring.formats.ingest.input.Chunk;
import dev.tallyring.formats.ingest.text.BadLine;
import dev.tallyring.formats.ingest.text.Bytes;
import dev.tallyring.formats.ingest.text.Numeral;
import dev.tallyring.formats.ingest.text.Text;
import dev.tallyring.formats.ingest.time.Stamp;
import dev.tallyring.formats.ingest.time.TimeFormat;
import java.util.Map;
import java.util.TreeMap;

/** Graphite's plaintext: {@code path;tag=value value time}. A time of -1 or N means now. */
final class Graphite implements MetricDialect, RecordReader {
  boolean fits(Chunk sample) {
    Numeral numeral = new Numeral();
    Stamp stamp = new Stamp();
    return Records.mostlyReads(
        sample,
        this,
        SAMPLES,
        (bytes, row, position) ->
            !Bytes.isDigit(bytes[row.from(SERIES)])
                && row.text(bytes, SERIES).matches("[^=,;]+(;.*)?")
                && (numeral.isNumber(bytes, row.from(SAMPLES + 1), row.to(SAMPLES + 1))
                    || Numeral.isMissing(bytes, row.from(SAMPLES + 1), row.to(SAMPLES + 1)))
                && (!row.has(TIME)
                    || TimeFormat.COMMON.look(bytes, row.from(TIME), row.to(TIME), stamp)
                        == TimeFormat.Look.EPOCH));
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
  public int read(byte[] bytes, int from, int limit, Row row) {
    int end = Bytes.lineEnd(bytes, from);
    int path = Bytes.skipBlanks(bytes, from, end);
    if (path == end || bytes[path] == '#') {
      return row.nothing(end + 1);
    }
    int pathEnd = Bytes.skipWord(bytes, path, end);
    int value = Bytes.skipBlanks(bytes, pathEnd, end);
    int valueEnd = Bytes.skipWord(bytes, value, end);
    int time = Bytes.skipBlanks(bytes, valueEnd, end);
    int timeEnd = Bytes.skipWord(bytes, time, end);
    if (time == end || Bytes.skipBlanks(bytes, timeEnd, end) < end) {
      return row.fail(
          Text.quote(bytes, from, end) + " is not a path, a value and a time.", end + 1);
    }
    if (!Bytes.spells(bytes, time, timeEnd, "-1") && !Bytes.spells(bytes, time, timeEnd, "n")) {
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
        throw new BadLine("The tag " + Text.quote(parts[i]) + " is not name=value.");
      }
      labels.put(parts[i].substring(0, equals), parts[i].substring(equals + 1));
    }
    return new Name(parts[0], labels, false);
  }
}
