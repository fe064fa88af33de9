package dev.tallyring.store.internal.state;

import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileSink;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.io.IoFailures;
import dev.tallyring.store.internal.run.Extent;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.tiers.Segment;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Writes a {@link View} to another directory. The manifest goes last: half a copy is no store. */
public final class Backup {
  private Backup() {}

  /** As {@link Store#backup}. Takes over the caller's hold on the view's contents. */
  public static void copy(View view, Disk target) {
    try {
      if (!Directory.contents(target).isEmpty()) {
        throw new StoreException(
            "The directory "
                + target.pathOf("")
                + " is not empty. A backup needs an empty or new one.");
      }
      target.createDirectory();
      Closeable lock = target.lock();
      try (lock) {
        writeOrRemove(view, target);
      }
    } catch (IOException e) {
      throw IoFailures.of("write the backup", target.pathOf(""), e);
    } finally {
      view.contents().release();
    }
  }

  private static void writeOrRemove(View view, Disk target) throws IOException {
    if (Directory.holdsStore(target)) {
      throw new StoreException("Another store was just created in " + target.pathOf("") + ".");
    }
    try {
      write(view, target);
    } catch (IOException | RuntimeException e) {
      target.delete(Manifest.FILE);
      for (String name : target.list()) {
        if (FileType.of(name) != null) {
          target.delete(name);
        }
      }
      throw e;
    }
  }

  private static void write(View view, Disk target) throws IOException {
    Contents contents = view.contents();
    Checkpoint checkpoint = contents.checkpoint();
    for (Segment segment : contents.rings().segments()) {
      // A backup of damage would be found out when it is needed.
      segment.verify();
      try (FileSink file = new FileSink(target.create(segment.ref().fileName()), 0)) {
        file.copy(segment.bytes());
        file.sync();
      }
    }
    if (checkpoint.notes().exists()) {
      contents.notes().write(target, checkpoint.notes().number());
    }
    long number = contents.manifest().nextFileNumber();
    FileRef catalog =
        CatalogFile.create(target, number, view.catalog(), checkpoint.inventory().ids());
    List<JournalRef> journals = new ArrayList<>();
    if (!view.fresh().isEmpty() || !view.freshFootprint().dropped().isEmpty()) {
      journals.add(writeJournal(view, target, number + 1));
    }
    target.syncDirectory();
    Manifest.first(number + 2, journals, checkpoint.withCatalog(catalog)).draft(target);
    Manifest.install(target);
  }

  private static JournalRef writeJournal(View view, Disk target, long number) throws IOException {
    try (JournalWriter journal = new JournalWriter(target, number)) {
      journal.append(List.of(), view.freshFootprint(), view.catalog());
      for (SortedRun run : view.fresh()) {
        run.forEachBlock(rows -> {});
        journal.append(List.of(run), new Footprint(), view.catalog());
      }
      journal.sync();
      // The second sync is for the mark.
      journal.sync();
    }
    long lastSecond = 0;
    for (Extent extent : view.inventory().extents().values()) {
      lastSecond = Math.max(lastSecond, extent.lastSecond());
    }
    return new JournalRef(number, lastSecond);
  }
}
