package dev.tallyring.formats.ingest.format;

import dev.tallyring.formats.ingest.input.Chunk;
import dev.tallyring.formats.ingest.text.Bytes;
import dev.tallyring.formats.ingest.text.Text;
import java.util.List;

/** A web server's log in the common or the combined format, with or without a virtual host. */
final class AccessLog implements FieldDialect {
  private static final List<Field> FIELDS =
      Field.columns(
          List.of(
              "host",
              "user",
              "time",
              "method",
              "path",
              "status",
              "bytes",
              "protocol",
              "referrer",
              "agent",
              "page",
              "vhost"));
  private static final int HOST = 0;
  private static final int USER = 1;
  private static final int TIME = 2;
  private static final int METHOD = 3;
  private static final int PATH = 4;
  private static final int STATUS = 5;
  private static final int BYTES = 6;
  private static final int PROTOCOL = 7;
  private static final int REFERRER = 8;
  private static final int AGENT = 9;
  private static final int PAGE = 10;
  private static final int VHOST = 11;

  private static final long OPENING = Bytes.repeat('[');
  private static final long CLOSING = Bytes.repeat(']');
  private static final long QUESTION_MARKS = Bytes.repeat('?');

  boolean fits(Chunk sample) {
    return Records.mostlyReads(sample, reader(List.of()), 0, (bytes, row, position) -> true);
  }

  @Override
  public String describe() {
    return "an access log";
  }

  @Override
  public List<Field> fields() {
    return FIELDS;
  }

  @Override
  public boolean isOpen() {
    return false;
  }

  @Override
  public Field time() {
    return FIELDS.get(TIME);
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    return new LineReader(Field.slots(wanted, FIELDS.size()));
  }

  /** Checks a line up to its size, and looks into the other parts only if they are wanted. */
  private static final class LineReader implements RecordReader {
    private final int[] slots;
    private final boolean wantsClient;
    private final boolean wantsRequest;
    private final boolean wantsHeaders;

    LineReader(int[] slots) {
      this.slots = slots;
      wantsClient = (slots[HOST] & slots[USER] & slots[VHOST]) >= 0;
      wantsRequest = (slots[METHOD] & slots[PATH] & slots[PROTOCOL] & slots[PAGE]) >= 0;
      wantsHeaders = (slots[REFERRER] & slots[AGENT]) >= 0;
    }

    @Override
    public int read(byte[] bytes, int at, int limit, Row row) {
      int open = Bytes.findInLine(bytes, at, OPENING);
      // An IPv6 address may be in brackets too.
      while (bytes[open] == '['
          && (open == at ? !isBeforeRequest(bytes, open) : bytes[open - 1] != ' ')) {
        open = Bytes.findInLine(bytes, open + 1, OPENING);
      }
      int close = Bytes.findInLine(bytes, open, CLOSING);
      int request = bytes[close] == ']' ? Bytes.findInLine(bytes, close, Bytes.QUOTES) : close;
      if (bytes[request] != '"' || request - close > 3) {
        return malformed(bytes, at, "a [time] and a \"request\"", row);
      }
      // Old servers leave quotes in a request unescaped, so the status tells where it ends.
      int requestEnd = request;
      do {
        requestEnd = closingQuote(bytes, requestEnd);
      } while (bytes[requestEnd] == '"' && !isStatus(bytes, requestEnd + 1));
      if (bytes[requestEnd] != '"') {
        return malformed(bytes, at, "a status after its request", row);
      }
      int size = requestEnd + " 200 ".length() + 1;
      int sizeEnd = bytes[size] == '-' ? size + 1 : Layout.Run.DIGITS.end(bytes, size);
      if (sizeEnd < 0 || bytes[sizeEnd] > ' ') {
        return malformed(bytes, at, "a size after its status", row);
      }
      row.set(slots[TIME], open + 1, close);
      row.set(slots[STATUS], size - 4, size - 1);
      row.set(slots[BYTES], size, sizeEnd);
      if (wantsClient) {
        readClient(bytes, at, open, row);
      }
      if (wantsRequest) {
        readRequest(bytes, request + 1, requestEnd, row);
      }
      if (wantsHeaders) {
        readQuoted(bytes, readQuoted(bytes, sizeEnd, row, REFERRER), row, AGENT);
      }
      return Bytes.lineEnd(bytes, sizeEnd) + 1;
    }

