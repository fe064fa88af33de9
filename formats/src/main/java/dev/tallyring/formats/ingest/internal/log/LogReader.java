package dev.tallyring.formats.ingest.internal.log;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.pairs.KeyValueReader;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries of an application log or of syslog (RFC 3164 and RFC 5424), a line at a time.
 * Lines that {@link EntryStart start no entry} belong to the one before them.
 */
final class LogReader implements RecordReader {
  private static final byte ESCAPE = 0x1B;
  private static final long ESCAPES = Ascii.repeat(ESCAPE);
  private static final long EQUALS = Ascii.repeat('=');

  private final EntryStart start;
  private final int[] slots;
  private final @Nullable KeyValueReader pairs;
  private final boolean needsTimes;

  /** The line that {@link #start} has last looked ahead at, or -1, and what that was. */
  private int peeked = -1;

  private ParsedRow.Type peekedType = ParsedRow.Type.DATA;

  /** Without {@code needsTimes} each line is an entry, as it is inside a wrapper that has them. */
  LogReader(EntryStart start, int[] slots, @Nullable KeyValueReader pairs, boolean needsTimes) {
    this.start = start;
    this.slots = slots;
    this.pairs = pairs;
    this.needsTimes = needsTimes;
  }

  @Override
  public void begin(Chunk chunk) {
    peeked = -1;
  }

  @Override
  public ParsedRow.Type peek(byte[] bytes, int at) {
    int end = Ascii.findInLine(bytes, at, ESCAPES);
    if (bytes[end] != '\n') {
      peeked = -1;
      end = Ascii.lineEnd(bytes, end);
      byte[] copy = Ascii.padded(bytes, at, end);
      return start.find(copy, 0, removeColours(copy, 0, end - at, 0));
    } else if (peeked != at) {
      peeked = at;
      peekedType = start.find(bytes, at, end);
    }
    return peekedType;
  }

  @Override
  public int read(byte[] bytes, int from, int limit, ParsedRow row) {
    int end = Ascii.findInLine(bytes, from, ESCAPES);
    if (bytes[end] == '\n') {
      readLine(bytes, from, end, row);
    } else {
      end = Ascii.lineEnd(bytes, end);
      int copy = row.scratch();
      int copyEnd = removeColours(bytes, from, end, copy);
      row.reserve(copyEnd + 1 - copy);
      readLine(bytes, copy, copyEnd, row);
    }
    int level = slots[ApplicationLog.LEVEL];
    if (level >= 0 && row.isData() && !row.has(level) && end + 1 < limit) {
      readLevelOfSecondLine(bytes, end + 1, row, level);
    }
    return end + 1;
  }

  @Override
  public int readRun(byte[] bytes, int from, int to, int limit, RowRun rows) {
    return rows.fill(this, bytes, from, to, limit);
  }

  /**
   * A log that was meant for a terminal has codes such as ESC[32m around its times and levels.
   * Copies a line and its line feed without them, and returns where the copy ends.
   */
  private static int removeColours(byte[] bytes, int from, int end, int copy) {
    int to = copy;
    for (int at = from; at <= end; at++) {
      int code = bytes[at] == ESCAPE && bytes[at + 1] == '[' ? at + 2 : at;
      while (code > at && (Ascii.isDigit(bytes[code]) || bytes[code] == ';')) {
        code++;
      }
      if (code > at && Ascii.isLetter(bytes[code])) {
        at = code;
      } else {
        bytes[to++] = bytes[at];
      }
    }
    return to - 1;
  }

  private void readLine(byte[] bytes, int from, int end, ParsedRow row) {
    ParsedRow.Type type = peeked == from ? peekedType : start.find(bytes, from, end);
    peeked = -1;
    boolean timed = type == ParsedRow.Type.DATA;
    if (!timed && needsTimes) {
      row.passOver(type);
      return;
    }
    int message = timed ? start.timeTo : from;
    if (timed) {
      readTime(bytes, row);
    }
    if (timed && (slots[ApplicationLog.HOST] & slots[ApplicationLog.PROGRAM]) >= 0) {
      readOrigin(bytes, message, end, row);
    }
    int level = slots[ApplicationLog.LEVEL];
    if (level >= 0 && timed) {
      readLevelBeforeTime(bytes, from, row, level);
    }
    if (level >= 0 && !row.has(level)) {
      LogLevels.find(bytes, message, end, row, level);
    }
    if (pairs != null && !isFull(row) && Ascii.find(bytes, from, end, EQUALS) < end) {
      pairs.readPairs(bytes, message, end, row);
      if (timed && Ascii.find(bytes, from, start.timeFrom, EQUALS) < start.timeFrom) {
        pairs.readPairs(bytes, from, end, row);
      }
    }
  }

  /** Pairs fill only empty slots. A row without any is read to list the keys. */
  private static boolean isFull(ParsedRow row) {
    int slot = 0;
    while (slot < row.slots() && row.has(slot)) {
      slot++;
    }
    return slot > 0 && slot == row.slots();
  }

  /** A time that lacks its marks is written out with them. */
  private void readTime(byte[] bytes, ParsedRow row) {
    int from = start.timeFrom;
    if (start.form == EntryStart.Form.PLAIN) {
      row.set(slots[ApplicationLog.TIME], from, start.timeTo);
      return;
    }
    int day = start.form == EntryStart.Form.GLOG ? from + 2 : from + 3;
    int copy = row.scratch();
    for (int at = from; at < start.timeTo; at++) {
      if (at == day) {
        row.put(bytes, '-');
      }
      if (at < from + 2 || at >= day) {
        row.put(bytes, at == day + 2 ? (byte) ' ' : bytes[at]);
      }
    }
    row.set(slots[ApplicationLog.TIME], copy, row.scratch());
  }

  private void readLevelBeforeTime(byte[] bytes, int from, ParsedRow row, int slot) {
    if (start.form == EntryStart.Form.GLOG) {
      row.set(bytes, slot, LogLevels.GLOG.get("IWEF".indexOf(bytes[start.timeFrom - 1])));
    } else if (start.levelFrom >= 0) {
      row.set(slot, start.levelFrom, start.levelTo);
    } else if (start.severity >= 0) {
      row.set(bytes, slot, LogLevels.SEVERITIES.get(start.severity));
    } else {
      // A thread's name may be long, so the search starts shortly before the time as well.
      LogLevels.find(bytes, from, start.timeFrom, row, slot);
      if (!row.has(slot) && start.timeFrom - from > 100) {
        LogLevels.find(
            bytes,
            Ascii.skipWord(bytes, start.timeFrom - 40, start.timeFrom),
            start.timeFrom,
            row,
            slot);
      }
    }
  }

  /** Java's own logging writes {@code SEVERE: message} below the line with the time. */
  private void readLevelOfSecondLine(byte[] bytes, int from, ParsedRow row, int slot) {
    int word = bytes[from] == '[' ? from + 1 : from;
    int to = word;
    while (Ascii.isLetter(bytes[to]) || bytes[to] < 0) {
      to++;
    }
    boolean marked =
        bytes[to] == ':' || bytes[to] == ']' || (bytes[to] == ' ' && bytes[word + 1] <= 'Z');
    if (marked && LogLevels.isLevel(bytes, word, to) && peek(bytes, from) != ParsedRow.Type.DATA) {
      row.set(slot, word, to);
    }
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
