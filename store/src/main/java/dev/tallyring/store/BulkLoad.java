package dev.tallyring.store;

import java.util.Map;
import java.util.concurrent.Executor;

/**
 * Writes any amount of data, in any order and in bounded memory, all or nothing. Nothing shows
 * until {@link #commit}; closing without it leaves the store as it was.
 *
 * <pre>{@code
 * try (BulkLoad load = store.bulkLoad()) {
 *   BulkLoad.Series kills = load.newBatch().series("game", Kind.COUNTER, Map.of("action", "kill"));
 *   kills.add(epochMillis, 1);
 *   load.commit();
 * }
 * }</pre>
 *
 * <p>Any thread may call it. Each {@link Batch} is for one thread at a time, and all must have
 * finished before {@code commit} or {@code close}. Unlike recording, a load uses the disk on its
 * callers' threads, and throws {@link StoreException} if that fails. Bad values throw {@link
 * IllegalArgumentException} with a sentence for the user, and leave the load usable.
 *
 * <p>Only Tallyring implements this interface and those nested in it, and they may gain methods.
 */
public interface BulkLoad extends AutoCloseable {
  /** A new way in, for one thread. It takes up to 16 MB of heap. */
  Batch newBatch();

  /** Changes the store's retention as part of this load, before any of its data expires. */
  void keep(Retention retention);

  /** As {@link #keep(Retention)}, for the metrics that match a glob. */
  void keep(String metricGlob, Retention retention);

  /**
   * Takes over another store's policy: its retention, and its rules and opt-outs after this store's
   * own. Of the two size limits, the lower holds.
   */
  void adopt(RetentionPolicy policy);

  /**
   * Keeps a small fact about a metric, committed with the data: which files it holds, say. It
   * replaces an earlier one of that key, and goes when the metric has no data left.
   */
  void putNote(String metric, String key, byte[] value);

  /** Marks a stretch as not {@link Resolution#complete}, as it was in the store it comes from. */
  void markIncomplete(long fromSecond, long toSecond);

  /** As {@link #markIncomplete(long, long)}, for one metric, which need not have data yet. */
  void markIncomplete(String metric, long fromSecond, long toSecond);

  /**
   * As {@link #markIncomplete(String, long, long)}, where the reason is that the metric {@linkplain
   * Selection#hasDropped dropped events}.
   */
  void markDropped(String metric, long fromSecond, long toSecond);

  /** Makes the whole load visible, and safe against power loss. Once only. */
  void commit();

  /**
   * As {@link #commit()}, on as many threads as there are batches: the caller's, and tasks given to
   * {@code executor}. The tasks are handed over first, with no lock held, and stay until the commit
   * ends. It does not wait for those that have not started.
   */
  void commit(Executor executor);

  /** Discards the load unless it was committed. */
  @Override
  void close();

  /** One thread's part of a load. */
  interface Batch {
    /**
     * A handle for a series, to use on this batch's thread. Keep it: this call hashes and
     * allocates, and the handle's methods do not. A label with an empty value is no label.
     *
     * @throws SeriesLimitException if the series would be one too many
     * @throws IllegalArgumentException if the metric has another kind, or a name is past its limit
     */
    Series series(String metric, Kind kind, Map<String, String> labels);

    /**
     * Says where in the whole input the following samples come from, so that ties between batches
     * go by the input's order. Each sample advances the position by one, so a byte offset serves.
     */
    void position(long inputOffset);

    /**
     * Adds an entry of a dump. Restore all entries of a metric or none: {@link #commit} checks the
     * series against their total. Where an entry is coarser than a second, the store's finer data
     * for the segment windows around it is downsampled too.
     */
    void restore(Entry entry);
  }

  /**
   * A series in a batch. Times are from 1970 to a day ahead of the store's clock. The sum of a
   * counter or span metric must stay within a {@code long}.
   */
  interface Series {
    /** Counters: counts {@code amount} events, which is not negative. */
    void add(long epochMillis, long amount);

    /** Gauges: takes a sample, which is finite. */
    void record(long epochMillis, double value);

    /**
     * Spans: adds {@code weight} intervals.
     *
     * @return false if the interval is too short to cover a second mark
     */
    boolean addSpan(long startMillis, long endMillis, long weight);
  }
}
