package dev.tallyring.store.internal.catalog;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.DamageException;
import dev.tallyring.store.Kind;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.FileType;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * The indexed part of a catalog file: the names of series, read in place, so that those which have
 * gone idle take no heap and opening a store parses none of them. Thread-safe.
 *
 * <p>Keys lie in small blocks in the order of their ids. To find an id by its key, pages hold an
 * entry for each series, the key's hash above the id, in ascending order. The heap has the first id
 * of each block and the first entry of each page: a third of a byte a series. So {@code
 * pod="web-7"} is found by a search of the first entries, one page, and the block of the id there.
 *
 * <p>It does not own the file, which the store's contents keep for as long as they use this
 * catalog. A read that comes later is refused, since touching an unmapped file kills the JVM.
 */
public final class StoredNames {
  /** The directory's offset and length, and a checksum. */
  static final int POINTER_BYTES = Long.BYTES + 2 * Integer.BYTES;

  static final int PAGE_ENTRIES = 128;
  private static final int PAGE_BYTES = PAGE_ENTRIES * Long.BYTES + Integer.BYTES;
  private static final int CACHED_BLOCKS = 64;

  /** A metric whose series have more names of labels than this gets no list of them. */
  static final int MAX_LABEL_NAMES = 256;

  /**
   * A metric, and its series here.
   *
   * @param byLabel the series that have each label; null if there are too many labels to list
   */
  record MetricSeries(
      MetricName metric, RoaringBitmap series, @Nullable Map<String, RoaringBitmap> byLabel) {}

  private static final class NameBlock {
    final int number;
    final int[] ids;
    final byte[][] keys;

    NameBlock(int number, int size) {
      this.number = number;
      ids = new int[size];
      keys = new byte[size][];
    }
  }

  private final ByteSource file;
  private final long end;
  private final long seed;
  private final Map<Integer, MetricSeries> metrics = new TreeMap<>();
  private final RoaringBitmap series = new RoaringBitmap();
  private final int seriesCount;
  private final int[] firstIds;

  /** Where each block starts, and then the first page. */
  private final long[] blockOffsets;

  private final long[] firstEntries;

  @GuardedBy("this")
  private final ByteReader reader = new ByteReader();

  @GuardedBy("this")
  private final @Nullable NameBlock[] cache = new NameBlock[CACHED_BLOCKS];

  /** Where the last key was found. The next one asked for mostly follows it. */
  @GuardedBy("this")
  private NameBlock lastBlock = new NameBlock(-1, 0);

  @GuardedBy("this")
  private int lastIndex;

  /** The indexed part of a catalog file, or null for a file of format 1, which has none. */
  public static @Nullable StoredNames of(ByteSource file) {
    return FileType.CATALOG.checkHeader(file) == 1 ? null : new StoredNames(file);
  }

  private StoredNames(ByteSource file) {
    this.file = file;
    ByteReader in = new ByteReader().loadChecked(file, FileType.HEADER_BYTES, POINTER_BYTES);
    long offset = in.getLong();
    int length = in.getInt();
    end = offset + length;
    in.loadChecked(file, offset, length);
    seed = in.getLong();
    for (int count = in.getCount(); count > 0; count--) {
      int id = (int) in.getAtMost(Catalog.MAX_ID);
      Kind kind = in.getChoice(Kind.values());
      MetricSeries metric =
          new MetricSeries(new MetricName(id, in.getText(), kind), in.getBitmap(), readLabels(in));
      RoaringBitmap own = metric.series();
      if (id == 0
          || metrics.containsKey(id)
          || (!own.isEmpty() && (own.first() <= id || own.last() > Catalog.MAX_ID))
          || RoaringBitmap.intersects(series, own)) {
        throw in.damage("a series is malformed");
      }
      metrics.put(id, metric);
      series.or(own);
    }
    seriesCount = series.getCardinality();
    firstIds = new int[in.getCount()];
    blockOffsets = new long[firstIds.length + 1];
    blockOffsets[0] = FileType.HEADER_BYTES + POINTER_BYTES;
    for (int i = 0; i < firstIds.length; i++) {
      firstIds[i] = (int) in.getAtMost(Catalog.MAX_ID);
      blockOffsets[i + 1] = blockOffsets[i] + in.getAtMost(offset);
    }
    firstEntries = new long[(seriesCount + PAGE_ENTRIES - 1) / PAGE_ENTRIES];
    Arrays.setAll(firstEntries, unused -> in.getLong());
  }

