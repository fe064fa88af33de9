package dev.tallyring.store.internal.write.journal;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.DamageException;
import dev.tallyring.store.internal.io.FencedDisk;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.state.Checkpoint;
import dev.tallyring.store.internal.state.JournalRef;
import dev.tallyring.store.internal.state.Manifest;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/**
 * The writer's hold on the manifest: it commits, numbers files and deletes those no longer needed.
 * Thread-safe, but only one user may build on the present manifest at a time.
 *
 * <p>A commit that fails while renaming leaves either manifest on disk. Memory stays with the old
 * one, which is then written again; until that works, nothing is deleted or acknowledged.
 */
public final class Committer {
  private final FencedDisk disk;
  private final AtomicLong nextFileNumber;
  private volatile Manifest manifest;

  @GuardedBy("this")
  private long generation;

  @GuardedBy("this")
  private boolean inDoubt;

  @GuardedBy("this")
  private boolean rolledBack;

  public Committer(FencedDisk disk, Manifest manifest) throws IOException {
    this.disk = disk;
    this.manifest = manifest;
    generation = manifest.generation();
    long next = manifest.nextFileNumber();
    for (String name : disk.list()) {
      next = Math.max(next, FileType.numberOf(name) + 1);
    }
    nextFileNumber = new AtomicLong(next);
    try {
      // The last writer may have been killed between its rename and this.
      disk.syncDirectory();
    } catch (IOException e) {
      inDoubt = true;
    }
  }

  public Manifest manifest() {
    return manifest;
  }

  public long newFileNumber() {
    return nextFileNumber.getAndIncrement();
  }

  /** The manifest that would follow the present one. */
  synchronized Manifest next(List<JournalRef> journals, Checkpoint checkpoint) {
    return new Manifest(
        manifest.storeId(), ++generation, nextFileNumber.get(), journals, checkpoint);
  }

  synchronized void commit(Manifest next) throws IOException {
    checkFence();
    next.draft(disk);
    inDoubt = true;
    Manifest.install(disk);
    inDoubt = false;
    manifest = next;
  }

  /**
   * Makes sure that this is still the store's writer. The manifest gives away a successor that has
   * committed, even if the lock's files keep no trace of it.
   */
  synchronized void checkFence() throws IOException {
    disk.checkLock();
    Manifest found;
    try {
      found = inDoubt ? manifest : Manifest.read(disk, manifest);
    } catch (IOException | DamageException e) {
      // No writer leaves it like that, and the next commit mends it.
      return;
    }
    if (found.storeId() != manifest.storeId() || found.generation() != manifest.generation()) {
      throw new IOException(
          "another writer has changed it, so this one stores nothing more. Close it, and open the"
              + " store again");
    }
  }

  /** Makes sure that the disk holds the manifest that memory does. */
  synchronized void settle() throws IOException {
    checkFence();
    if (inDoubt) {
      rolledBack = true;
      // Under a new store id, so that readers forget what they learned from the other manifest.
      commit(Manifest.first(nextFileNumber.get(), manifest.journals(), manifest.checkpoint()));
    }
  }

  /** Whether readers may ever have seen a commit that was taken back. */
  synchronized boolean hasRolledBack() {
    return rolledBack;
  }

  /**
   * Deletes the files that are {@code unwanted}, as far as that works; the next sweep tries again.
   */
  synchronized void sweep(Predicate<String> unwanted) {
    List<String> names;
    try {
      settle();
      names = disk.list();
    } catch (IOException e) {
      return;
    }
    for (String name : names) {
      try {
        if (FileType.of(name) != null && unwanted.test(name)) {
          disk.delete(name);
        }
      } catch (IOException e) {
        // Windows refuses while a reader has the file mapped.
      }
    }
  }
}
