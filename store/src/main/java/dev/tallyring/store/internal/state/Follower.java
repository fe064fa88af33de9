package dev.tallyring.store.internal.state;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.catalog.HeapSeriesIndex;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.IoFailures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps up with a directory that another process writes, reading only what is new. Thread-safe. */
public final class Follower implements AutoCloseable {
  private final Disk disk;

  @GuardedBy("this")
  private final Map<Long, JournalReader> journals = new HashMap<>();

  @GuardedBy("this")
  private Catalog catalog = new Catalog(new HeapSeriesIndex());

  @GuardedBy("this")
  private @Nullable View view;

  @GuardedBy("this")
  private boolean closed;

  public Follower(Disk disk) {
    this.disk = disk;
  }

  /** The store as it is now, with its contents retained for the caller. */
  public synchronized View view() {
    if (closed) {
      throw new IllegalStateException("The store is closed.");
    }
    View last = view;
    Contents contents;
    try {
      contents = Contents.read(disk, last == null ? null : last.contents());
    } catch (IOException e) {
      throw IoFailures.of("read the store", disk.pathOf(""), e);
    }
    // Should catching up fail, the next call starts afresh.
    view = null;
    try {
      View next = catchUp(last, contents);
      contents.retain();
      view = next;
      return next;
    } catch (RuntimeException e) {
      contents.release();
      throw e;
    } finally {
      if (last != null) {
        last.contents().release();
      }
    }
  }

  @GuardedBy("this")
  private View catchUp(@Nullable View last, Contents contents) {
    Manifest manifest = contents.manifest();
    boolean changed = last == null || !last.contents().equals(contents);
    if (last == null || !isContinued(last.contents().manifest(), manifest)) {
      catalog = new Catalog(new HeapSeriesIndex());
      journals.clear();
      contents.readCatalog(0, catalog);
    } else if (changed) {
      contents.readCatalog(last.contents().checkpoint().catalog().bytes(), catalog);
    }
    Map<Long, JournalReader> known = new HashMap<>(journals);
    journals.clear();
    List<Tail> tails = new ArrayList<>();
    // Newest first, so that no frame is seen without those written before it.
    for (int i = manifest.journals().size() - 1; i >= 0; i--) {
      JournalRef ref = manifest.journals().get(i);
      JournalReader journal = known.get(ref.number());
      if (journal == null) {
        journal = JournalReader.skimming(contents.file(ref.fileName()), ref.number());
      }
      journals.put(ref.number(), journal);
      changed |= journal.readOn(catalog);
      tails.add(0, journal.tail());
    }
    return last == null || changed ? View.of(contents, catalog, tails) : last;
  }

  /** The writer starts a new catalog file whenever an id may come to mean something else. */
  private static boolean isContinued(Manifest earlier, Manifest later) {
    return earlier.storeId() == later.storeId()
        && earlier.checkpoint().catalog().number() == later.checkpoint().catalog().number();
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (view != null) {
      view.contents().release();
      view = null;
    }
  }
}
