package dev.tallyring.store.internal.io;

import java.io.Closeable;
import java.io.IOException;

/** Appends to a file, in large writes. */
public final class FileSink implements Sink, Closeable {
  private static final int BUFFER_BYTES = 1 << 18;

  private final Disk.Output output;
  private final ByteWriter buffer = new ByteWriter();
  private long writtenBytes;

  /** Appends from {@code offset} on, and takes over {@code output}. */
  public FileSink(Disk.Output output, long offset) {
    this.output = output;
    this.writtenBytes = offset;
  }

  @Override
  public long size() {
    return writtenBytes + buffer.size();
  }

  @Override
  public void append(ByteWriter bytes) throws IOException {
    buffer.put(bytes.array(), bytes.size());
    if (buffer.size() >= BUFFER_BYTES) {
      flush();
    }
  }

  /** Appends all of another file. */
  public void copy(ByteSource source) throws IOException {
    for (long done = 0; done < source.size(); done += BUFFER_BYTES) {
      byte[] piece = source.read(done, Math.min(BUFFER_BYTES, source.size() - done));
      buffer.put(piece, piece.length);
      flush();
    }
  }

  /** Makes what was appended readable. */
  public void flush() throws IOException {
    if (buffer.size() > 0) {
      output.write(writtenBytes, buffer.array(), buffer.size());
      writtenBytes += buffer.size();
      buffer.clear();
    }
  }

  /** Makes what was appended durable. */
  public void sync() throws IOException {
    flush();
    output.sync();
  }

  /** Closes the file, without writing what is still buffered. */
  @Override
  public void close() throws IOException {
    output.close();
  }
}
