package dev.tallyring.store.internal.state;

import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.catalog.StoredNamesWriter;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileSink;
import dev.tallyring.store.internal.io.FileType;
import java.io.IOException;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * The {@link Catalog} on disk: {@link StoredNames}, then checksummed batches of the records added
 * since.
 */
public final class CatalogFile {
  private static final int BATCH_BYTES = 1 << 16;

  private CatalogFile() {}

  /** Writes a new file that defines {@code ids}, and syncs its content. */
  public static FileRef create(Disk disk, long number, Catalog catalog, RoaringBitmap ids)
      throws IOException {
    try (Disk.Output file = disk.create(FileType.CATALOG.name(number))) {
      long bytes = StoredNamesWriter.write(file, catalog, ids);
      file.sync();
      return new FileRef(number, bytes);
    }
  }

  /** Adds {@code ids} after the committed part of a file, and syncs it. */
  public static FileRef append(Disk disk, FileRef ref, Catalog catalog, RoaringBitmap ids)
      throws IOException {
    String name = FileType.CATALOG.name(ref.number());
    try (FileSink file = new FileSink(disk.edit(name), ref.bytes())) {
      return new FileRef(ref.number(), write(file, catalog, ids));
    }
  }

  private static long write(FileSink file, Catalog catalog, RoaringBitmap ids) throws IOException {
    ByteWriter batch = new ByteWriter();
    for (IntIterator each = ids.getIntIterator(); each.hasNext(); batch.clear()) {
      while (each.hasNext() && batch.size() < BATCH_BYTES) {
        catalog.writeRecord(each.next(), batch);
      }
      file.append(new ByteWriter().putInt(batch.putChecksum(0).size()));
      file.append(batch);
    }
    file.sync();
    return file.size();
  }

  /** Reads the batches in {@code [fromOffset, toOffset)} into {@code catalog}. */
  static void read(ByteSource file, long fromOffset, long toOffset, Catalog catalog) {
    FileType.CATALOG.checkHeader(file);
    ByteReader in = new ByteReader();
    for (long at = Math.max(fromOffset, FileType.HEADER_BYTES); at < toOffset; ) {
      int length = in.load(file, at, Integer.BYTES).getInt();
      if (length < 0 || length > toOffset - at - Integer.BYTES) {
        throw file.damage(at, "the length of a batch is impossible");
      }
      in.loadChecked(file, at + Integer.BYTES, length);
      while (in.hasMore()) {
        catalog.readRecord(in);
      }
      at += Integer.BYTES + length;
    }
  }
}
