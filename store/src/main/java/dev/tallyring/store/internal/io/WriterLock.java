package dev.tallyring.store.internal.io;

import dev.tallyring.store.StoreException;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * Keeps a second writer out, in this JVM or another.
 *
 * <p>Closing any descriptor of a file drops the process's POSIX lock on it, so a refused open in
 * the same JVM must never touch the lock file. It meets a lock on the owner file first. That one is
 * shared, so it stops no other process, but the JVM refuses to grant it twice, across class loaders
 * too and whatever became of it in the kernel.
 */
public final class WriterLock implements Closeable {
  public static final String LOCK_FILE = "tallyring.lock";
  public static final String OWNER_FILE = "tallyring.owner";

  /** Far past the text, because Windows keeps everyone from writing to a locked range. */
  private static final long GUARD_OFFSET = 1L << 30;

  private static final int MAX_OWNER_BYTES = 300;

  private final RandomAccessFile owner;
  private final RandomAccessFile lock;

  private WriterLock(RandomAccessFile owner, RandomAccessFile lock) {
    this.owner = owner;
    this.lock = lock;
  }

  static WriterLock take(Path directory) throws IOException {
    RandomAccessFile owner = new RandomAccessFile(directory.resolve(OWNER_FILE).toFile(), "rw");
    RandomAccessFile lock = null;
    try {
      try {
        owner.getChannel().tryLock(GUARD_OFFSET, 1, true);
      } catch (OverlappingFileLockException e) {
        throw refusal(directory, "this process (" + ProcessHandle.current().pid() + ")");
      }
      lock = new RandomAccessFile(directory.resolve(LOCK_FILE).toFile(), "rw");
      if (lock.getChannel().tryLock() == null) {
        throw refusal(directory, readOwner(owner));
      }
      writeOwner(owner);
      return new WriterLock(owner, lock);
    } catch (IOException | RuntimeException e) {
      if (lock != null) {
        IoFailures.closeQuietly(lock);
      }
      IoFailures.closeQuietly(owner);
      throw e;
    }
  }

  private static void writeOwner(RandomAccessFile owner) {
    String text =
        "process "
            + ProcessHandle.current().pid()
            + " of user "
            + System.getProperty("user.name")
            + ", since "
            + Instant.now().truncatedTo(ChronoUnit.SECONDS)
            + "\n";
    try {
      owner.write(text.getBytes(StandardCharsets.UTF_8));
      owner.setLength(owner.getFilePointer());
    } catch (IOException e) {
      // The name is a courtesy; a full disk must not keep the host from starting.
    }
  }

  private static String readOwner(RandomAccessFile owner) throws IOException {
    byte[] text = new byte[MAX_OWNER_BYTES];
    int length = owner.read(text);
    return length > 0
        ? new String(text, 0, length, StandardCharsets.UTF_8).strip()
        : "another process";
  }

  private static StoreException refusal(Path directory, String holder) {
    return new StoreException(
        "The store "
            + directory
            + " is open for writing in "
            + holder
            + ". A store has one writer at a time: close it there first. Reading works meanwhile.");
  }

  @Override
  public void close() throws IOException {
    try (owner) {
      lock.close();
    }
  }
}
