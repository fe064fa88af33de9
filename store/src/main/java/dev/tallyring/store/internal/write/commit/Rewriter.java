package dev.tallyring.store.internal.write.commit;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.catalog.Registry;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.IoFailures;
import dev.tallyring.store.internal.record.Backlog;
import dev.tallyring.store.internal.record.HostClock;
import dev.tallyring.store.internal.state.Checkpoint;
import dev.tallyring.store.internal.state.Contents;
import dev.tallyring.store.internal.write.journal.Head;
import dev.tallyring.store.internal.write.journal.Journal;
import dev.tallyring.store.internal.write.journal.Journals;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Runs the {@link Rewrite}s of a store one at a time, and commits each. Thread-safe.
 *
 * <p>Its lock is held for as long as segments are written. Flushing does not take it, and so goes
 * on meanwhile. Neither the host's clock nor its tasks are called under it.
 */
public final class Rewriter {
  /** Each change that fails leaves a frozen journal, and each of those has descriptors. */
  private static final int MAX_OPEN_JOURNALS = 4;

  private final Disk disk;
  private final Head head;
  private final Journals journals;
  private final Backlog backlog;
  private final Registry registry;
  private final HostClock clock;
  private final ReentrantLock rewriting = new ReentrantLock();

  @GuardedBy("rewriting")
  private boolean closed;

  public Rewriter(Disk disk, Head head, Journals journals, Backlog backlog, HostClock clock) {
    this.disk = disk;
    this.head = head;
    this.journals = journals;
    this.backlog = backlog;
    this.clock = clock;
    registry = backlog.registry();
  }

  /** A file for runs that do not fit the heap. */
  public FileSpill newSpill() {
    return new FileSpill(disk, journals::newFileNumber);
  }

  /** Whether the journals should become segments now. */
  public boolean isSealDue() {
    return head.isSealDue(clock.lastSecond());
  }

  /**
   * Seals if that is due and nobody else is rewriting, and calls {@code pulse} often meanwhile. A
   * failure is left in the head's failures.
   */
  public void sealIfDue(Runnable pulse) {
    if (rewriting.tryLock()) {
      try {
        if (!closed && isSealDue()) {
          rewrite(Rewrite::sealRoutinely, false, pulse);
        }
      } catch (StoreException e) {
        head.failures().sealing(e);
      } catch (RuntimeException | Error e) {
        head.failures().sealing(new StoreException("Sealing failed: " + e, e));
      } finally {
        rewriting.unlock();
      }
    }
  }

  /** As {@link #sealIfDue}, but it waits for its turn. */
  public void awaitSeal(Runnable pulse) {
    exclusively(() -> sealIfDue(pulse));
  }

  /** Seals all that was recorded so far, and calls {@code pulse} often meanwhile. */
  public void sealAll(Runnable pulse) {
    rewrite(Rewrite::sealRoutinely, true, pulse);
  }

  /** Commits a change, together with all that was recorded so far. */
  public void rewrite(Change change) {
    if (journals.openFiles() > MAX_OPEN_JOURNALS) {
      // If even those cannot be sealed, this fails before another is frozen.
      rewrite(Rewrite::sealRoutinely, false, () -> {});
    }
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
        journals.sweep(false);
      }
      head.failures().sealing(null);
      if (removed) {
        retireUnusedSeries();
      }
    } catch (IOException e) {
      throw IoFailures.of("write to the store", disk.pathOf(""), e);
    } finally {
      rewriting.unlock();
    }
  }

  /** Returns whether any data left the store. */
  private boolean commit(Change change, List<Journal> sealed, Runnable pulse) throws IOException {
    Contents base = journals.settle();
    try (Rewrite rewrite =
        new Rewrite(
            disk, journals::newFileNumber, registry.catalog(), base, clock.lastSecond(), pulse)) {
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
      removed.forEach(backlog.ledger()::giveBack);
      return !removed.isEmpty();
    } finally {
      base.release();
    }
  }

  /** Lets series that have gone idle give up their places, unless a rewrite is under way. */
  public void freeIdlePlaces() {
    if (rewriting.tryLock()) {
      try {
        registry.advanceTo(clock.lastSecond());
      } finally {
        rewriting.unlock();
      }
    }
  }

  /** Forgets the series that have no data. */
  public void retireUnusedSeries() {
    exclusively(
        () -> {
          if (registry.doomAllBut(head.idsInUse())) {
            // Rows that took a doomed key just before are in a journal after this.
            backlog.drain();
            registry.retire(head.idsInUse());
          }
        });
  }

  /** Runs {@code work} while no other thread rewrites, unless the store is closed. */
  private void exclusively(Runnable work) {
    rewriting.lock();
    try {
      if (!closed) {
        work.run();
      }
    } finally {
      rewriting.unlock();
    }
  }

  /** Waits for the rewrite under way, runs {@code lastWork}, and refuses all rewrites after it. */
  public void close(Runnable lastWork) {
    rewriting.lock();
    try {
      try {
        lastWork.run();
      } finally {
        closed = true;
      }
    } finally {
      rewriting.unlock();
    }
  }
}
