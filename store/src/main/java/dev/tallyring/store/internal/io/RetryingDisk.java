package dev.tallyring.store.internal.io;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Outlasts Windows' sharing violations. A file is refused there for the moment in which a reader, a
 * virus scanner or a backup has it open, or while it is being replaced.
 *
 * <p>Java reports them as one of three exceptions, with the cause in the system's language. So all
 * refusals are tried again but those that are known to last. Deleting is not: a reader's map may
 * last for hours, and the writer's next sweep tries again anyway.
 */
public final class RetryingDisk extends ForwardingDisk {
  /** The pauses double from a millisecond, and add up to about a second. */
  private static final int TRIES = 11;

  private interface Step<T> {
    T run() throws IOException;
  }

  public RetryingDisk(Disk disk) {
    super(disk);
  }

  @Override
  public Output create(String name) throws IOException {
    return retry(() -> disk.create(name));
  }

  @Override
  public Output edit(String name) throws IOException {
    return retry(() -> disk.edit(name));
  }

  @Override
  public ByteSource open(String name) throws IOException {
    return retry(() -> disk.open(name));
  }

  @Override
  public ByteSource map(String name) throws IOException {
    return retry(() -> disk.map(name));
  }

  @Override
  public void rename(String from, String to) throws IOException {
    retry(
        () -> {
          disk.rename(from, to);
          return to;
        });
  }

  private static <T> T retry(Step<T> step) throws IOException {
    boolean interrupted = false;
    try {
      for (int tries = 1; ; tries++) {
        try {
          return step.run();
        } catch (FileSystemException | FileNotFoundException e) {
          if (tries == TRIES
              || e instanceof NoSuchFileException
              || e instanceof NotDirectoryException) {
            throw e;
          }
        }
        // A set flag would end every pause at once.
        interrupted |= Thread.interrupted();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1L << (tries - 1)));
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
