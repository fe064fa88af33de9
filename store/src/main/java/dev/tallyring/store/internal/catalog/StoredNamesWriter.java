package dev.tallyring.store.internal.catalog;

import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileSink;
import dev.tallyring.store.internal.io.FileType;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.PeekableIntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * Writes the start of a catalog file, which {@link StoredNames} reads. It takes heap only for the
 * series that are not indexed yet: the others' entries are merged in from their pages.
 */
public final class StoredNamesWriter {
  private static final int BLOCK_SERIES = 64;
  private static final int BLOCK_BYTES = 4_096;

  private final Catalog catalog;
  private final @Nullable StoredNames earlier;
  private final RoaringBitmap series;
  private final long seed;
  private final FileSink file;
  private final ByteWriter directory = new ByteWriter();
  private final ByteWriter page = new ByteWriter();

  private StoredNamesWriter(Catalog catalog, RoaringBitmap ids, FileSink file) {
    this.catalog = catalog;
    this.file = file;
    earlier = catalog.stored();
    seed = earlier == null ? ThreadLocalRandom.current().nextLong() : earlier.seed();
    series = new RoaringBitmap();
    List<MetricName> metrics =
        catalog.metrics().stream().filter(each -> ids.contains(each.id())).toList();
    directory.putLong(seed).putVarint(metrics.size());
    for (MetricName metric : metrics) {
      RoaringBitmap own = catalog.seriesOf(metric.id(), ids);
      directory.putVarint(metric.id()).putVarint(metric.kind().ordinal()).putText(metric.name());
      directory.putBitmap(own);
      writeLabels(metric.id(), own);
      series.or(own);
    }
  }

  private void writeLabels(int metric, RoaringBitmap own) {
    Map<String, RoaringBitmap> byLabel = new TreeMap<>();
    if (!LabelPresence.add(catalog, metric, own, byLabel, StoredNames.MAX_LABEL_NAMES)) {
      directory.putVarint(StoredNames.MAX_LABEL_NAMES + 1);
      return;
    }
    directory.putVarint(byLabel.size());
    byLabel.forEach((label, labelled) -> directory.putText(label).putBitmap(labelled));
  }

  /** Writes the header and the names of {@code ids}, and returns their length. It syncs nothing. */
  public static long write(Disk.Output output, Catalog catalog, RoaringBitmap ids)
      throws IOException {
    FileSink file = new FileSink(output, FileType.HEADER_BYTES + StoredNames.POINTER_BYTES);
    StoredNamesWriter writer = new StoredNamesWriter(catalog, ids, file);
    writer.writePages(writer.writeBlocks());
    ByteWriter start = FileType.CATALOG.header().putLong(file.size());
    file.append(writer.directory.putChecksum(0));
    file.flush();
    start.putInt(writer.directory.size()).putChecksum(FileType.HEADER_BYTES);
    output.write(0, start.array(), start.size());
    return file.size();
  }

  /** Returns the entries that the earlier index lacks, in order. */
  private long[] writeBlocks() throws IOException {
    LongArrayList added = new LongArrayList();
    ByteWriter places = new ByteWriter();
    ByteWriter names = new ByteWriter();
    int blocks = 0;
    for (PeekableIntIterator each = series.getIntIterator(); each.hasNext(); blocks++) {
      int previous = each.peekNext();
      int count = 0;
      places.putVarint(previous);
      for (names.clear();
          each.hasNext() && count < BLOCK_SERIES && names.size() < BLOCK_BYTES;
          count++) {
        int id = each.next();
        byte[] key = catalog.key(id);
        names.putVarint(id - previous).putBlob(key);
        previous = id;
        if (earlier == null || !earlier.series().contains(id)) {
          added.addLong(StoredNames.entry(SeriesKey.hash(key, seed), id));
        }
      }
      ByteWriter block = new ByteWriter().putVarint(count).put(names.array(), names.size());
      file.append(block.putChecksum(0));
      places.putVarint(block.size());
    }
    directory.putVarint(blocks).put(places.array(), places.size());
    long[] entries = added.toLongArray();
    Arrays.sort(entries);
    return entries;
  }

  private void writePages(long[] added) throws IOException {
    int next = 0;
    for (int number = 0; earlier != null && number < earlier.pages(); number++) {
      for (long entry : earlier.page(number)) {
        while (next < added.length && added[next] < entry) {
          append(added[next++]);
        }
        if (series.contains((int) entry)) {
          append(entry);
        }
      }
    }
    while (next < added.length) {
      append(added[next++]);
    }
    endPage();
  }

  private void append(long entry) throws IOException {
    if (page.size() == 0) {
      directory.putLong(entry);
    }
    if (page.putLong(entry).size() == StoredNames.PAGE_ENTRIES * Long.BYTES) {
      endPage();
    }
  }

  private void endPage() throws IOException {
    if (page.size() > 0) {
      file.append(page.putChecksum(0));
      page.clear();
    }
  }
}
