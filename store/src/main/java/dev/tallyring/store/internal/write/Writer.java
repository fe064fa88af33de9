package dev.tallyring.store.internal.write;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Registry;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.IoFailures;
import dev.tallyring.store.internal.record.Backlog;
import dev.tallyring.store.internal.record.Ledger;
import dev.tallyring.store.internal.state.Checkpoint;
import dev.tallyring.store.internal.state.Contents;
import dev.tallyring.store.internal.tiers.HourSet;
import dev.tallyring.store.internal.tiers.Inventory;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The one writer of a directory: everything that changes it goes through here. Thread-safe.
 *
 * <p>Locks are taken in this order: {@code rewriting}, which is held for as long as segments are
 * written; the {@link Journals}; the {@link Backlog}; {@link Head}. Recording takes only the last
 * two, which are never held while the disk is used.
 */
final class Writer {
  private final Disk disk;
  private final WriterSettings settings;
  private final Closeable lock;
  private final Committer committer;
  private final Registry registry;
  private final Ledger ledger;
  private final AtomicLong arrivals;
  private final Head head;
  private final Backlog backlog;
  private final Journals journals;
  private final ReentrantLock rewriting = new ReentrantLock();
  private volatile long flushedAtNanos = System.nanoTime();
  private volatile @Nullable StoreException flushFailure;
  private volatile @Nullable StoreException sealFailure;

  // Guarded by rewriting.
  private long finishedRewrites;
  private boolean closed;

  /** Takes over the lock, and the hold on {@code recovered}'s contents. */
  Writer(Disk disk, WriterSettings settings, Closeable lock, Recovery recovered)
      throws IOException {
    this.disk = disk;
    this.settings = settings;
    this.lock = lock;
    Contents contents = recovered.contents();
    committer = new Committer(disk, contents.manifest());
    int maxSeries =
        settings.maxSeries() > 0 ? settings.maxSeries() : contents.checkpoint().maxSeries();
    registry = new Registry(recovered.catalog(), maxSeries);
    Inventory inventory = recovered.inventory();
    ledger = new Ledger(inventory.extents());
    arrivals = new AtomicLong(inventory.nextArrival());
    head = new Head(contents, recovered.journals(), registry, settings);
    backlog = new Backlog(registry, ledger, arrivals, head);
    journals = new Journals(disk, committer, head, registry);
    journals.sweep(true);
  }

  Disk disk() {
    return disk;
  }

  WriterSettings settings() {
    return settings;
  }

  Registry registry() {
    return registry;
  }

  Ledger ledger() {
    return ledger;
  }

  AtomicLong arrivals() {
    return arrivals;
  }

  Head head() {
    return head;
  }

  Backlog backlog() {
    return backlog;
  }

  Checkpoint checkpoint() {
    return committer.manifest().checkpoint();
  }

  long newFileNumber() {
    return committer.newFileNumber();
  }

  /** Why flushing or routine sealing failed when it was last tried, if it did. */
  @Nullable StoreException failure() {
    StoreException flushing = flushFailure;
    return flushing != null ? flushing : sealFailure;
  }

  /** Writes all that was recorded to the journal, and syncs that if asked to. */
  void flush(boolean sync) {
    flushedAtNanos = System.nanoTime();
    boolean hadRoom;
    try {
      // A drain drops what finds no room, and the disk may be able to make some by now.
      if (!head.hasRoom()) {
        writeJournals(true);
      }
    } finally {
      hadRoom = head.hasRoom();
      backlog.drain();
    }
    writeJournals(sync);
    StoreException unsealed = sealFailure;
    if (!hadRoom && unsealed != null) {
      throw new StoreException(String.valueOf(unsealed.getMessage()), unsealed);
    }
  }

  private void writeJournals(boolean sync) {
    try {
      // After a failed sync, only a sync shows that the disk works again.
      journals.flush(sync || flushFailure != null);
      flushFailure = null;
    } catch (IOException e) {
      StoreException failure = failure(e);
      flushFailure = failure;
      throw failure;
    }
  }

  /** Whether the flush interval has passed. */
  boolean isFlushDue() {
    return System.nanoTime() - flushedAtNanos >= settings.flushInterval().toNanos();
  }

