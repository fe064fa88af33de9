package dev.tallyring.store.internal.write;

import dev.tallyring.store.DamageException;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FencedDisk;
import dev.tallyring.store.internal.io.IoFailures;
import dev.tallyring.store.internal.state.Checkpoint;
import dev.tallyring.store.internal.state.Contents;
import dev.tallyring.store.internal.state.Directory;
import dev.tallyring.store.internal.state.JournalReader;
import dev.tallyring.store.internal.state.JournalRef;
import dev.tallyring.store.internal.state.Manifest;
import dev.tallyring.store.internal.tiers.Inventory;
import dev.tallyring.store.internal.write.journal.Journal;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a writer finds in its directory. */
record Recovery(Contents contents, Catalog catalog, List<Journal> journals) {
  /**
   * Locks a directory, creates the store if need be, and starts a writer on it.
   *
   * @param onDamagedJournal told of each; if it returns, the frames before the damage are kept
   */
  static Writer open(
      Disk disk, WriterSettings settings, Consumer<DamageException> onDamagedJournal) {
    Catalog catalog = new Catalog(settings.newIndex().get());
    FencedDisk locked = null;
    Contents contents = null;
    Writer writer = null;
    try {
      // Looking comes before locking, which would leave files in a directory that is not ours.
      if (Directory.holdsStore(disk)) {
        Manifest.read(disk, null);
      } else if (settings.mustExist()) {
        throw Directory.noStore(disk);
      }
      locked = FencedDisk.lock(disk, settings.lockWait());
      if (!Directory.holdsStore(disk)) {
        if (settings.mustExist()) {
          throw Directory.noStore(disk);
        }
        create(locked, settings);
      }
      contents = Contents.read(disk, null);
      writer = new Writer(locked, settings, read(disk, contents, catalog, onDamagedJournal));
      return writer;
    } catch (IOException e) {
      throw IoFailures.of("open the store", disk.pathOf(""), e);
    } finally {
      if (writer == null) {
        giveUp(catalog, contents, locked);
      }
    }
  }

  private static void giveUp(
      Catalog catalog, @Nullable Contents contents, @Nullable Closeable lock) {
    catalog.close();
    if (contents != null) {
      contents.release();
    }
    if (lock != null) {
      IoFailures.closeQuietly(lock);
    }
  }

  private static void create(Disk disk, WriterSettings settings) throws IOException {
    Checkpoint checkpoint =
        Checkpoint.empty(
            settings.policy().apply(RetentionPolicy.DEFAULT),
            settings.maxSeries() > 0 ? settings.maxSeries() : WriterSettings.DEFAULT_MAX_SERIES);
    Manifest.first(1, List.of(), checkpoint).draft(disk);
    Manifest.install(disk);
  }

  private static Recovery read(
      Disk disk, Contents contents, Catalog catalog, Consumer<DamageException> onDamage)
      throws IOException {
    contents.readCatalog(0, catalog);
    // Recording must not be the one to find damage. This also brings the names into memory.
    catalog.verify();
    List<Journal> journals = new ArrayList<>();
    for (JournalRef ref : contents.manifest().journals()) {
      JournalReader reader = new JournalReader(contents.file(ref.fileName()), ref.number());
      try {
        reader.readOn(catalog);
        // A killed writer's frames are only in the page cache, and a sync from now on covers them.
        try (Disk.Output file = disk.edit(ref.fileName())) {
          file.sync();
        }
      } catch (DamageException e) {
        onDamage.accept(e);
      }
      journals.add(new Journal(ref, reader.tail()));
    }
    return new Recovery(contents, catalog, journals);
  }

  /** Of segments and journals together. */
  Inventory inventory() {
    Inventory inventory = contents.checkpoint().inventory();
    for (Journal journal : journals) {
      inventory = inventory.plus(journal.tail.footprint());
    }
    return inventory;
  }
}
