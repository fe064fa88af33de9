package dev.tallyring.store.internal.table;

import dev.tallyring.store.Histogram;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The histogram bins of all rows of a {@link Table}, as linked lists in shared arrays. A row holds
 * the head of its list in a cell, so it stays a fixed number of longs. For one thread.
 *
 * <p>A list is in no order, and may name a bin more than once. That makes merging two rows a plain
 * append, whatever order rows come in; {@link BinCounts} sorts a list when it is read. Two things
 * bound memory. While one list is being added to, a small cache finds the bins that it just got.
 * And once the entries have doubled, the table {@linkplain #compact compacts} all lists.
 */
final class BinLists {
  /** The head of a list without entries. */
  static final int EMPTY = 0;

  static final int ENTRY_BYTES = 2 * Integer.BYTES + Long.BYTES;

  private static final int CACHE_SLOTS = 512;
  private static final int MIN_ENTRIES_TO_CACHE = 16;
  private static final int MIN_ENTRIES_TO_COMPACT = 1_024;

  /** Short lists seldom name a bin twice, so compacting them would only cost a sort. */
  private static final int LOOSE_ENTRIES_PER_ROW = 16;

  // By entry, from 1.
  private int[] bins = {};
  private long[] counts = {};
  private int[] next = {};
  private int last;
  private int lastWhenCompacted;

  /** The entries from this one to the last all belong to the list whose head is the last. */
  private int newestListFrom = 1;

  /** By a bin's low bits, an entry that may have it. It is checked, and so never cleared. */
  private int[] cache = {};

  int entries() {
    return last;
  }

  void clear() {
    last = 0;
    lastWhenCompacted = 0;
    newestListFrom = 1;
  }

  /** Adds to a list, and returns its new head. */
  int add(int head, int bin, long count) {
    if (head != last) {
      newestListFrom = last + 1;
    } else if (last - newestListFrom >= MIN_ENTRIES_TO_CACHE) {
      if (cache.length == 0) {
        cache = new int[CACHE_SLOTS];
      }
      int slot = bin & (CACHE_SLOTS - 1);
      int entry = cache[slot];
      if (entry >= newestListFrom && entry <= last && bins[entry] == bin) {
        counts[entry] += count;
        return head;
      }
      cache[slot] = last + 1;
    }
    return push(head, bin, count);
  }

  /** As {@link #add}, for a bin that the list does not have yet. */
  int addNew(int head, int bin, long count) {
    if (head != last) {
      newestListFrom = last + 1;
    }
    return push(head, bin, count);
  }

  /** Makes room for so many more entries. */
  void reserve(int entries) {
    if (last + entries >= bins.length) {
      int capacity = Math.max(last + entries + 8, 2 * last);
      bins = Arrays.copyOf(bins, capacity);
      counts = Arrays.copyOf(counts, capacity);
      next = Arrays.copyOf(next, capacity);
    }
  }

  private int push(int head, int bin, long count) {
    reserve(1);
    last++;
    bins[last] = bin;
    counts[last] = count;
    next[last] = head;
    return last;
  }

  /** Adds a list of {@code source}, which may be this, and returns the new head. */
  int addAll(int head, BinLists source, int sourceHead) {
    int newHead = head;
    for (int entry = sourceHead; entry != EMPTY; entry = source.next[entry]) {
      newHead = add(newHead, source.bins[entry], source.counts[entry]);
    }
    return newHead;
  }

  /** Adds a list of another {@code source} as a list of its own, and returns its head. */
  int addCopy(BinLists source, int sourceHead) {
    // A list that was made in one go lies in one piece.
    int first = sourceHead;
    while (first > 1 && source.next[first] == first - 1) {
      first--;
    }
    if (source.next[first] != EMPTY) {
      return addAll(EMPTY, source, sourceHead);
    }
    int length = sourceHead + 1 - first;
    reserve(length);
    newestListFrom = last + 1;
    System.arraycopy(source.bins, first, bins, newestListFrom, length);
    System.arraycopy(source.counts, first, counts, newestListFrom, length);
    next[newestListFrom] = EMPTY;
    for (int entry = newestListFrom + 1; entry <= last + length; entry++) {
      next[entry] = entry - 1;
    }
    last += length;
    return last;
  }

  /** A list as a histogram if it lies in one piece and in order, as a decoded one does; or null. */
  @Nullable Histogram histogramIfSettled(int head, int coarseness) {
    int first = head;
    while (first > 1 && next[first] == first - 1 && bins[first - 1] < bins[first]) {
      first--;
    }
    if (next[first] != EMPTY || coarseness > 0 || head - first >= Histogram.MAX_BINS) {
      return null;
    }
    return new BinHistogram(
        Arrays.copyOfRange(bins, first, head + 1), Arrays.copyOfRange(counts, first, head + 1), 0);
  }

  void addTo(BinCounts into, int head) {
    for (int entry = head; entry != EMPTY; entry = next[entry]) {
      into.add(bins[entry], counts[entry]);
    }
  }

  /** Whether compacting has been paid for, by entries added since the last time. */
  boolean isCompactionDue(int rows) {
    return last
        > 2L * lastWhenCompacted + (long) LOOSE_ENTRIES_PER_ROW * rows + MIN_ENTRIES_TO_COMPACT;
  }

  /** Adds settled bins as a new list that counts as compact, and returns its head. */
  int compact(BinCounts settled) {
    int head = EMPTY;
    newestListFrom = last + 1;
    for (int i = 0; i < settled.size(); i++) {
      head = push(head, settled.bin(i), settled.count(i));
    }
    lastWhenCompacted = last;
    return head;
  }

  /** A copy to read, in which the same heads hold. */
  BinLists copy() {
    BinLists copy = new BinLists();
    copy.bins = Arrays.copyOf(bins, last + 1);
    copy.counts = Arrays.copyOf(counts, last + 1);
    copy.next = Arrays.copyOf(next, last + 1);
    copy.last = last;
    copy.newestListFrom = newestListFrom;
    return copy;
  }
}
