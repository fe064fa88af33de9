package dev.tallyring.formats.ingest.internal.input;

import java.io.IOException;
import java.io.InputStream;

/** Text whose lines end in carriage returns, with line feeds in their place. */
final class LineFeedStream extends BlockStream {
  private final InputStream in;
  private boolean afterReturn;

  LineFeedStream(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int end = offset;
    while (end == offset) {
      int count = in.read(into, offset, length);
      if (count <= 0) {
        return count;
      }
      for (int at = offset; at < offset + count; at++) {
        byte b = into[at];
        if (b != '\n' || !afterReturn) {
          into[end++] = b == '\r' ? (byte) '\n' : b;
        }
        afterReturn = b == '\r';
      }
    }
    return end - offset;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
