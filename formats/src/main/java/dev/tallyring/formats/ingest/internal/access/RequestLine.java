package dev.tallyring.formats.ingest.internal.access;

import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.Ascii;

/** Takes {@code GET /page?query HTTP/1.1} apart. Each component is a slot, or -1 if unwanted. */
record RequestLine(int method, int path, int page, int protocol) {
  private static final long QUESTION_MARKS = Ascii.repeat('?');

  boolean isWanted() {
    return (method & path & page & protocol) >= 0;
  }

  /** A request that is no request, as scanners send, has neither a method nor a path. */
  void read(byte[] bytes, int from, int to, ParsedRow row) {
    int methodEnd = from;
    while (Ascii.isLetter(bytes[methodEnd]) || (bytes[methodEnd] == '-' && methodEnd > from)) {
      methodEnd++;
    }
    if (methodEnd == from || methodEnd >= to || bytes[methodEnd] != ' ') {
      return;
    }
    int last = to;
    while (bytes[last - 1] != ' ') {
      last--;
    }
    int start = Ascii.skipBlanks(bytes, methodEnd, to);
    boolean versioned = last > start && Ascii.startsWith(bytes, last, to, "HTTP/");
    row.set(method, from, methodEnd);
    row.set(protocol, versioned ? last : to, to);
    readPath(bytes, start, Ascii.trimEnd(bytes, start, versioned ? last : to), row);
  }

  void readPath(byte[] bytes, int from, int to, ParsedRow row) {
    row.set(path, from, to);
    if (page >= 0) {
      row.set(page, from, Ascii.find(bytes, from, to, QUESTION_MARKS));
    }
  }
}
