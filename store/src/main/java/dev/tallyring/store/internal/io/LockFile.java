package dev.tallyring.store.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileLock;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One of the two files that a {@link WriterLock} holds open, which the host may read or delete at
 * any time. Not thread-safe.
 */
final class LockFile implements Closeable {
  /** Far past the text, because Windows keeps everyone from writing to a locked range. */
  private static final long LOCKED_OFFSET = 1L << 30;

  private static final int MAX_TEXT_BYTES = 1_000;

  private final Path path;
  private final RandomAccessFile file;
  private final @Nullable Object identity;

  /** Two, so that one keeps others out while the other is renewed. */
  private final @Nullable FileLock[] ranges = new FileLock[2];

  /** Opens the file, and creates it if need be. */
  LockFile(Path path) throws IOException {
    this.path = path;
    file = new RandomAccessFile(path.toFile(), "rw");
    try {
      identity = identityOf(path);
    } catch (IOException e) {
      IoFailures.closeQuietly(file);
      throw e;
    }
  }

  /** The device and inode, where the system has such things. */
  static @Nullable Object identityOf(Path path) throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
  }

  /** Whether the path still leads to this file. */
  boolean isInPlace() throws IOException {
    try {
      return Objects.equals(identity, identityOf(path));
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  /**
   * Locks the file, or does so again in case the kernel has dropped the lock.
   *
   * @return false if another process has it
   * @throws OverlappingFileLockException if this JVM has it elsewhere
   */
  boolean lock(boolean shared) throws IOException {
    for (int i = 0; i < ranges.length; i++) {
      FileLock held = ranges[i];
      if (held != null) {
        held.release();
      }
      ranges[i] = file.getChannel().tryLock(LOCKED_OFFSET + i, 1, shared);
      if (ranges[i] == null) {
        return false;
      }
    }
    return true;
  }

  String read() throws IOException {
    byte[] text = new byte[MAX_TEXT_BYTES];
    file.seek(0);
    return new String(text, 0, Math.max(0, file.read(text)), StandardCharsets.UTF_8);
  }

  /** Replaces the text. A full disk must not keep the host from starting, and leaves none. */
  void write(String text) throws IOException {
    try {
      file.seek(0);
      file.write(text.getBytes(StandardCharsets.UTF_8));
      file.setLength(file.getFilePointer());
    } catch (IOException e) {
      file.setLength(0);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