  /** Seals if that is due and nobody else is rewriting, and calls {@code pulse} often meanwhile. */
  void sealIfDue(Runnable pulse) {
    if (head.isSealDue(settings.nowSecond()) && rewriting.tryLock()) {
      long before = finishedRewrites;
      try {
        rewrite(
            this::sealRoutinely,
            false,
            () -> {
              pulse.run();
              if (closed || finishedRewrites != before) {
                throw new CancellationException();
              }
            });
      } catch (CancellationException e) {
        // A task of the host changed or closed the store, and this seal built on what is gone.
      } catch (StoreException e) {
        sealFailure = e;
      } finally {
        rewriting.unlock();
      }
    }
  }

  /** Commits a change, together with all that was recorded so far. */
  void rewrite(Change change) {
    rewrite(change, true, () -> {});
  }

  private void rewrite(Change change, boolean allJournals, Runnable pulse) {
    rewriting.lock();
    try {
      if (closed) {
        throw new IllegalStateException("The store is closed.");
      }
      backlog.drain();
      boolean removed;
      try {
        removed = commit(change, head.freeze(allJournals), pulse);
      } finally {
        finishedRewrites++;
        journals.sweep(false);
      }
      sealFailure = null;
      if (removed) {
        retireUnusedSeries();
      }
    } catch (IOException e) {
      throw failure(e);
    } finally {
      rewriting.unlock();
    }
  }

  /** Returns whether any data left the store. */
  private boolean commit(Change change, List<Journal> sealed, Runnable pulse) throws IOException {
    Contents base = journals.settle();
    try (Rewrite rewrite =
        new Rewrite(disk, committer::newFileNumber, registry.catalog(), base, pulse)) {
      for (Journal journal : sealed) {
        rewrite.add(head.runsOf(journal), journal.tail.footprint());
      }
      change.applyTo(rewrite);
      Checkpoint checkpoint = rewrite.checkpoint(registry.maxSeries(), journals.hasRolledBack());
      journals.commit(checkpoint, rewrite.rings(), sealed);
      for (String name : rewrite.damagedFiles()) {
        IoFailures.closeQuietly(() -> disk.rename(name, name + ".damaged"));
      }
      Map<Integer, Long> removed = rewrite.removedAmounts();
      removed.forEach(ledger::giveBack);
      return !removed.isEmpty();
    } finally {
      base.release();
    }
  }

  /** The writer's own routine leaves today to be downsampled tomorrow. */
  private void sealRoutinely(Rewrite rewrite) throws IOException {
    rewrite.seal(today());
  }

  private HourSet today() {
    long now = settings.nowSecond();
    return now < 0 || now >= Snapshot.END_OF_TIME_SECOND
        ? HourSet.NONE
        : HourSet.between(now, now + 1).widenedTo(Tier.DAY);
  }

  /** Frees the places of series that have no data. */
  void retireUnusedSeries() {
    rewriting.lock();
    try {
      if (!closed && registry.doomAllBut(head.idsInUse())) {
        // Rows that took a doomed key just before are in a journal after this.
        backlog.drain();
        registry.retire(head.idsInUse());
      }
    } finally {
      rewriting.unlock();
    }
  }

  /** Seals what is left, or failing that syncs it, and lets go of the directory. */
  void close() {
    rewriting.lock();
    try {
      backlog.close();
      if (head.journals().isEmpty()) {
        // A commit that failed may still have to be taken back.
        writeJournals(true);
      } else {
        sealOrSync();
      }
    } finally {
      abandon();
      rewriting.unlock();
    }
  }

  private void sealOrSync() {
    Runnable pulse =
        () -> {
          if (isFlushDue() && flushFailure == null) {
            flush(true);
          }
        };
    try {
      rewrite(this::sealRoutinely, true, pulse);
    } catch (StoreException e) {
      writeJournals(true);
    }
  }

  /** Lets go of the directory, and writes nothing. */
  void abandon() {
    closed = true;
    journals.close();
    head.close();
    registry.catalog().close();
    IoFailures.closeQuietly(lock);
  }

  private StoreException failure(IOException cause) {
    return IoFailures.of("write to the store", disk.pathOf(""), cause);
  }
}
