package dev.tallyring.formats.ingest.internal.access;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.Keys;
import dev.tallyring.formats.ingest.internal.record.Layout;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lines of an {@link AccessLog}. It checks a line up to its size, and looks into the
 * other parts only if they are wanted.
 *
 * <p>A client chooses its user name, and may put brackets or a whole false time in it. It cannot
 * put a bare quote there, since servers escape those. So the request is found first, by its opening
 * quote, and the time is the last pair of brackets before that.
 */
final class AccessReader implements RecordReader {
  private static final long OPENING = Ascii.repeat('[');
  private static final long CLOSING = Ascii.repeat(']');
  private static final long EQUALS = Ascii.repeat('=');
  private static final long SPACES = Ascii.repeat(' ');
  private static final int FIRST_EXTRA = AccessLog.OWN_FIELDS.size();

  private final int[] slots;
  private final @Nullable Keys keys;
  private final RequestLine request;
  private final boolean wantsClient;
  private final boolean wantsRest;

  /** How many parts after the format's own must be looked at. */
  private final int extras;

  AccessReader(List<Field> wanted, @Nullable Keys keys) {
    int columns = FIRST_EXTRA;
    for (Field field : wanted) {
      columns = Math.max(columns, field.column() + 1);
    }
    this.keys = keys;
    slots = Field.slots(wanted, FIRST_EXTRA + AccessLog.MAX_EXTRAS);
    extras = keys == null ? columns - FIRST_EXTRA : AccessLog.MAX_EXTRAS;
    request =
        new RequestLine(
            slots[AccessLog.METHOD],
            slots[AccessLog.PATH],
            slots[AccessLog.PAGE],
            slots[AccessLog.PROTOCOL]);
    wantsClient = (slots[AccessLog.HOST] & slots[AccessLog.USER] & slots[AccessLog.VHOST]) >= 0;
    wantsRest = extras > 0 || (slots[AccessLog.REFERRER] & slots[AccessLog.AGENT]) >= 0;
  }

  @Override
  public int read(byte[] bytes, int at, int limit, ParsedRow row) {
    int quote = Ascii.findInLine(bytes, at, Ascii.QUOTES);
    int close = quote - 2;
    if (bytes[quote] != '"' || close < at || bytes[close] != ']') {
      quote = unusualRequest(bytes, at, quote);
      close = quote < 0 ? -1 : Ascii.findLast(bytes, at, quote, CLOSING);
    }
    int open = close < 0 ? -1 : Ascii.findLast(bytes, at, close, OPENING);
    if (open < 0 || (open > at && bytes[open - 1] != ' ')) {
      return malformed(bytes, at, "a [time] and a \"request\"", row);
    }
    // Old servers leave quotes in a request unescaped, so the status tells where it ends.
    int requestEnd = quote;
    int statusEnd;
    do {
      requestEnd = closingQuote(bytes, requestEnd);
      if (bytes[requestEnd] != '"') {
        return malformed(bytes, at, "a status after its request", row);
      }
      statusEnd = statusEnd(bytes, requestEnd + 1);
    } while (statusEnd < 0);
    int sizeEnd = Layout.Varying.DIGITS.end(bytes, statusEnd + 1);
    set(bytes, requestEnd + 2, statusEnd, row, slots[AccessLog.STATUS]);
    row.set(slots[AccessLog.BYTES], statusEnd + 1, sizeEnd < 0 ? statusEnd + 1 : sizeEnd);
    sizeEnd = sizeEnd < 0 ? endWithoutSize(bytes, statusEnd) : sizeEnd;
    if (sizeEnd < 0 || (bytes[sizeEnd] & 0xFF) > ' ') {
      return malformed(bytes, at, "a size after its status", row);
    }
    row.set(slots[AccessLog.TIME], open + 1, close);
    if (wantsClient) {
      readClient(bytes, at, open, row);
    }
    if (request.isWanted()) {
      request.read(bytes, quote + 1, requestEnd, row);
    }
    return Ascii.lineEnd(bytes, wantsRest ? readRest(bytes, sizeEnd, row) : sizeEnd) + 1;
  }

