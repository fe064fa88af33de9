package dev.tallyring.store.internal.write.journal;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.internal.catalog.Registry;
import dev.tallyring.store.internal.catalog.StoredNames;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.io.IoFailures;
import dev.tallyring.store.internal.state.Checkpoint;
import dev.tallyring.store.internal.state.Contents;
import dev.tallyring.store.internal.state.JournalRef;
import dev.tallyring.store.internal.state.JournalWriter;
import dev.tallyring.store.internal.state.Manifest;
import dev.tallyring.store.internal.tiers.Rings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.agrona.collections.LongArrayList;

/**
 * Writes frames to their journals, and commits. Thread-safe. Its lock is held for short uses of the
 * disk only, so that flushing goes on while segments are written.
 */
public final class Journals {
  private final Disk disk;
  private final Committer committer;
  private final Head head;
  private final Registry registry;

  @GuardedBy("this")
  private boolean closed;

  public Journals(Disk disk, Committer committer, Head head, Registry registry) {
    this.disk = disk;
    this.committer = committer;
    this.head = head;
    this.registry = registry;
  }

  /** Writes all frames, and makes them durable too if asked to {@code sync}. */
  synchronized void flush(boolean sync) {
    if (closed) {
      throw new IllegalStateException("The store is closed.");
    }
    try {
      committer.settle();
      for (Journal journal : head.journals()) {
        write(journal, sync);
        if (head.frameDrops(journal)) {
          write(journal, sync);
        }
      }
      // A successor whose claim is not there by now will read these frames.
      committer.checkFence();
    } catch (IOException e) {
      throw IoFailures.of("write to the store", disk.pathOf(""), e);
    }
  }

  private void write(Journal journal, boolean sync) throws IOException {
    List<Journal.Unsynced> frames = head.unsynced(journal);
    if (frames.isEmpty()) {
      return;
    }
    JournalWriter file = journal.file != null ? journal.file : create(journal);
    LongArrayList offsets = journal.writtenOffsets;
    try {
      for (Journal.Unsynced frame : frames.subList(offsets.size(), frames.size())) {
        offsets.addLong(file.append(frame.runs(), frame.footprint(), registry.catalog()));
      }
      if (sync) {
        file.sync();
        head.synced(journal, FileType.JOURNAL.name(file.number()), offsets);
        offsets.clear();
      }
    } catch (IOException e) {
      file.rewind();
      offsets.clear();
      throw e;
    }
  }

  /** The manifest names a journal before it has frames, so that its loss cannot go unnoticed. */
  private JournalWriter create(Journal journal) throws IOException {
    JournalRef ref = new JournalRef(committer.newFileNumber(), journal.startSecond);
    List<JournalRef> refs = new ArrayList<>(committer.manifest().journals());
    refs.add(ref);
    JournalWriter file = null;
    try {
      file = new JournalWriter(disk, ref.number());
      commit(
          committer.next(refs, committer.manifest().checkpoint()),
          head.contents().rings(),
          List.of());
    } catch (IOException | RuntimeException e) {
      if (file != null) {
        IoFailures.closeQuietly(file);
      }
      committer.sweep(ref.fileName()::equals);
      throw e;
    }
    journal.ref = ref;
    journal.file = file;
    return file;
  }

  /** Commits {@code checkpoint}, whose {@code rings} hold all that the {@code sealed} did. */
  public synchronized void commit(Checkpoint checkpoint, Rings rings, List<Journal> sealed)
      throws IOException {
    List<JournalRef> refs = new ArrayList<>(committer.manifest().journals());
    sealed.forEach(journal -> refs.remove(journal.ref));
    commit(committer.next(refs, checkpoint), rings, sealed);
    sealed.forEach(Journals::closeFile);
  }

  private void commit(Manifest next, Rings rings, List<Journal> sealed) throws IOException {
    Contents contents = new Contents(disk, next, head.contents(), rings.segments());
    StoredNames names;
    try {
      boolean newCatalog =
          next.checkpoint().catalog().number() != head.contents().checkpoint().catalog().number();
      names = newCatalog ? contents.storedNames() : null;
      committer.commit(next);
    } catch (IOException | RuntimeException e) {
      contents.release();
      throw e;
    }
    head.publish(contents, sealed, names);
  }

  /**
   * Gets ready for a rewrite.
   *
   * @return the contents, retained for the caller
   */
  public synchronized Contents settle() throws IOException {
    committer.settle();
    Contents contents = head.contents();
    contents.retain();
    return contents;
  }

  /** How many journals are open for writing. */
  public synchronized long openFiles() {
    return head.journals().stream().filter(journal -> journal.file != null).count();
  }

  public long newFileNumber() {
    return committer.newFileNumber();
  }

  public synchronized boolean hasRolledBack() {
    return committer.hasRolledBack();
  }

  /** Deletes what the manifest does not name. No rewrite may be under way. */
  public synchronized void sweep(boolean spillsToo) {
    if (closed) {
      return;
    }
    Set<String> wanted = head.contents().fileNames();
    committer.sweep(
        name -> !wanted.contains(name) && (spillsToo || FileType.of(name) != FileType.SPILL));
  }

  public synchronized void close() {
    closed = true;
    head.journals().forEach(Journals::closeFile);
  }

  private static void closeFile(Journal journal) {
    if (journal.file != null) {
      IoFailures.closeQuietly(journal.file);
    }
  }
}
