package dev.tallyring.store.internal.catalog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.agrona.collections.Long2LongHashMap;
import org.roaringbitmap.RoaringBitmap;

/**
 * Keys packed into pages of the heap, under an open-addressing table of ids. A series takes its key
 * and about 30 bytes, where a map of strings would take some 150 more.
 */
public final class HeapSeriesIndex implements SeriesIndex {
  private static final int PAGE_BYTES = 1 << 17;

  private final long seed = ThreadLocalRandom.current().nextLong();
  private final List<byte[]> pages = new ArrayList<>();
  private int pageUsed = PAGE_BYTES;

  /** By id: the key's page, its offset there and its length, in 21 bits each. */
  private final Long2LongHashMap places = new Long2LongHashMap(-1);

  /** No map of a library can compare keys that lie in the pages. */
  private int[] table = new int[16];

  @Override
  public int find(byte[] key) {
    return table[slotOf(key)];
  }

  @Override
  public byte[] key(int id) {
    long place = places.get(id);
    return Arrays.copyOfRange(page(place), offset(place), offset(place) + length(place));
  }

  @Override
  public void put(int id, byte[] key) {
    if (pageUsed + key.length > PAGE_BYTES) {
      pages.add(new byte[PAGE_BYTES]);
      pageUsed = 0;
    }
    System.arraycopy(key, 0, pages.get(pages.size() - 1), pageUsed, key.length);
    places.put(id, (long) (pages.size() - 1) << 42 | (long) pageUsed << 21 | key.length);
    pageUsed += key.length;
    table[slotOf(key)] = id;
    if (places.size() > table.length / 2) {
      int[] old = table;
      table = new int[2 * old.length];
      for (int present : old) {
        if (present != NONE) {
          table[slotOf(key(present))] = present;
        }
      }
    }
  }

  @Override
  public SeriesIndex retaining(RoaringBitmap kept) {
    SeriesIndex copy = new HeapSeriesIndex();
    kept.forEach((int id) -> copy.put(id, key(id)));
    return copy;
  }

  /** The slot that holds {@code key}, or the free one where it belongs. */
  private int slotOf(byte[] key) {
    int mask = table.length - 1;
    int slot = SeriesKey.hash(key, seed) & mask;
    while (table[slot] != NONE && !hasKey(places.get(table[slot]), key)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean hasKey(long place, byte[] key) {
    int from = offset(place);
    return Arrays.equals(page(place), from, from + length(place), key, 0, key.length);
  }

  private byte[] page(long place) {
    return pages.get((int) (place >>> 42));
  }

  private static int offset(long place) {
    return (int) (place >>> 21) & 0x1FFFFF;
  }

  private static int length(long place) {
    return (int) place & 0x1FFFFF;
  }
}
