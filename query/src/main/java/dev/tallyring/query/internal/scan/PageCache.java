package dev.tallyring.query.internal.scan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last few reads of one tier, so that neighbouring rows share a read and the heap stays
 * bounded. For one thread.
 *
 * @param <T> what a read gives
 */
final class PageCache<T> {
  /** Both ends of a sliding window, each across a page's edge. */
  private static final int KEPT = 4;

  /** The two edges of a row, or two peaks that lie close, are no reason to read ahead. */
  private static final int NEAR_READS_TO_READ_AHEAD = 2;

  /** Reads a range from the store. */
  interface Reader<T> {
    T read(long from, long to);
  }

  /** What the store has in {@code [from, to)}. */
  record Page<T>(long from, long to, T content) {}

  private final Reader<T> reader;
  private final long pageSeconds;
  private final long usefulFrom;
  private final long usefulTo;
  private final List<Page<T>> pages = new ArrayList<>(KEPT);
  private int nearReads;

  /** Reads ahead only within {@code [usefulFrom, usefulTo)}. */
  PageCache(long pageSeconds, long usefulFrom, long usefulTo, Reader<T> reader) {
    this.reader = reader;
    this.pageSeconds = pageSeconds;
    this.usefulFrom = usefulFrom;
    this.usefulTo = usefulTo;
  }

  /**
   * All that is useful of the page that holds {@code second}; null if that second is not useful.
   */
  @Nullable Page<T> getWhole(long second) {
    if (second < usefulFrom || second >= usefulTo) {
      return null;
    }
    long pageFrom = second - Math.floorMod(second, pageSeconds);
    return get(Math.max(pageFrom, usefulFrom), Math.min(pageFrom + pageSeconds, usefulTo));
  }

  /** A page that holds the bucket edge {@code from}. It may end before {@code to}. */
  Page<T> get(long from, long to) {
    for (int i = pages.size() - 1; i >= 0; i--) {
      Page<T> page = pages.get(i);
      if (page.from <= from && from < page.to) {
        return page;
      }
    }
    long pageFrom = from - Math.floorMod(from, pageSeconds);
    nearReads = hasBeenNear(pageFrom) ? nearReads + 1 : 0;
    boolean narrow = nearReads < NEAR_READS_TO_READ_AHEAD;
    long start = narrow ? from : Math.max(pageFrom, Math.min(from, usefulFrom));
    long end = Math.min(pageFrom + pageSeconds, narrow ? to : Math.max(to, usefulTo));
    Page<T> page = new Page<>(start, end, reader.read(start, end));
    if (pages.size() == KEPT) {
      pages.remove(0);
    }
    pages.add(page);
    return page;
  }

  /** Steps come back to a page, or go on to the next; a search for peaks leaps about. */
  private boolean hasBeenNear(long pageFrom) {
    for (Page<T> page : pages) {
      if (page.to >= pageFrom && page.from < pageFrom + pageSeconds) {
        return true;
      }
    }
    return false;
  }
}
