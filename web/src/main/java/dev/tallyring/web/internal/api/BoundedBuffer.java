package dev.tallyring.web.internal.api;

import java.io.ByteArrayOutputStream;

/** Holds an answer, and refuses one that grows too large. Every format has a row to a line. */
final class BoundedBuffer extends ByteArrayOutputStream {
  private static final int MAX_ROWS = 100_000;
  private static final int MAX_BYTES = 16_000_000;

  /** A heading, or the brackets of an array. */
  private static final int LINES_OF_NO_ROW = 2;

  private int lines;

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    for (int i = offset; i < offset + length; i++) {
      lines += bytes[i] == '\n' ? 1 : 0;
    }
    if (lines > MAX_ROWS + LINES_OF_NO_ROW || length > MAX_BYTES - count) {
      throw new RequestException(
          422,
          "The answer is past the limit of 100,000 rows or 16 MB. Ask for a shorter range, a"
              + " longer step or fewer groups, or use the command line.");
    }
    super.write(bytes, offset, length);
  }
}
