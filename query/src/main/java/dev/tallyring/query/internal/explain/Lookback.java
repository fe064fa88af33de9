package dev.tallyring.query.internal.explain;

import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import org.jspecify.annotations.Nullable;

/**
 * The time in which one metric is weighed: a window, and the history before it.
 *
 * <p>History is read in <i>cells</i>, the buckets of one tier, and compared in <i>slots</i>, which
 * are as many cells as come nearest to the window's length. A window of 20 seconds has 45 slots of
 * 20 cells of a second; one of two hours has 45 slots of two cells of an hour.
 *
 * @param askedFrom where the window that was asked about starts
 * @param from where the window starts that can be read: earlier, if its seconds have expired
 * @param edgeTier reads the window's ends, where they are not whole cells
 * @param start where the first cell starts
 */
record Lookback(
    long askedFrom, long askedTo, long from, long to, Tier cellTier, Tier edgeTier, long start) {
  /** Long enough to see a job that runs every five minutes three times. */
  private static final long HISTORY_SECONDS = 900;

  /** Enough seconds for a metric that is sampled once an hour. */
  private static final int MOST_CELLS = 60_000;

  /** For how long a polled sample may stand for its series. */
  static final int MOST_HELD_SECONDS = 300;

  static final int SLOTS = 45;

  /** With fewer slots, nothing is known of what is usual. */
  static final int MIN_SLOTS = 8;

  /**
   * The finest way to weigh a metric's window, or null if too little lies before it.
   *
   * @param storeStart the store's first second: silence before it says nothing
   */
  static @Nullable Lookback of(Selection metric, long from, long to, long storeStart) {
    Tier kept = Tier.SECOND;
    for (long at = from; at < to; at = metric.resolutionAt(at).endSecond()) {
      Tier finest = metric.resolutionAt(at).finest();
      kept = finest.compareTo(kept) > 0 ? finest : kept;
    }
    Tier suited = kept;
    for (Tier tier : Tier.values()) {
      suited = tier.compareTo(suited) > 0 && tier.bucketSeconds() <= to - from ? tier : suited;
    }
    for (Tier cells : Tier.values()) {
      if (cells.compareTo(suited) < 0) {
        continue;
      }
      Tier edges = cells == suited ? kept : cells;
      Lookback bare = new Lookback(from, to, edges.floor(from), edges.ceil(to), cells, edges, 0);
      long end = cells.floor(from);
      long wanted = Math.max(HISTORY_SECONDS, SLOTS * bare.slotSeconds());
      long start = keptSince(metric, cells, Math.max(cells.ceil(storeStart), end - wanted), end);
      if (end - start >= MIN_SLOTS * bare.slotSeconds()) {
        return new Lookback(from, to, bare.from, bare.to, cells, edges, start);
      }
    }
    return null;
  }

  /** The same window with up to four times the history, or null if there is no more to read. */
  @Nullable Lookback longer(Selection metric, long storeStart) {
    long end = cellTier.floor(from);
    long wanted = Math.max(cellTier.ceil(storeStart), end - 4 * (end - start));
    long earlier = keptSince(metric, cellTier, wanted, end);
    return earlier < start && 4 * historyCells() <= MOST_CELLS
        ? new Lookback(askedFrom, askedTo, from, to, cellTier, edgeTier, earlier)
        : null;
  }

  /** From when, at the earliest {@code start}, a tier has all of the time up to {@code end}. */
  private static long keptSince(Selection metric, Tier tier, long start, long end) {
    long since = start;
    for (long at = start; at < end; at = metric.resolutionAt(at).endSecond()) {
      Resolution stretch = metric.resolutionAt(at);
      if (stretch.finest().compareTo(tier) > 0) {
        since = tier.ceil(stretch.endSecond());
      }
    }
    return since;
  }

  /** Whether the window had to grow, because its seconds or those before it have expired. */
  boolean isWidened() {
    return from != askedFrom || to != askedTo;
  }

  /** Where the last cell ends. The window may reach a little further. */
  long end() {
    return cellTier.floor(to);
  }

  int cells() {
    return cellOf(end());
  }

  /** How many cells lie wholly before the window. */
  int historyCells() {
    return cellOf(from);
  }

  int slotCells() {
    return (int) Math.max(1, Math.round((double) (to - from) / cellTier.bucketSeconds()));
  }

  long slotSeconds() {
    return (long) slotCells() * cellTier.bucketSeconds();
  }

  int cellOf(long second) {
    return (int) ((second - start) / cellTier.bucketSeconds());
  }

  long startOf(int cell) {
    return start + (long) cell * cellTier.bucketSeconds();
  }
}