  @Override
  public int readRun(byte[] bytes, int from, int to, int limit, RowRun rows) {
    return rows.fill(this, bytes, from, to, limit);
  }

  /**
   * The opening quote of a request that is not the line's first quote or not right after the time,
   * or -1. One that stands apart from the time must name its protocol.
   */
  private static int unusualRequest(byte[] bytes, int start, int firstQuote) {
    int bracket = Ascii.findInLine(bytes, start, CLOSING);
    for (int at = firstQuote;
        bytes[at] == '"';
        at = Ascii.findInLine(bytes, at + 1, Ascii.QUOTES)) {
      if (at > bracket && bytes[at - 1] != '\\') {
        int end = closingQuote(bytes, at);
        boolean next =
            bytes[at - 1] == ']'
                || (at - 2 >= start && bytes[at - 2] == ']')
                || (at - 3 >= start && bytes[at - 3] == ']');
        boolean versioned =
            end - at > 10
                && (Ascii.startsWith(bytes, end - 9, end, " HTTP/")
                    || Ascii.startsWith(bytes, end - 7, end, " HTTP/"));
        if (next
            || versioned
            || (Ascii.startsWith(bytes, at, end + 2, "\"-\" ") && statusEnd(bytes, end + 1) > 0)) {
          return at;
        }
      }
    }
    return -1;
  }

  /** The end of a status between blanks, or -1. A proxy logs 0 or a dash if it sent no answer. */
  private static int statusEnd(byte[] bytes, int at) {
    if (bytes[at] == ' ' && bytes[at + 4] == ' ' && Ascii.digits(bytes, at + 1, at + 4) >= 0) {
      return at + 4;
    }
    boolean none = bytes[at + 1] == '0' || bytes[at + 1] == '-';
    return bytes[at] == ' ' && none && bytes[at + 2] == ' ' ? at + 2 : -1;
  }

  /** In place of a size may be a dash, a proxy's flags such as UF,URX, or the next quoted field. */
  private static int endWithoutSize(byte[] bytes, int statusEnd) {
    int at = statusEnd + 1;
    if (bytes[at] == '"' || bytes[at] == '-') {
      return bytes[at] == '"' ? statusEnd : at + 1;
    }
    while (Ascii.isLetter(bytes[at]) || bytes[at] == ',' || bytes[at] == '_') {
      at++;
    }
    return at > statusEnd + 1 ? at : -1;
  }

  /** The next quote that is not escaped, or the end of the line. */
  static int closingQuote(byte[] bytes, int open) {
    for (int at = open; ; ) {
      at = Ascii.findInLine(bytes, at + 1, Ascii.QUOTES);
      int backslashes = 0;
      while (bytes[at - 1 - backslashes] == '\\') {
        backslashes++;
      }
      if (bytes[at] == '\n' || backslashes % 2 == 0) {
        return at;
      }
    }
  }

  /** Reads {@code [vhost] host identity user}, where a user's name may have spaces. */
  private void readClient(byte[] bytes, int from, int to, ParsedRow row) {
    int end = Ascii.trimEnd(bytes, from, to);
    int host = Ascii.skipBlanks(bytes, from, end);
    int second = nextWord(bytes, host, end);
    int third = nextWord(bytes, second, end);
    boolean virtual =
        nextWord(bytes, third, end) < end && bytes[second] != '-' && bytes[third] == '-';
    if (virtual && bytes[second - 2] != ',') {
      set(bytes, host, Ascii.skipWord(bytes, host, end), row, slots[AccessLog.VHOST]);
      host = second;
    }
    int hostEnd = Ascii.skipWord(bytes, host, end);
    set(
        bytes,
        host,
        hostEnd > host && bytes[hostEnd - 1] == ',' ? hostEnd - 1 : hostEnd,
        row,
        slots[AccessLog.HOST]);
    set(bytes, virtual ? nextWord(bytes, third, end) : third, end, row, slots[AccessLog.USER]);
  }

