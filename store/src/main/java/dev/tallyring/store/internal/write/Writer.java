package dev.tallyring.store.internal.write;

import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.internal.catalog.Registry;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FencedDisk;
import dev.tallyring.store.internal.io.IoFailures;
import dev.tallyring.store.internal.record.Backlog;
import dev.tallyring.store.internal.record.HostClock;
import dev.tallyring.store.internal.record.Ledger;
import dev.tallyring.store.internal.state.Checkpoint;
import dev.tallyring.store.internal.state.Contents;
import dev.tallyring.store.internal.tiers.Inventory;
import dev.tallyring.store.internal.write.commit.Change;
import dev.tallyring.store.internal.write.commit.Rewriter;
import dev.tallyring.store.internal.write.journal.Committer;
import dev.tallyring.store.internal.write.journal.Flusher;
import dev.tallyring.store.internal.write.journal.Head;
import dev.tallyring.store.internal.write.journal.Journals;
import dev.tallyring.store.internal.write.load.LoadTarget;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The one writer of a directory: it connects the parts that change it, and ends them. Thread-safe.
 *
 * <p>Locks are taken in this order: a load's; the {@link Rewriter}'s, which is held for as long as
 * segments are written; the {@link Journals}; a handle's stripe; the {@link Backlog}; {@link Head};
 * the {@link Registry}. Recording takes only the last four, which are never held while the disk is
 * written. The host's clock, tasks, executor and error handler are called with none of them held.
 */
final class Writer {
  private final FencedDisk disk;
  private final HostClock clock;

  private final Registry registry;
  private final Head head;
  private final Backlog backlog;
  private final Journals journals;
  private final Flusher flusher;
  private final Rewriter rewriter;
  private final LoadTarget loadTarget;

  /** Takes over the locked disk, and the hold on {@code recovered}'s contents. */
  Writer(FencedDisk disk, WriterSettings settings, Recovery recovered) throws IOException {
    this.disk = disk;

    clock = new HostClock(settings.clock());
    Contents contents = recovered.contents();
    int maxSeries =
        settings.maxSeries() > 0 ? settings.maxSeries() : contents.checkpoint().maxSeries();
    registry = new Registry(recovered.catalog(), maxSeries);
    registry.advanceTo(clock.lastSecond());
    Inventory inventory = recovered.inventory();
    Ledger ledger = new Ledger(inventory.extents());
    AtomicLong arrivals = new AtomicLong(inventory.nextArrival());
    head = new Head(contents, recovered.journals(), registry, clock, settings.bufferBytes());
    backlog = new Backlog(registry, ledger, arrivals, clock, this::keepsHistograms, head);
    journals = new Journals(disk, new Committer(disk, contents.manifest()), head, registry);
    flusher =
        new Flusher(
            backlog,
            head,
            journals,
            clock,
            new Flusher.Intervals(settings.flushInterval(), settings.syncInterval()));
    rewriter = new Rewriter(disk, head, journals, backlog, clock);
    loadTarget =
        new LoadTarget(
            disk.pathOf(""), rewriter, registry, ledger, arrivals, clock, this::keepsHistograms);
    head.onBehind(this::catchUp);
    journals.sweep(true);
  }

  private boolean keepsHistograms(int metric) {
    RetentionPolicy policy = head.contents().checkpoint().policy();
    return policy.histogramOptOuts().isEmpty()
        || policy.keepsHistograms(registry.catalog().metricOf(metric).name());
  }

  Disk disk() {
    return disk;
  }

  HostClock clock() {
    return clock;
  }

  Registry registry() {
    return registry;
  }

  Head head() {
    return head;
  }

  Backlog backlog() {
    return backlog;
  }

  Flusher flusher() {
    return flusher;
  }

  Rewriter rewriter() {
    return rewriter;
  }

  LoadTarget loadTarget() {
    return loadTarget;
  }

  Checkpoint checkpoint() {
    return head.contents().checkpoint();
  }

  /** Brings the writer up to the host's clock. Call it with no lock held. */
  void readClock() {
    backlog.readClock();
  }

  /** Writes all that was recorded to the journal. Call it with no lock held. */
  void flush(boolean sync) {
    readClock();
    flusher.flush(sync);
    rewriter.freeIdlePlaces();
  }

  /** Writes, and if need be seals, for a caller that records faster than the disk takes it. */
  private void catchUp() {
    readClock();
    try {
      flusher.flushRoutinely();
      if (head.isBehind()) {
        rewriter.awaitSeal(flusher::pulse);
      }
    } catch (IllegalStateException e) {
      // The store was closed meanwhile, which recording takes without a word.
    }
  }

  /** Commits a change, together with all that was recorded so far. Call it with no lock held. */
  void rewrite(Change change) {
    readClock();
    rewriter.rewrite(change);
  }

  /** Seals what is left, or failing that syncs it, and lets go of the directory. */
  void close() {
    try {
      rewriter.close(this::saveTheRest);
    } finally {
      abandon();
    }
  }

  private void saveTheRest() {
    backlog.close();
    try {
      if (!head.journals().isEmpty()) {
        rewriter.sealAll(flusher::pulse);
        return;
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      // The journal keeps the data just as well, and the next writer seals it.
    }
    // Also without a journal, since a commit that failed may still have to be taken back.
    flusher.writeFrames(true);
  }

  /** Lets go of the directory, and writes nothing. */
  void abandon() {
    journals.close();
    registry.close();
    head.close();
    IoFailures.closeQuietly(disk);
  }
}
