package dev.tallyring.store.internal.io;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.StoreLockedException;
import java.io.IOException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a second writer out, in this JVM or another, and notices one that got in. Thread-safe.
 *
 * <p>The kernel's lock alone does not do: closing any descriptor of a file drops the process's
 * POSIX lock on it, as when the host zips its own directory, and a lock file can be deleted. So a
 * newcomer must pass three tests.
 *
 * <ol>
 *   <li>A shared lock on the owner file. It stops no other process, but the JVM refuses to grant it
 *       twice, across class loaders too. So a refused open in this JVM never touches the lock file.
 *   <li>The kernel's lock on the lock file. Each {@link #check} takes it again, and puts back files
 *       that were deleted.
 *   <li>That the last {@link LockOwner} is gone, which covers the time until that check.
 * </ol>
 *
 * <p>Whoever passes writes its own claim into the owner file before it reads the store. A writer
 * that finds another's claim there has been replaced, and fails from then on.
 */
public final class WriterLock implements Disk.Lock {
  public static final String LOCK_FILE = "tallyring.lock";
  public static final String OWNER_FILE = "tallyring.owner";

  private final Path directory;

  @GuardedBy("this")
  private LockFile owner;

  @GuardedBy("this")
  private LockFile lock;

  @GuardedBy("this")
  private String claim;

  /** Why this is no longer the writer, once it is not. */
  @GuardedBy("this")
  private @Nullable String lostBecause;

  private WriterLock(Path directory, LockFile owner, LockFile lock) throws IOException {
    this.directory = directory;
    this.owner = owner;
    this.lock = lock;
    owner.write(LockOwner.claim(directory));
    claim = owner.read();
  }

  static WriterLock take(Path directory) throws IOException {
    boolean whole =
        Files.exists(directory.resolve(OWNER_FILE)) && Files.exists(directory.resolve(LOCK_FILE));
    if (!whole && holdsData(directory)) {
      Optional<ProcessHandle> writer = LockOwner.ofDeletedFiles(directory);
      if (writer.isPresent()) {
        throw refusal(directory, "process " + writer.get().pid());
      }
    }
    LockFile owner = new LockFile(directory.resolve(OWNER_FILE));
    LockFile lock = null;
    try {
      owner.lock(/* shared= */ true);
      lock = new LockFile(directory.resolve(LOCK_FILE));
      if (!lock.lock(/* shared= */ false) || LockOwner.lives(owner.read(), directory)) {
        throw refusal(directory, LockOwner.describe(owner.read()));
      }
      return new WriterLock(directory, owner, lock);
    } catch (IOException | RuntimeException e) {
      if (lock != null) {
        IoFailures.closeQuietly(lock);
      }
      IoFailures.closeQuietly(owner);
      if (e instanceof OverlappingFileLockException) {
        throw refusal(directory, "this process (" + ProcessHandle.current().pid() + ")");
      }
      throw e;
    }
  }

  private static boolean holdsData(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.anyMatch(file -> !file.endsWith(LOCK_FILE) && !file.endsWith(OWNER_FILE));
    }
  }

  private static StoreLockedException refusal(Path directory, String holder) {
    return new StoreLockedException(
        "The store "
            + directory
            + " is open for writing in "
            + holder
            + ". A store has one writer at a time: close it there first. Reading works meanwhile.");
  }

  @Override
  public synchronized void check() throws IOException {
    if (lostBecause == null) {
      lostBecause = renew();
    }
    if (lostBecause != null) {
      throw new IOException(lostBecause);
    }
  }

  /** Returns why the lock is lost for good, or null if it holds. */
  @GuardedBy("this")
  private @Nullable String renew() throws IOException {
    boolean ownerInPlace = owner.isInPlace();
    boolean lockInPlace = lock.isInPlace();
    if (!(ownerInPlace && lockInPlace) && !holdsData(directory)) {
      throw new IOException("its files were deleted");
    }
    if (!ownerInPlace) {
      owner = reopen(owner, OWNER_FILE);
    }
    String found = owner.read();
    if (!found.equals(claim)) {
      if (!found.isEmpty()) {
        return "this writer was replaced by "
            + LockOwner.describe(found)
            + " after it lost its lock, and stores nothing more. Close it, and open the store again";
      }
      owner.write(claim);
      claim = owner.read();
    }
    if (!lockInPlace) {
      lock = reopen(lock, LOCK_FILE);
    }
    try {
      owner.lock(/* shared= */ true);
      lock.lock(/* shared= */ false);
    } catch (OverlappingFileLockException e) {
      // As when another process has it: a newcomer is either refused soon, or leaves its claim.
    }
    return null;
  }

  private LockFile reopen(LockFile deleted, String name) throws IOException {
    LockFile file = new LockFile(directory.resolve(name));
    IoFailures.closeQuietly(deleted);
    return file;
  }

  @Override
  public synchronized void close() throws IOException {
    lostBecause = "it is closed";
    try {
      if (owner.read().equals(claim)) {
        owner.write(LockOwner.NOBODY);
      }
    } finally {
      IoFailures.closeQuietly(lock);
      owner.close();
    }
  }
}
