package dev.tallyring.store.internal.io;

import dev.tallyring.store.StoreLockedException;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A directory as its writer uses it: every change first checks the writer's lock. So one that has
 * been replaced can neither commit, nor overwrite or delete the files of its successor.
 */
public final class FencedDisk extends ForwardingDisk implements Closeable {
  private final Lock lock;

  private FencedDisk(Disk disk, Lock lock) {
    super(disk);
    this.lock = lock;
  }

  /**
   * Takes the writer's lock, until {@link #close}. It creates the directory if need be, also when
   * the writer that it waits for removes it.
   *
   * @throws StoreLockedException if another writer has it for longer than {@code wait}, or when the
   *     thread is interrupted, whose flag stays set
   */
  public static FencedDisk lock(Disk disk, Duration wait) throws IOException {
    for (long startNanos = System.nanoTime(); ; ) {
      try {
        disk.createDirectory();
        return new FencedDisk(disk, disk.lock());
      } catch (StoreLockedException e) {
        Duration waited = Duration.ofNanos(System.nanoTime() - startNanos);
        if (waited.compareTo(wait) >= 0 || Thread.currentThread().isInterrupted()) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
      }
    }
  }

  /** As {@link Lock#check}. */
  public void checkLock() throws IOException {
    lock.check();
  }

  @Override
  public Output create(String name) throws IOException {
    lock.check();
    return disk.create(name);
  }

  @Override
  public Output edit(String name) throws IOException {
    lock.check();
    return disk.edit(name);
  }

  @Override
  public void rename(String from, String to) throws IOException {
    lock.check();
    disk.rename(from, to);
  }

  @Override
  public void delete(String name) throws IOException {
    lock.check();
    disk.delete(name);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