  private static int nextWord(byte[] bytes, int from, int to) {
    return Ascii.skipBlanks(bytes, Ascii.skipWord(bytes, from, to), to);
  }

  /** Reads what follows the size, and returns how far it came. */
  private int readRest(byte[] bytes, int from, ParsedRow row) {
    int at =
        readQuoted(bytes, readQuoted(bytes, from, row, AccessLog.REFERRER), row, AccessLog.AGENT);
    for (int extra = 0; extra < extras; extra++) {
      while (Ascii.isBlank(bytes[at])) {
        at++;
      }
      if (bytes[at] == '\n') {
        break;
      }
      at = readExtra(bytes, at, row, slots[FIRST_EXTRA + extra]);
    }
    return at;
  }

  /** A line that was cut inside these quotes still counts. */
  private int readQuoted(byte[] bytes, int at, ParsedRow row, int field) {
    return bytes[at] == ' ' && bytes[at + 1] == '"'
        ? readPart(bytes, at + 1, row, slots[field])
        : at;
  }

  private int readExtra(byte[] bytes, int from, ParsedRow row, int slot) {
    int equals = from;
    while (Ascii.isLetter(bytes[equals])
        || (equals > from && (Ascii.isDigit(bytes[equals]) || "_-.".indexOf(bytes[equals]) >= 0))) {
      equals++;
    }
    if (equals == from || bytes[equals] != '=') {
      return readPart(bytes, from, row, slot);
    }
    int keyed = keys == null ? -1 : keys.slot(bytes, from, equals);
    int end = readPart(bytes, equals + 1, row, keyed >= 0 && row.has(keyed) ? -1 : keyed);
    row.set(slot, from, end);
    return end;
  }

  /** Reads a text in quotes, one in brackets, or a word, and returns where it ends. */
  private static int readPart(byte[] bytes, int from, ParsedRow row, int slot) {
    if (bytes[from] == '"' || bytes[from] == '[') {
      int close =
          bytes[from] == '"' ? closingQuote(bytes, from) : Ascii.findInLine(bytes, from, CLOSING);
      // An IPv6 address has its port after the bracket.
      if (bytes[from] == '"' || bytes[close] == '\n' || bytes[close + 1] != ':') {
        if (slot >= 0) {
          set(bytes, from + 1, Ascii.trimEnd(bytes, from + 1, close), row, slot);
        }
        return bytes[close] == '\n' ? close : close + 1;
      }
    }
    int end = listEnd(bytes, from);
    set(bytes, from, bytes[end - 1] == ',' && end > from ? end - 1 : end, row, slot);
    return end;
  }

  /**
   * The end of a word, or of the list that nginx writes for several upstreams: {@code a, b : c}.
   */
  static int listEnd(byte[] bytes, int from) {
    for (int at = from; ; at++) {
      while ((bytes[at] & 0xFF) > ' ' || (bytes[at] != '\n' && !Ascii.isBlank(bytes[at]))) {
        at++;
      }
      if (bytes[at] != ' ' || at == from) {
        return at;
      } else if (bytes[at + 1] == ':' && bytes[at + 2] == ' ') {
        at += 2;
      } else if (bytes[at - 1] != ',' || isPair(bytes, at + 1)) {
        return at;
      }
    }
  }

  private static boolean isPair(byte[] bytes, int from) {
    int end = Ascii.findInLine(bytes, from, SPACES);
    return Ascii.find(bytes, from, end, EQUALS) < end;
  }

  /** A dash is the format's way to leave a field empty. */
  static void set(byte[] bytes, int from, int to, ParsedRow row, int slot) {
    row.set(slot, from, to - from == 1 && bytes[from] == '-' ? from : to);
  }

  private static int malformed(byte[] bytes, int at, String lacking, ParsedRow row) {
    int end = Ascii.lineEnd(bytes, at);
    if (Ascii.skipBlanks(bytes, at, end) == end || bytes[at] == '#') {
      return row.nothing(end + 1);
    }
    return row.fail(
        Texts.quote(bytes, at, end) + " is not a line of an access log: it lacks " + lacking + ".",
        end + 1);
  }
}
