package dev.tallyring.store.internal.io;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;

/** A file read by position, for those that grow and so cannot stay mapped. */
final class FileBytes extends ByteSource {
  @GuardedBy("this")
  private final RandomAccessFile file;

  FileBytes(String path) throws IOException {
    super(path);
    file = new RandomAccessFile(path, "r");
  }

  @Override
  public synchronized long size() {
    try {
      return file.length();
    } catch (IOException e) {
      throw IoFailures.of("read", path(), e);
    }
  }

  @Override
  public synchronized void read(long offset, byte[] into, int length) {
    try {
      file.seek(offset);
      file.readFully(into, 0, length);
    } catch (EOFException e) {
      throw damage(offset, "the file ends too early");
    } catch (IOException e) {
      throw IoFailures.of("read", path(), e);
    }
  }

  @Override
  protected synchronized void free() {
    IoFailures.closeQuietly(file);
  }
}
