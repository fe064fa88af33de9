package dev.tallyring.store.internal.state;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileSink;
import dev.tallyring.store.internal.io.FileType;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The one file that says what the store is. Replacing it is the only way in which anything but the
 * end of a journal changes.
 *
 * @param storeId random, so that a reader notices another store in the same directory
 * @param generation how often the manifest was replaced
 * @param nextFileNumber past the numbers of all files so far
 */
public record Manifest(
    long storeId,
    long generation,
    long nextFileNumber,
    List<JournalRef> journals,
    Checkpoint checkpoint) {
  public static final String FILE = "tallyring.manifest";

  /** Where the next manifest is written, before it is renamed. */
  public static final String DRAFT_FILE = FILE + ".new";

  /** The manifest of a new store, or of one that readers are to take for new. */
  public static Manifest first(
      long nextFileNumber, List<JournalRef> journals, Checkpoint checkpoint) {
    long storeId = ThreadLocalRandom.current().nextLong();
    return new Manifest(storeId, 1, nextFileNumber, journals, checkpoint);
  }

  /**
   * Reads the manifest, or returns {@code known} if it is still that one.
   *
   * @throws StoreException if there is no store, or one of a newer format
   */
  public static Manifest read(Disk disk, @Nullable Manifest known) throws IOException {
    ByteSource file;
    try {
      file = disk.open(FILE);
    } catch (NoSuchFileException e) {
      // A writer may create the store just now.
      if (!Directory.holdsStore(disk)) {
        throw Directory.noStore(disk);
      }
      file = disk.open(FILE);
    }
    try {
      return known != null && known.isIn(file) ? known : parse(file);
    } finally {
      file.release();
    }
  }

  private boolean isIn(ByteSource file) {
    ByteReader in = new ByteReader().load(file, FileType.HEADER_BYTES, 2 * Long.BYTES);
    return in.getLong() == storeId && in.getLong() == generation;
  }

  private static Manifest parse(ByteSource file) {
    int version = FileType.MANIFEST.versionOf(file);
    if (version > FileType.FORMAT_VERSION) {
      throw new StoreException(
          file.path()
              + " has format version "
              + version
              + ", and this Tallyring reads up to version "
              + FileType.FORMAT_VERSION
              + ". Nothing was changed. Use a newer Tallyring.");
    }
    FileType.MANIFEST.checkHeader(file);
    ByteReader in = new ByteReader().loadChecked(file, 0, file.size());
    in.skip(FileType.HEADER_BYTES);
    long storeId = in.getLong();
    long generation = in.getLong();
    long nextFileNumber = in.getVarint();
    List<JournalRef> journals = new ArrayList<>();
    for (int count = in.getCount(); count > 0; count--) {
      journals.add(
          new JournalRef(in.getAtMost(nextFileNumber), in.getAtMost(Snapshot.END_OF_TIME_SECOND)));
    }
    return new Manifest(
        storeId, generation, nextFileNumber, journals, Checkpoint.read(in, version));
  }

  /** Writes the draft, which changes nothing yet. */
  public void draft(Disk disk) throws IOException {
    ByteWriter out = FileType.MANIFEST.header().putLong(storeId).putLong(generation);
    out.putVarint(nextFileNumber).putVarint(journals.size());
    for (JournalRef journal : journals) {
      out.putVarint(journal.number()).putVarint(journal.startSecond());
    }
    checkpoint.write(out);
    try (FileSink file = new FileSink(disk.create(DRAFT_FILE), 0)) {
      file.append(out.putChecksum(0));
      file.sync();
    }
  }

  /** Makes the draft the manifest. If this fails, either may be the one that lasts. */
  public static void install(Disk disk) throws IOException {
    disk.rename(DRAFT_FILE, FILE);
    disk.syncDirectory();
  }
}
