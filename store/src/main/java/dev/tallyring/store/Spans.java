package dev.tallyring.store;

/**
 * Counts how many intervals are open as each second begins. An interval {@code [start, end)} covers
 * the seconds {@code ceil(start)} to {@code ceil(end) - 1}, so intervals that touch do not overlap,
 * and one that crosses no second mark leaves no trace.
 *
 * <p>Any thread may call it, until its store closes. Its methods never wait for the disk, but for a
 * caller that writes the past faster than the disk takes it.
 *
 * <p>Only Tallyring implements this interface and those nested in it, and they may gain methods.
 */
public interface Spans {
  /** Starts an interval now. One still open when the store closes, or crashes, ends there. */
  Span open();

  /**
   * Adds a finished interval.
   *
   * @throws IllegalArgumentException if it ends before it starts, or is not in the years 1970 to
   *     9999
   */
  void addAt(long startMillis, long endMillis);

  /** As {@link #addAt(long, long)}, for {@code weight} intervals at once. */
  void addAt(long startMillis, long endMillis, long weight);

  /** An open interval. Any thread may close it. */
  interface Span extends AutoCloseable {
    /** Ends the interval now. Closing again does nothing. */
    @Override
    void close();
  }
}
