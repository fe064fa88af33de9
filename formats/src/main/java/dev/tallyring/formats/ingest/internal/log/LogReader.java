package dev.tallyring.formats.ingest.internal.log;

import dev.tallyring.formats.ingest.internal.pairs.KeyValueReader;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.time.CommonSpelling;
import dev.tallyring.formats.ingest.internal.time.Spelling;
import dev.tallyring.formats.ingest.internal.time.Stamp;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries of an application log or of syslog (RFC 3164 and RFC 5424). The time may be in
 * brackets, and may follow a level or a priority. Other lines belong to the entry before them.
 */
final class LogReader implements RecordReader {
  /** What an entry starts with, besides a date with a time of day. */
  enum Entries {
    DATED,
    CLOCK,
    EPOCH,
    DATE
  }

  /**
   * How entries start.
   *
   * @param prefixWords how many words come before the time, such as a container's name
   */
  record Start(Entries entries, int prefixWords) {}

  private static final byte ESCAPE = 0x1B;
  private static final long ESCAPES = Ascii.repeat(ESCAPE);
  private static final long EQUALS = Ascii.repeat('=');

  private final Spelling spelling;
  private final Entries entries;
  private final int prefixWords;
  private final int[] slots;
  private final @Nullable KeyValueReader pairs;
  private final Stamp stamp = new Stamp();
  private boolean yearless;

  LogReader(TimeFormat format, Start start, int[] slots, @Nullable KeyValueReader pairs) {
    this.spelling = format.spellings().get();
    this.entries = start.entries();
    this.prefixWords = start.prefixWords();
    this.slots = slots;
    this.pairs = pairs;
  }

  @Override
  public int read(byte[] bytes, int from, int limit, ParsedRow row) {
    int end = Ascii.findInLine(bytes, from, ESCAPES);
    if (bytes[end] == '\n') {
      readLine(bytes, from, end, row);
      return end + 1;
    }
    end = Ascii.lineEnd(bytes, end);
    int copy = row.scratch();
    copyWithoutColours(bytes, from, end, row);
    readLine(bytes, copy, row.scratch() - 1, row);
    return end + 1;
  }

  /** Whether the last entry's time left out its year. */
  boolean wasYearless() {
    return yearless;
  }

  /** A log that was meant for a terminal has codes such as ESC[32m around its times and levels. */
  private static void copyWithoutColours(byte[] bytes, int from, int end, ParsedRow row) {
    for (int at = from; at <= end; at++) {
      int code = bytes[at] == ESCAPE && bytes[at + 1] == '[' ? at + 2 : at;
      while (code > at && (Ascii.isDigit(bytes[code]) || bytes[code] == ';')) {
        code++;
      }
      if (code > at && Ascii.isLetter(bytes[code])) {
        at = code;
      } else {
        row.put(bytes, bytes[at]);
      }
    }
  }

  private void readLine(byte[] bytes, int from, int end, ParsedRow row) {
    int at = readPriority(bytes, from, end, row);
    for (int word = 0; word < prefixWords; word++) {
      at = Ascii.skipBlanks(bytes, Ascii.skipWord(bytes, at, end), end);
    }
    int afterTime = readTime(bytes, at, end, row);
    if (afterTime < 0) {
      afterTime = readLevelAndTime(bytes, at, end, row);
    }
    if (afterTime < 0) {
      afterTime = readGlog(bytes, at, end, row);
    }
    if (afterTime < 0) {
      row.passOver(
          Ascii.skipBlanks(bytes, from, end) == end
              ? ParsedRow.Type.NOTHING
              : ParsedRow.Type.CONTINUATION);
      return;
    }
    if ((slots[ApplicationLog.HOST] & slots[ApplicationLog.PROGRAM]) >= 0) {
      readOrigin(bytes, afterTime, end, row);
    }
    int level = slots[ApplicationLog.LEVEL];
    if (level >= 0 && !row.has(level)) {
      LogLevels.find(bytes, afterTime, end, row, level);
    }
    if (level >= 0 && !row.has(level) && prefixWords > 0) {
      LogLevels.find(bytes, from, at, row, level);
    }
    if (pairs != null && Ascii.find(bytes, afterTime, end, EQUALS) < end) {
      pairs.readPairs(bytes, afterTime, end, row);
    }
  }

  @Override
  public int readRun(byte[] bytes, int from, int to, int limit, RowRun rows) {
    return rows.fill(this, bytes, from, to, limit);
  }

  /** Reads {@code <34>}, and the version that RFC 5424 puts after it. */
  private int readPriority(byte[] bytes, int from, int end, ParsedRow row) {
    int close = bytes[from] == '<' ? Ascii.skipDigits(bytes, from + 1, end) : from;
    if (close <= from + 1 || close > from + 4 || bytes[close] != '>') {
      return from;
    }
    int severity = (int) Ascii.digits(bytes, from + 1, close) % 8;
    row.set(bytes, slots[ApplicationLog.LEVEL], LogLevels.SEVERITIES.get(severity));
    return Ascii.startsWith(bytes, close, end, ">1 ") ? close + 3 : close + 1;
  }

  /** Returns the position after the time, or -1. */
  private int readTime(byte[] bytes, int from, int end, ParsedRow row) {
    // Network devices put a star before the time while their clock is not synchronized.
    int start = bytes[from] == '[' || bytes[from] == '*' ? from + 1 : from;
    int to = entries == Entries.EPOCH ? epochEnd(bytes, start, end) : -1;
    yearless = false;
    if (to < 0) {
      to = spelling.scan(bytes, start, end, stamp);
      boolean dated = stamp.date() != Stamp.Date.ABSENT;
      boolean starts =
          dated ? stamp.hasClock() || entries == Entries.DATE : entries == Entries.CLOCK;
      if (to < 0 || !starts) {
        return readMonthAndDay(bytes, from, end, row);
      }
      yearless = stamp.date() == Stamp.Date.YEARLESS;
    }
    row.set(slots[ApplicationLog.TIME], start, to);
    return to;
  }

