package dev.tallyring.store.internal.read;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.internal.state.Contents;
import dev.tallyring.store.internal.state.View;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Hands out snapshots, and sees to it that each gives its files back. Thread-safe. */
public final class Snapshots implements AutoCloseable {
  private final Set<Lease> leases = ConcurrentHashMap.newKeySet();
  private final ReferenceQueue<Object> abandoned = new ReferenceQueue<>();
  private final ReadCache cache = new ReadCache();
  private volatile boolean closed;

  /** A snapshot's hold on its files. Reads lock it, so that no file goes away under them. */
  final class Lease extends WeakReference<Object> {
    @GuardedBy("this")
    private @Nullable Contents contents;

    private Lease(Object holder, Contents contents) {
      super(holder, abandoned);
      this.contents = contents;
    }

    synchronized void checkOpen() {
      if (contents == null) {
        throw new IllegalStateException("The snapshot is closed, or its store is.");
      }
    }

    synchronized void end() {
      if (contents != null) {
        contents.release();
        contents = null;
        leases.remove(this);
      }
    }
  }

  /** A snapshot that takes over the caller's hold on the view's contents. */
  public Snapshot of(View view) {
    endAbandoned();
    return new StoreSnapshot(this, view);
  }

  ReadCache cache() {
    return cache;
  }

  Lease lease(Object holder, Contents contents) {
    Lease lease = new Lease(holder, contents);
    leases.add(lease);
    if (closed) {
      lease.end();
    }
    return lease;
  }

  /** Gives back the files of snapshots that were collected without being closed. */
  public void endAbandoned() {
    while (abandoned.poll() instanceof Lease lease) {
      lease.end();
    }
  }

  /**
   * The series of a selection.
   *
   * @throws IllegalArgumentException if it is not from one of these snapshots
   */
  public RoaringBitmap idsOf(Selection selection) {
    if (selection instanceof SeriesSelection ours && ours.isFrom(this)) {
      return ours.ids();
    }
    throw new IllegalArgumentException(
        "The selection is not from a snapshot of this Store object.");
  }

  /** Closes all snapshots, each after the read that it is in. */
  @Override
  public void close() {
    closed = true;
    leases.forEach(Lease::end);
  }
}