    @Override
    public int readRun(byte[] bytes, int from, int to, int limit, Rows rows) {
      return rows.fill(this, bytes, from, to, limit);
    }

    /** Development servers leave out the client, and start with the time. */
    private static boolean isBeforeRequest(byte[] bytes, int open) {
      int close = Bytes.findInLine(bytes, open, CLOSING);
      return bytes[close] == ']' && bytes[close + 1] == ' ' && bytes[close + 2] == '"';
    }

    private static boolean isStatus(byte[] bytes, int at) {
      return bytes[at] == ' ' && bytes[at + 4] == ' ' && Bytes.digits(bytes, at + 1, at + 4) >= 0;
    }

    /** The next quote that is not escaped, or the end of the line. */
    private static int closingQuote(byte[] bytes, int open) {
      for (int at = open; ; ) {
        at = Bytes.findInLine(bytes, at + 1, Bytes.QUOTES);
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
    private void readClient(byte[] bytes, int from, int to, Row row) {
      int end = Bytes.trimEnd(bytes, from, to);
      int host = Bytes.skipBlanks(bytes, from, end);
      int second = nextWord(bytes, host, end);
      int third = nextWord(bytes, second, end);
      boolean virtual =
          nextWord(bytes, third, end) < end && bytes[second] != '-' && bytes[third] == '-';
      if (virtual && bytes[second - 2] != ',') {
        set(bytes, host, Bytes.skipWord(bytes, host, end), row, VHOST);
        host = second;
      }
      int hostEnd = Bytes.skipWord(bytes, host, end);
      set(
          bytes,
          host,
          hostEnd > host && bytes[hostEnd - 1] == ',' ? hostEnd - 1 : hostEnd,
          row,
          HOST);
      set(bytes, virtual ? nextWord(bytes, third, end) : third, end, row, USER);
    }

    private static int nextWord(byte[] bytes, int from, int to) {
      return Bytes.skipBlanks(bytes, Bytes.skipWord(bytes, from, to), to);
    }

    /** A request that is no request, as scanners send, has neither a method nor a path. */
    private void readRequest(byte[] bytes, int from, int to, Row row) {
      int methodEnd = from;
      while (Bytes.isLetter(bytes[methodEnd]) || (bytes[methodEnd] == '-' && methodEnd > from)) {
        methodEnd++;
      }
      if (methodEnd == from || bytes[methodEnd] != ' ') {
        return;
      }
      int last = to;
      while (bytes[last - 1] != ' ') {
        last--;
      }
      int path = Bytes.skipBlanks(bytes, methodEnd, to);
      boolean versioned = last > path && Bytes.startsWith(bytes, last, to, "HTTP/");
      int pathEnd = Bytes.trimEnd(bytes, path, versioned ? last : to);
      row.set(slots[METHOD], from, methodEnd);
      row.set(slots[PATH], path, pathEnd);
      row.set(slots[PROTOCOL], versioned ? last : to, to);
      if (slots[PAGE] >= 0) {
        row.set(slots[PAGE], path, Bytes.find(bytes, path, pathEnd, QUESTION_MARKS));
      }
    }

    /** A line that was cut inside these quotes still counts. */
    private int readQuoted(byte[] bytes, int at, Row row, int field) {
      if (bytes[at] != ' ' || bytes[at + 1] != '"') {
        return at;
      }
      int close = closingQuote(bytes, at + 1);
      set(bytes, at + 2, Bytes.trimEnd(bytes, at + 2, close), row, field);
      return bytes[close] == '"' ? close + 1 : close;
    }

    /** A dash is the format's way to leave a field empty. */
    private void set(byte[] bytes, int from, int to, Row row, int field) {
      row.set(slots[field], from, to - from == 1 && bytes[from] == '-' ? from : to);
    }

    private static int malformed(byte[] bytes, int at, String lacking, Row row) {
      int end = Bytes.lineEnd(bytes, at);
      if (Bytes.skipBlanks(bytes, at, end) == end || bytes[at] == '#') {
        return row.nothing(end + 1);
      }
      return row.fail(
          Text.quote(bytes, at, end) + " is not a line of an access log: it lacks " + lacking + ".",
          end + 1);
    }
  }
}
