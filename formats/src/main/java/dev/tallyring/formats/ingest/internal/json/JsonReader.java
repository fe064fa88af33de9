package dev.tallyring.formats.ingest.internal.json;

import dev.tallyring.formats.ingest.internal.record.Escapes;
import dev.tallyring.formats.ingest.internal.record.Keys;
import dev.tallyring.formats.ingest.internal.record.Layout;
import dev.tallyring.formats.ingest.internal.record.Layout.Varying;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.Arrays;

/**
 * Reads JSON objects (RFC 8259, and NaN as Python writes it). A value's key is its dotted path.
 * Items of an array within count from 0; a record that is itself an array has columns from 1.
 *
 * <p>The parsing methods return the position after what they read, or -1 with a {@link #problem}.
 */
final class JsonReader implements RecordReader {
  static final int MAX_DEPTH = 64;

  private static final long BACKSLASHES = Ascii.repeat('\\');
  private static final Varying SCALAR = Varying.until(' ' + 1, ',', '}', ']').asJsonScalar();

  private final Keys keys;
  private final boolean lines;
  private final Layout layout = new Layout();
  private final ParsedRow key = new ParsedRow(1);
  private byte[] path = new byte[256];
  private byte[] bytes = new byte[0];
  private int limit;
  private int values;
  private String problem = "";

  /**
   * A reader for one thread.
   *
   * @param lines whether each record has a line of its own, or any space and commas come between
   */
  JsonReader(Keys keys, boolean lines) {
    this.keys = keys;
    this.lines = lines;
  }

  @Override
  public int read(byte[] bytes, int at, int limit, ParsedRow row) {
    if (!lines && bytes[at] != '{' && bytes[at] != '[') {
      return between(bytes, at, limit, row);
    }
    int next = layout.read(bytes, at, limit, row);
    if (next >= 0) {
      row.lines(lines ? 1 : 0);
      return next;
    }
    this.bytes = bytes;
    this.limit = limit;
    values = 0;
    return lines ? parseLine(at, row) : parseItem(at, row);
  }

  @Override
  public boolean runsStopAtZeros() {
    return true;
  }

  @Override
  public int readRun(byte[] bytes, int from, int to, int limit, RowRun rows) {
    return layout.readRun(bytes, from, lines ? to : from, limit, rows);
  }

  private int parseLine(int from, ParsedRow row) {
    int end = Ascii.lineEnd(bytes, from);
    int at = space(from);
    if (at == end) {
      return row.nothing(end + 1);
    }
    at = bytes[at] == '{' || bytes[at] == '[' ? container(at, 0, 1, row) : expected("{", at);
    if (at >= 0) {
      at = space(at);
      at = bytes[at] == ',' ? space(at + 1) : at;
      at = at == end ? end : expected("the end of the line", at);
    }
    if (at < 0) {
      return row.fail(problem, end + 1);
    }
    layout.end(bytes, end + 1);
    return end + 1;
  }

  private int parseItem(int from, ParsedRow row) {
    int end = container(from, 0, 1, row);
    if (end < 0) {
      int itemEnd = JsonFraming.itemEnd(bytes, from, limit);
      end = row.fail(problem, itemEnd < 0 ? limit : itemEnd);
    }
    row.lines(Ascii.countLines(bytes, from, end));
    if (row.isData() && row.lines() == 0) {
      layout.end(bytes, end);
    }
    return end;
  }

  /** Passes over what stands between items. All that follows the end of the array is such. */
  private static int between(byte[] bytes, int from, int limit, ParsedRow row) {
    int at = from;
    while (at < limit && (Ascii.isBlank(bytes[at]) || bytes[at] == '\n' || bytes[at] == ',')) {
      at++;
    }
    if (at > from) {
      row.nothing(at);
    } else if (bytes[at] == ']') {
      at = limit;
      if (JsonFraming.isOnlyClosing(bytes, from, limit)) {
        row.nothing(at);
      } else {
        row.fail("More follows the array of records. Split the file, or make it JSON Lines.", at);
      }
    } else {
      while (at < limit && "{[]".indexOf(bytes[at]) < 0) {
        at = bytes[at] == '"' ? Escapes.stringEnd(bytes, at, limit) : at + 1;
      }
      row.fail(Texts.quote(bytes, from, at) + " is not a JSON object.", at);
    }
    row.lines(Ascii.countLines(bytes, from, at));
    return at;
  }

