package dev.tallyring.formats.ingest.internal.metrics;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.record.MetricDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Influx line protocol: {@code measurement,tag=value field=1i,other=2.5 time}. A field becomes the
 * metric {@code measurement.field}. Booleans are 1 and 0, and strings are left out.
 */
public final class Influx implements MetricDialect, RecordReader {
  public boolean fits(Chunk sample, boolean timed) {
    return Records.mostlyReads(
        sample,
        this,
        SAMPLES,
        (bytes, row, position) -> {
          String series = row.text(bytes, SERIES);
          boolean named =
              series.matches("(?s)[^=,]+(,.*)?") && !series.matches("[\\d\\p{Punct}TZ]+");
          return named && (row.has(TIME) || !timed);
        });
  }

  @Override
  public String describe() {
    return "Influx line protocol";
  }

  @Override
  public RecordReader reader() {
    return this;
  }

  @Override
  public int read(byte[] bytes, int from, int limit, ParsedRow row) {
    int firstEnd = Ascii.lineEnd(bytes, from);
    int end =
        Ascii.find(bytes, from, firstEnd, Ascii.QUOTES) < firstEnd
            ? recordEnd(bytes, from, limit)
            : firstEnd;
    if (end > firstEnd) {
      readRecord(bytes, from, end, row);
      if (row.isData()) {
        row.lines(1 + Ascii.countLines(bytes, from, end));
        return end + 1;
      }
      // It was a quote that is not closed, which must not take the next lines with it.
      row.clear(limit);
    }
    return readRecord(bytes, from, firstEnd, row);
  }

  /** A string may hold line feeds. */
  @Override
  public Framing framing() {
    return (bytes, to) -> {
      int last = Ascii.afterLastLine(bytes, 0, to);
      for (int at = 0, quote; (quote = Ascii.find(bytes, at, last, Ascii.QUOTES)) < last; ) {
        int start = Ascii.afterLastLine(bytes, at, quote);
        at = recordEnd(bytes, start, last) + 1;
        if (at == 0) {
          return start;
        }
      }
      return last;
    };
  }

  /**
   * The first line end outside the strings of a record's fields, or -1 if a string is still open.
   */
  private static int recordEnd(byte[] bytes, int from, int limit) {
    int lineEnd = Ascii.lineEnd(bytes, from);
    int start = Ascii.skipBlanks(bytes, from, lineEnd);
    int at = bytes[start] == '#' ? lineEnd : unescaped(bytes, start, lineEnd, ' ');
    for (; bytes[at] != '\n'; at++) {
      if (bytes[at] == '"' && bytes[at - 1] == '=') {
        for (at++; at < limit && bytes[at] != '"'; ) {
          at += bytes[at] == '\\' ? 2 : 1;
        }
        if (at >= limit) {
          return -1;
        }
      }
    }
    return at;
  }

  private static int readRecord(byte[] bytes, int from, int lineEnd, ParsedRow row) {
    int end = Ascii.trimEnd(bytes, from, lineEnd);
    int start = Ascii.skipBlanks(bytes, from, end);
    // The tool that exports a database starts with a statement that makes it.
    if (start == end
        || bytes[start] == '#'
        || Ascii.startsWith(bytes, start, end, "CREATE DATABASE ")) {
      return row.nothing(lineEnd + 1);
    }
    int at = unescaped(bytes, start, end, ' ');
    row.set(SERIES, start, at);
    at = Ascii.skipBlanks(bytes, at, end) - 1;
    int fields = 0;
    do {
      int key = at + 1;
      at = readField(bytes, key, end, row);
      if (at < 0) {
        return row.fail(
            "Expected field=value, found " + Texts.quote(bytes, key, end) + ".", lineEnd + 1);
      }
      if (++fields > MAX_FIELDS) {
        return row.fail(TOO_MANY_FIELDS, lineEnd + 1);
      }
    } while (bytes[at] == ',');
    int time = Ascii.skipBlanks(bytes, at, end);
    if (time < end) {
      if (time == at || Ascii.skipDigits(bytes, bytes[time] == '-' ? time + 1 : time, end) < end) {
        return row.fail(Texts.quote(bytes, time, end) + " is not a timestamp.", lineEnd + 1);
      }
      row.set(TIME, time, end);
    }
    return lineEnd + 1;
  }

  /** Returns the position after the field, or -1. */
  private static int readField(byte[] bytes, int key, int end, ParsedRow row) {
    int equals = unescaped(bytes, key, end, '=');
    if (equals <= key || bytes[equals] != '=') {
      return -1;
    }
    int value = equals + 1;
    int to = value;
    if (bytes[value] == '"') {
      for (to++; to < end && bytes[to] != '"'; ) {
        to += bytes[to] == '\\' ? 2 : 1;
      }
      row.countTextValue();
      return to < end ? to + 1 : -1;
    }
    while (to < end && bytes[to] != ',' && bytes[to] != ' ') {
      to++;
    }
    row.add(key, equals);
    boolean truth = Ascii.spells(bytes, value, to, "t") || Ascii.spells(bytes, value, to, "true");
    if (truth || Ascii.spells(bytes, value, to, "f") || Ascii.spells(bytes, value, to, "false")) {
      row.add(row.scratch(), row.scratch() + 1);
      row.put(bytes, truth ? '1' : '0');
      return to;
    }
    boolean integer = bytes[to - 1] == 'i' || bytes[to - 1] == 'u';
    row.add(value, integer ? to - 1 : to);
    boolean numeric = Ascii.isDigit(bytes[value]) || "+-.".indexOf(bytes[value]) >= 0;
    return numeric || Ascii.spells(bytes, value, to, "nan") ? to : -1;
  }

  /** The next {@code wanted} or space that has no backslash before it, or {@code end}. */
  private static int unescaped(byte[] bytes, int from, int end, char wanted) {
    int at = from;
    while (at < end && bytes[at] != wanted && bytes[at] != ' ') {
      at += bytes[at] == '\\' ? 2 : 1;
    }
    return Math.min(at, end);
  }

  @Override
  public Name name(String series, String field) {
    List<String> parts = split(series, ',');
    Map<String, String> labels = new TreeMap<>();
    for (String tag : parts.subList(1, parts.size())) {
      String key = split(tag, '=').get(0);
      if (key.isEmpty() || key.length() == tag.length()) {
        throw new BadLine("The tag " + Texts.quote(tag) + " is not key=value.");
      }
      if (labels.put(unescape(key), unescape(tag.substring(key.length() + 1))) != null) {
        throw new BadLine("The tag " + Texts.quote(key) + " is given twice.");
      }
    }
    if (parts.get(0).isEmpty()) {
      throw new BadLine("The line has no measurement.");
    }
    return new Name(unescape(parts.get(0)) + "." + unescape(field), labels, false);
  }

  private static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int at = 0; at < text.length(); at += text.charAt(at) == '\\' ? 2 : 1) {
      if (text.charAt(at) == separator) {
        parts.add(text.substring(start, at));
        start = at + 1;
      }
    }
    parts.add(text.substring(start));
    return parts;
  }

  /** A backslash before any other character is an ordinary one. */
  private static String unescape(String text) {
    return text.indexOf('\\') < 0 ? text : text.replaceAll("\\\\([ ,=\\\\])", "$1");
  }
}
