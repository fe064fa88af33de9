package dev.tallyring.formats.ingest.internal.input;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Unpacks all members of a gzip file (RFC 1952). The JDK's stream takes a damaged member for the
 * end of the file; here only zeros may follow the last one.
 */
final class GzipStream extends BlockStream {
  private static final int HEADER_CHECKSUM = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;

  private final InputStream in;
  private final Inflater inflater = new Inflater(true);
  private final CRC32 checksum = new CRC32();
  private final ByteBuffer packed = ByteBuffer.allocate(1 << 16).limit(0);
  private boolean inMember;

  GzipStream(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    while (length > 0 && (inMember || startMember())) {
      int count = inflate(into, offset, length);
      checksum.update(into, offset, count);
      if (inflater.finished()) {
        if (number(4) != checksum.getValue()
            || number(4) != (inflater.getBytesWritten() & 0xFFFFFFFFL)) {
          throw new ZipException("a checksum is wrong");
        }
        inMember = false;
      }
      if (count > 0) {
        return count;
      }
    }
    return length == 0 ? 0 : -1;
  }

  private int inflate(byte[] into, int offset, int length) throws IOException {
    if (!refill()) {
      throw new EOFException();
    }
    try {
      inflater.setInput(packed);
      return inflater.inflate(into, offset, length);
    } catch (DataFormatException e) {
      throw new ZipException(e.getMessage());
    }
  }

  private boolean startMember() throws IOException {
    long first = 0;
    while (first == 0) {
      if (!refill()) {
        return false;
      }
      first = number(1);
    }
    if (first != 0x1F || number(2) != 0x088B) {
      throw new ZipException("what follows a member is no member");
    }
    long flags = number(1);
    skipBytes(6);
    skipBytes((flags & EXTRA) == 0 ? 0 : number(2));
    for (int texts = Long.bitCount(flags & (NAME | COMMENT)); texts > 0; ) {
      texts -= number(1) == 0 ? 1 : 0;
    }
    skipBytes((flags & HEADER_CHECKSUM) == 0 ? 0 : 2);
    inflater.reset();
    checksum.reset();
    inMember = true;
    return true;
  }

  private void skipBytes(long count) throws IOException {
    for (long i = 0; i < count; i++) {
      number(1);
    }
  }

  /** Reads a number of so many bytes, the lowest first. */
  private long number(int bytes) throws IOException {
    long number = 0;
    for (int i = 0; i < bytes; i++) {
      if (!refill()) {
        throw new EOFException();
      }
      number |= (packed.get() & 0xFFL) << (8 * i);
    }
    return number;
  }

  /** Tells whether any packed bytes are left. */
  private boolean refill() throws IOException {
    if (!packed.hasRemaining()) {
      packed.clear().limit(Math.max(0, in.read(packed.array())));
    }
    return packed.hasRemaining();
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    in.close();
  }
}