  private static @Nullable Map<String, RoaringBitmap> readLabels(ByteReader in) {
    long count = in.getAtMost(MAX_LABEL_NAMES + 1);
    if (count > MAX_LABEL_NAMES) {
      return null;
    }
    Map<String, RoaringBitmap> byLabel = new TreeMap<>();
    for (; count > 0; count--) {
      byLabel.put(in.getText(), in.getBitmap());
    }
    return byLabel;
  }

  /** Where the part ends in the file. */
  public long end() {
    return end;
  }

  long seed() {
    return seed;
  }

  Collection<MetricSeries> metrics() {
    return metrics.values();
  }

  @Nullable MetricSeries metric(int id) {
    return metrics.get(id);
  }

  /** Do not change it. */
  RoaringBitmap series() {
    return series;
  }

  static long entry(int hash, int id) {
    return (long) hash << Integer.SIZE | id;
  }

  /** The key of one of the {@link #series}. Do not change it. */
  synchronized byte[] key(int id) {
    if (lastIndex + 1 < lastBlock.ids.length && lastBlock.ids[lastIndex + 1] == id) {
      return lastBlock.keys[++lastIndex];
    }
    int number = floor(Arrays.binarySearch(firstIds, id));
    NameBlock block = number < 0 ? null : block(number);
    int index = block == null ? -1 : Arrays.binarySearch(block.ids, id);
    if (block == null || index < 0) {
      throw damage("it lacks series that have data");
    }
    lastBlock = block;
    lastIndex = index;
    return block.keys[index];
  }

  /** The id of a key, or {@link SeriesIndex#NONE}. */
  int find(byte[] key) {
    long least = entry(SeriesKey.hash(key, seed), 0);
    long most = least + Integer.MAX_VALUE;
    for (int page = Math.max(0, floor(Arrays.binarySearch(firstEntries, least)));
        page < pages() && firstEntries[page] <= most;
        page++) {
      for (long entry : page(page)) {
        if (entry >= least && entry <= most && Arrays.equals(key((int) entry), key)) {
          return (int) entry;
        }
      }
    }
    return SeriesIndex.NONE;
  }

  private static int floor(int searchResult) {
    return searchResult >= 0 ? searchResult : -searchResult - 2;
  }

  int pages() {
    return firstEntries.length;
  }

  synchronized long[] page(int number) {
    long[] entries = new long[Math.min(PAGE_ENTRIES, seriesCount - number * PAGE_ENTRIES)];
    ByteReader in =
        load(
            blockOffsets[firstIds.length] + (long) number * PAGE_BYTES,
            (long) entries.length * Long.BYTES + Integer.BYTES);
    for (int i = 0; i < entries.length; i++) {
      entries[i] = in.getLong();
    }
    return entries;
  }

  @GuardedBy("this")
  private NameBlock block(int number) {
    NameBlock block = cache[number % CACHED_BLOCKS];
    if (block == null || block.number != number) {
      ByteReader in = load(blockOffsets[number], blockOffsets[number + 1] - blockOffsets[number]);
      int count = in.getCount();
      block = new NameBlock(number, count);
      for (int i = 0, id = firstIds[number]; i < count; i++) {
        id += (int) in.getAtMost(Catalog.MAX_ID);
        block.ids[i] = id;
        block.keys[i] = in.getBlob();
        if (!SeriesKey.isWellFormed(block.keys[i])) {
          throw in.damage("a series is malformed");
        }
      }
      cache[number % CACHED_BLOCKS] = block;
    }
    return block;
  }

  @GuardedBy("this")
  private ByteReader load(long offset, long length) {
    if (!file.tryRetain()) {
      throw new IllegalStateException("The snapshot is closed, or its store is.");
    }
    try {
      return reader.loadChecked(file, offset, length);
    } finally {
      file.release();
    }
  }

  /** Reads every byte, and throws {@link DamageException} at the first fault. */
  void verify() {

    for (IntIterator each = series.getIntIterator(); each.hasNext(); ) {
      int id = each.next();
      MetricSeries metric = metrics.get(SeriesKey.metric(key(id)));
      if (metric == null || !metric.series().contains(id)) {
        throw damage("a series is malformed");
      }
    }
    for (int page = 0; page < pages(); page++) {
      for (long entry : page(page)) {
        if (!series.contains((int) entry)) {
          throw damage("its index names an unknown series");
        }
      }
    }
  }

  DamageException damage(String what) {
    return file.damage(FileType.HEADER_BYTES, what);
  }
}
