package dev.tallyring.formats.ingest.internal.table;

import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Splits rows of delimited text as RFC 4180 has it. Beyond that, spaces may surround a cell, a
 * quote inside a cell is an ordinary character, and a space as the delimiter stands for any run of
 * blanks. For one thread, but {@link #lastBoundary} is stateless.
 */
final class Cells implements Framing {
  private final byte delimiter;
  private final long delimiters;
  private int[] bounds = new int[64];
  private int count;
  private int lines;
  private @Nullable String fault;

  Cells(char delimiter) {
    this.delimiter = (byte) delimiter;
    this.delimiters = Ascii.repeat(delimiter);
  }

  /** How many cells the last row had. */
  int count() {
    return count;
  }

  /** How many lines it covered. */
  int lines() {
    return lines;
  }

  /** Why it is malformed, if it is. */
  @Nullable String fault() {
    return fault;
  }

  /** Splits a row, and returns where the next one starts. */
  int split(byte[] bytes, int from, int limit) {
    count = 0;
    lines = 1;
    fault = null;
    if (delimiter == ' ') {
      return splitAtBlanks(bytes, from);
    }
    for (int at = from; ; ) {
      while (bytes[at] == ' ') {
        at++;
      }
      int end =
          Ascii.findInLine(bytes, bytes[at] == '"' ? skipQuoted(bytes, at, limit) : at, delimiters);
      add(at, end);
      if (bytes[end] == '\n') {
        return end + 1;
      }
      at = end + 1;
    }
  }

  private int skipQuoted(byte[] bytes, int open, int limit) {
    int close = closingQuote(bytes, open, limit);
    if (close == limit) {
      fault = "A quote is not closed.";
      return Ascii.lineEnd(bytes, open);
    }
    int breaks = Ascii.countLines(bytes, open, close);
    lines += breaks;
    int after = close + 1;
    while (bytes[after] == ' ' || bytes[after] == '\r') {
      after++;
    }
    if (breaks > 0 && bytes[after] != delimiter && bytes[after] != '\n') {
      fault =
          "A quote is not closed until the middle of a field, "
              + Texts.count(breaks, "line")
              + " on.";
    }
    return close;
  }

  private int splitAtBlanks(byte[] bytes, int from) {
    int end = Ascii.lineEnd(bytes, from);
    boolean closable = true;
    for (int at = Ascii.skipBlanks(bytes, from, end); at < end; ) {
      int close = closable && bytes[at] == '"' ? closingQuote(bytes, at, end) : at;
      closable = close < end;
      int to = Ascii.skipWord(bytes, closable ? close : at, end);
      add(at, to);
      at = Ascii.skipBlanks(bytes, to, end);
    }
    return end + 1;
  }

  private void add(int from, int to) {
    if (2 * count == bounds.length) {
      if (count > RecordReader.MAX_FIELDS) {
        return;
      }
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    bounds[2 * count] = from;
    bounds[2 * count++ + 1] = to;
  }

  private static int closingQuote(byte[] bytes, int open, int limit) {
    int at = Ascii.find(bytes, open + 1, limit, Ascii.QUOTES);
    while (at + 1 < limit && bytes[at + 1] == '"') {
      at = Ascii.find(bytes, at + 2, limit, Ascii.QUOTES);
    }
    return at;
  }

  /** Fills a slot with a cell, without its quotes and the blanks around it. */
  void copy(byte[] bytes, int cell, ParsedRow row, int slot) {
    int to = Ascii.trimEnd(bytes, bounds[2 * cell], bounds[2 * cell + 1]);
    int from = Ascii.skipBlanks(bytes, bounds[2 * cell], to);
    if (bytes[from] != '"' || to - from < 2 || bytes[to - 1] != '"') {
      row.set(slot, from, to);
    } else if (Ascii.find(bytes, from + 1, to, Ascii.QUOTES) == to - 1 && lines == 1) {
      row.set(slot, from + 1, to - 1);
    } else {
      int start = row.scratch();
      for (int at = from + 1; at < to - 1; at++) {
        // A line break is the same text whichever way the file ends its lines.
        boolean pair =
            bytes[at] == '"' ? bytes[at + 1] == '"' : bytes[at] == '\r' && bytes[at + 1] == '\n';
        at += pair ? 1 : 0;
        row.put(bytes, bytes[at]);
      }
      row.set(slot, start, row.scratch());
    }
  }

  /** How many cells there are up to the last that is not empty. */
  int filled(byte[] bytes) {
    int filled = count;
    while (filled > 0 && isEmpty(bytes, bounds[2 * filled - 2], bounds[2 * filled - 1])) {
      filled--;
    }
    return filled;
  }

  private static boolean isEmpty(byte[] bytes, int from, int to) {
    int length = Ascii.trimEnd(bytes, from, to) - from;
    return length == 0 || (length == 2 && bytes[from] == '"' && bytes[from + 1] == '"');
  }

  /** Goes from quote to quote, so text without any costs one quick scan. */
  @Override
  public int lastBoundary(byte[] bytes, int to) {
    int boundary = 0;
    int plainFrom = 0;
    int at = 0;
    while (true) {
      int quote = delimiter == ' ' ? to : Ascii.findRare(bytes, at, to, Ascii.QUOTES);
      if (quote < to && !startsCell(bytes, quote)) {
        at = quote + 1;
        continue;
      }
      int afterLine = Ascii.afterLastLine(bytes, plainFrom, quote);
      boundary = afterLine > plainFrom ? afterLine : boundary;
      plainFrom = quote < to ? closingQuote(bytes, quote, to) + 1 : to;
      if (plainFrom >= to) {
        return boundary;
      }
      at = plainFrom;
    }
  }

  private boolean startsCell(byte[] bytes, int quote) {
    int at = quote - 1;
    while (at >= 0 && bytes[at] == ' ') {
      at--;
    }
    return at < 0 || bytes[at] == delimiter || bytes[at] == '\n';
  }
}
