package dev.tallyring.formats.ingest.internal.input;

import dev.tallyring.formats.ingest.internal.text.Ascii;

/** Knows where a format's records end, so that threads can share a text out. Stateless. */
@FunctionalInterface
public interface Framing {
  /** One record to a line. */
  Framing LINES = (bytes, to) -> Ascii.afterLastLine(bytes, 0, to);

  /**
   * The end of the last record that is certainly whole, or 0.
   *
   * @param bytes text that starts between two records
   */
  int lastBoundary(byte[] bytes, int to);

  /** The same where the text ends, so that a record is whole if its lines are. */
  default int lastBoundaryAtEnd(byte[] bytes, int to) {
    return lastBoundary(bytes, to);
  }
}
