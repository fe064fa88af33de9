package dev.tallyring.formats.ingest.internal.json;

import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.record.Escapes;
import dev.tallyring.formats.ingest.internal.text.Ascii;

/** Finds the ends of JSON records that are not one to a line, by their brackets. */
final class JsonFraming implements Framing {
  @Override
  public int lastBoundary(byte[] bytes, int to) {
    int boundary = 0;
    for (int end = itemEnd(bytes, 0, to); end >= 0; end = itemEnd(bytes, end, to)) {
      boundary = end;
    }
    return boundary;
  }

  /** The end of the next object or array, or -1 if the range or the enclosing array ends first. */
  static int itemEnd(byte[] bytes, int from, int to) {
    int depth = 0;
    for (int at = from; at < to && depth >= 0; ) {
      byte b = bytes[at];
      at = b == '"' ? Escapes.stringEnd(bytes, at, to) : at + 1;
      if (b == '{' || b == '[') {
        depth++;
      } else if ((b == ']' || (b == '}' && depth > 0)) && --depth == 0) {
        return at;
      }
    }
    return -1;
  }

  /** Whether the bracket at {@code from} is followed by nothing, or by a wrapper's last members. */
  static boolean isOnlyClosing(byte[] bytes, int from, int to) {
    int depth = 0;
    int lowest = 0;
    byte last = ']';
    for (int at = from + 1; at < to; ) {
      byte b = bytes[at];
      at = b == '"' ? Escapes.stringEnd(bytes, at, to) : at + 1;
      boolean opens = b == '{' || b == '[';
      if (opens && depth == lowest && last != ':') {
        return false;
      }
      depth += opens ? 1 : b == '}' || b == ']' ? -1 : 0;
      lowest = Math.min(lowest, depth);
      last = Ascii.isBlank(b) || b == '\n' ? last : b;
    }
    return depth == lowest && (last == ']' || last == '}');
  }
}