  private int container(int open, int pathLength, int depth, ParsedRow row) {
    if (depth > MAX_DEPTH) {
      problem = "The JSON is nested more than " + MAX_DEPTH + " deep, which is the limit.";
      return -1;
    }
    boolean object = bytes[open] == '{';
    char close = object ? '}' : ']';
    int at = space(open + 1);
    if (bytes[at] == close) {
      return at + 1;
    }
    for (int index = depth == 1 ? 1 : 0; ; index++) {
      int length;
      if (object) {
        int keyEnd = bytes[at] == '"' ? string(at) : expected("a key in quotes", at);
        if (keyEnd < 0) {
          return -1;
        }
        length = appendKey(pathLength, at + 1, keyEnd - 1, row);
        at = space(keyEnd);
        if (bytes[at] != ':') {
          return expected("a colon", at);
        }
        at = space(at + 1);
      } else {
        length = appendIndex(pathLength, index);
      }
      at = value(at, length, depth, row);
      if (at < 0) {
        return -1;
      }
      at = space(at);
      if (bytes[at] != ',') {
        return bytes[at] == close ? at + 1 : expected("a comma or " + close, at);
      }
      at = space(at + 1);
    }
  }

  private int value(int from, int pathLength, int depth, ParsedRow row) {
    if (++values > MAX_FIELDS) {
      problem = TOO_MANY_FIELDS;
      return -1;
    }
    if (bytes[from] == '{' || bytes[from] == '[') {
      // Whoever wants this as a value must hear that it is none.
      int whole = keys.wantedSlot(path, 0, pathLength);
      int end = container(from, pathLength, depth + 1, row);
      if (whole >= 0 && end >= 0) {
        layout.abandon();
        row.set(whole, from, end);
      }
      return end;
    }
    int slot = keys.slot(path, 0, pathLength);
    if (bytes[from] == '"') {
      int end = string(from);
      if (end >= 0) {
        layout.run(bytes, from + 1, end - 1, Varying.QUOTED, slot);
        if (slot >= 0) {
          Escapes.set(bytes, from + 1, end - 1, row, slot);
        }
      }
      return end;
    }
    if (Ascii.startsWith(bytes, from, limit, "null")) {
      if (slot >= 0) {
        layout.abandon();
      }
      row.set(slot, from, from);
      return from + "null".length();
    }
    int end = SCALAR.end(bytes, from);
    if (end < 0) {
      return expected("a value", from);
    }
    layout.run(
        bytes,
        from,
        end,
        Ascii.skipDigits(bytes, from, end) == end ? Varying.DIGITS : SCALAR,
        slot);
    row.set(slot, from, end);
    return end;
  }

  private int string(int open) {
    for (int at = Varying.QUOTED.end(bytes, open + 1); ; at = Varying.QUOTED.end(bytes, at)) {
      if (bytes[at] == '"') {
        return at + 1;
      } else if (bytes[at] == '\n') {
        return expected("a closing quote", at);
      } else if (bytes[at] == '\\' && !Escapes.isEscape(bytes, at)) {
        return expected("an escape such as \\\\ or \\n", at);
      }
      at += bytes[at] == '\\' ? 2 : 1;
    }
  }

  private int appendKey(int pathLength, int from, int to, ParsedRow row) {
    if (Ascii.find(bytes, from, to, BACKSLASHES) == to) {
      int start = Ascii.skipBlanks(bytes, from, to);
      return append(pathLength, start, Ascii.trimEnd(bytes, start, to));
    }
    // Keys are unescaped where the row will put its next value.
    key.clear(row.scratch() - Ascii.PADDING);
    Escapes.set(bytes, from, to, key, 0);
    key.trim(bytes, 0);
    return append(pathLength, key.from(0), key.to(0));
  }

  private int append(int pathLength, int from, int to) {
    int at = appendDot(pathLength, to - from);
    System.arraycopy(bytes, from, path, at, to - from);
    return at + to - from;
  }

  private int appendIndex(int pathLength, int index) {
    int digits = index < 10 ? 1 : index < 100 ? 2 : index < 1000 ? 3 : index < 10_000 ? 4 : 5;
    int at = appendDot(pathLength, digits);
    for (int i = digits - 1, rest = index; i >= 0; i--, rest /= 10) {
      path[at + i] = (byte) ('0' + rest % 10);
    }
    return at + digits;
  }

  private int appendDot(int pathLength, int room) {
    if (path.length <= pathLength + room) {
      path = Arrays.copyOf(path, 2 * (pathLength + room));
    }
    path[pathLength] = '.';
    return pathLength == 0 ? 0 : pathLength + 1;
  }

  private int space(int from) {
    int at = from;
    while (at < limit && (Ascii.isBlank(bytes[at]) || (bytes[at] == '\n' && !lines))) {
      at++;
    }
    return at;
  }

  private int expected(String what, int at) {
    int end =
        Ascii.trimEnd(bytes, at, Ascii.find(bytes, at, Math.min(limit, at + 80), Ascii.NEWLINES));
    for (int i = at; i < end && !lines; i++) {
      // The quotation stays within the record.
      end = bytes[i] == '}' || bytes[i] == ']' ? i + 1 : end;
    }
    String found = at < end ? Texts.quote(bytes, at, end) : "the end of the line";
    problem = "This is not valid JSON: expected " + what + ", found " + found + ".";
    return -1;
  }
}