  /**
   * Reads {@code [03.01 12:00:00}, {@code [03-01|12:00:00} and {@code 03/01-12:00:00}, which could
   * be two columns anywhere but here.
   */
  private int readMonthAndDay(byte[] bytes, int from, int end, ParsedRow row) {
    int at = bytes[from] == '[' ? from + 1 : from;
    if (end - at < "03.01 12:00:00".length()
        || Ascii.digits(bytes, at, at + 2) < 0
        || Ascii.digits(bytes, at + 3, at + 5) < 0
        || bytes[at + 11] != ':') {
      return -1;
    }
    boolean marked =
        at > from
            ? (bytes[at + 2] == '.' && bytes[at + 5] == ' ')
                || (bytes[at + 2] == '-' && bytes[at + 5] == '|')
            : bytes[at + 2] == '/' && bytes[at + 5] == '-';
    int to =
        marked && spelling instanceof CommonSpelling
            ? spelling.scan(bytes, at + 6, end, stamp)
            : -1;
    if (to < 0 || stamp.date() != Stamp.Date.ABSENT) {
      return -1;
    }
    int start = row.scratch();
    for (int i = at; i < to; i++) {
      row.put(bytes, i == at + 2 ? (byte) '-' : i == at + 5 ? (byte) ' ' : bytes[i]);
    }
    row.set(slots[ApplicationLog.TIME], start, row.scratch());
    yearless = true;
    return to;
  }

  private static int epochEnd(byte[] bytes, int from, int end) {
    int at = Ascii.skipDigits(bytes, from, end);
    if (at - from < 10 || at - from > 19 || (at - from) % 3 != 1) {
      return -1;
    }
    at = bytes[at] == '.' ? Ascii.skipDigits(bytes, at + 1, end) : at;
    return Ascii.isLetter(bytes[at]) ? -1 : at;
  }

  /**
   * Reads {@code INFO 2024-...}, {@code [INFO] [main] 2024-...} and Ruby's {@code I, [2024-...}.
   */
  private int readLevelAndTime(byte[] bytes, int from, int end, ParsedRow row) {
    int start = bytes[from] == '[' ? from + 1 : from;
    int at = start;
    while (Ascii.isLetter(bytes[at])) {
      at++;
    }
    int wordEnd = at;
    boolean initial = at == start + 1 && bytes[at] == ',';
    if (!initial && !LogLevels.isLevel(bytes, start, at)) {
      return -1;
    }
    at = skipPunctuation(bytes, at);
    int afterTime = readTime(bytes, at, end, row);
    if (afterTime < 0 && bytes[at] == '[') {
      at = skipPunctuation(bytes, Ascii.findInLine(bytes, at, Ascii.repeat(']')));
      afterTime = readTime(bytes, at, end, row);
    } else if (afterTime < 0 && bytes[wordEnd] == ':' && at == wordEnd + 1) {
      // Python's logging puts the logger's name between colons.
      at = skipPunctuation(bytes, Ascii.findInLine(bytes, at, Ascii.repeat(':')));
      afterTime = readTime(bytes, at, end, row);
    }
    if (afterTime >= 0 && !initial) {
      row.set(slots[ApplicationLog.LEVEL], start, wordEnd);
    }
    return afterTime;
  }

  private static int skipPunctuation(byte[] bytes, int from) {
    int at = from;
    while ("] \t:,|-".indexOf(bytes[at]) >= 0) {
      at++;
    }
    return at;
  }

  /** Reads {@code I0301 12:00:00.123456}, as glog and Kubernetes write level, day and time. */
  private int readGlog(byte[] bytes, int from, int end, ParsedRow row) {
    int level = "IWEF".indexOf(bytes[from]);
    if (level < 0 || Ascii.skipDigits(bytes, from + 1, end) != from + 5 || bytes[from + 5] != ' ') {
      return -1;
    }
    int to = spelling.scan(bytes, from + 6, end, stamp);
    if (to < 0 || !stamp.hasClock()) {
      return -1;
    }
    int start = row.scratch();
    for (int at = from + 1; at < to; at++) {
      if (at == from + 3) {
        row.put(bytes, '-');
      }
      row.put(bytes, bytes[at]);
    }
    row.set(slots[ApplicationLog.TIME], start, row.scratch());
    row.set(bytes, slots[ApplicationLog.LEVEL], LogLevels.GLOG.get(level));
    return to;
  }

  private void readOrigin(byte[] bytes, int from, int end, ParsedRow row) {
    int host = Ascii.skipBlanks(bytes, from, end);
    int hostEnd = Ascii.skipWord(bytes, host, end);
    int program = Ascii.skipBlanks(bytes, hostEnd, end);
    int programEnd = program;
    while (bytes[programEnd] != '['
        && bytes[programEnd] != ':'
        && (bytes[programEnd] & 0xFF) > ' ') {
      programEnd++;
    }
    // RFC 5424 writes a dash for what it does not know.
    row.set(slots[ApplicationLog.HOST], host, bytes[host] == '-' ? host : hostEnd);
    row.set(slots[ApplicationLog.PROGRAM], program, bytes[program] == '-' ? program : programEnd);
  }
}
