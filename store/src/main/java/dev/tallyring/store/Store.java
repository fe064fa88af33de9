package dev.tallyring.store;

import dev.tallyring.store.internal.StoreBuilder;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.state.Verifier;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.Consumer;

/**
 * Per-second metrics in one directory.
 *
 * <pre>{@code
 * try (Store store = Store.open(Path.of("metrics"))) {
 *   store.counter("game.events", "action", "kill").increment();
 * }
 * }</pre>
 *
 * <p>Any thread may call any method, also with its interrupt flag set. A directory has one writer
 * at a time, and any number of {@linkplain #openReadOnly readers}. Methods that use the disk throw
 * {@link StoreException} if it fails; recording the present does not use it.
 *
 * <p>Only Tallyring implements this interface and those nested in it, and they may gain methods.
 */
public interface Store extends AutoCloseable {
  /**
   * Opens a store for writing, with the default settings, and creates it if need be.
   *
   * @throws StoreLockedException if another writer has it
   * @throws StoreException if the directory holds other things
   */
  static Store open(Path directory) {
    return builder(directory).open();
  }

  /**
   * Opens a store for reading, also beside a writer in another process. It needs read permission
   * only, and starts no thread. Methods that write throw {@link IllegalStateException}.
   */
  static Store openReadOnly(Path directory) {
    return builder(directory).openReadOnly();
  }

  /** Starts to open a store with other settings than the defaults. */
  static Builder builder(Path directory) {
    return new StoreBuilder(Disk.at(directory));
  }

  /** Reads every file of a store and checks it. Changes nothing, and works beside a writer. */
  static Findings verify(Path directory) {
    return Verifier.run(Disk.at(directory));
  }

  /**
   * Sets damaged files aside as {@code *.damaged}, and keeps everything else. Finer tiers rebuild a
   * coarse segment, and coarser ones cover for a fine one; stretches that lost data are marked as
   * not {@link Resolution#complete}. No writer may have the store open.
   *
   * @throws DamageException if the manifest or the catalog is damaged, which takes a backup to mend
   */
  static Findings repair(Path directory) {
    return new StoreBuilder(Disk.at(directory)).repair();
  }

  /**
   * The counter with this name and these labels, given as key, value, key, value. An empty value
   * means no such label. A series past the limits on series, labels or lengths throws nothing: it
   * counts in the metric's series {@code overflow="true"}, and shows in {@link #health}.
   *
   * @throws IllegalArgumentException if the metric has another kind, its name is empty or too long,
   *     or the labels do not pair up
   */
  Counter counter(String name, String... labels);

  /** The gauge with this name and these labels, as for {@link #counter}. */
  Gauge gauge(String name, String... labels);

  /** The spans with this name and these labels, as for {@link #counter}. */
  Spans spans(String name, String... labels);

  /** Starts an all-or-nothing load. Recording goes on beside it. */
  BulkLoad bulkLoad();

  /**
   * The store as it is now: all that was recorded through this object, or for a reader all that the
   * writer has flushed. Close it when done.
   */
  Snapshot snapshot();

  /** Makes what was recorded visible to other processes, and safe against a kill. */
  void flush();

  /** Makes what was recorded safe against power loss. */
  void sync();

  /**
   * Does the writer's work once: flushes, and syncs, seals, downsamples and expires as far as they
   * are due. For a store opened {@linkplain Builder#withoutThread without a thread}, call it about
   * once a second. Failures go to the error handler.
   */
  void maintain();

  /**
   * Runs {@code task} after each round of the writer's work, on the thread that did it. The task
   * must not block: it should hand real work to an executor. What it throws goes to the error
   * handler. It may call the store, and close it. A round that ends while another thread is running
   * the tasks leaves them out.
   */
  Registration afterMaintenance(Runnable task);

  /**
   * Changes the retention of the metrics that have none of their own, all at once. Growing it does
   * not bring back what has expired.
   */
  void keep(Retention retention);

  /**
   * Changes the retention of every metric and the size limit, all at once.
   *
   * @throws StoreException if the days alone take more than a new size limit; nothing is changed
   *     then
   */
  void keep(RetentionPolicy policy);

  /** Deletes series, all at once, and corrects their metric's total. */
  void delete(Selection series);

  /**
   * Deletes what some series hold in a range, all at once.
   *
   * @throws IllegalArgumentException if an edge cuts data whose seconds have expired; the message
   *     gives edges that would work
   */
  void delete(Selection series, Instant from, Instant to);

  /**
   * Copies the store as it is now to a directory that is empty or new. The copy shares no file with
   * the store, and is safe against power loss on return. A reader may do this too.
   */
  void backup(Path directory);

  /** How the store is doing. */
  Health health();

  /** The clock that says what "now" is. */
  InstantSource clock();

  /** Syncs, and gives back every thread, file and open snapshot. Closing again does nothing. */
  @Override
  void close();

  /** Something that goes on until it is closed. Any thread may close it, more than once. */
  interface Registration extends AutoCloseable {
    @Override
    void close();
  }

  /** Settings for opening a store. For one thread. */
  interface Builder {
    /** The clock that times events. By default the system's. */
    Builder clock(InstantSource clock);

    /**
     * How much each tier keeps. The store remembers it; a new one has {@link Retention#DEFAULT}.
     */
    Builder retention(Retention retention);

    /**
     * How much each tier keeps of the metrics that match a glob, such as {@code jvm.*}. Of several
     * that match, the last counts. The store remembers it.
     */
    Builder retention(String metricGlob, Retention retention);

    /**
     * How large the store's directory may grow, as for {@link RetentionPolicy#withMaxBytes}. The
     * store remembers it; a new one has no limit.
     */
    Builder maxBytes(long bytes);

    /**
     * Keeps no histograms for the gauges that match, as for {@link
     * RetentionPolicy#withoutHistograms}. The store remembers it.
     */
    Builder withoutHistograms(String metricGlob);

    /**
     * How many series a metric may have in use at once; all metrics together have twice as many. An
     * idle series gives up its place after an hour or two. The store remembers the limit; a new one
     * allows 100,000.
     */
    Builder maxSeries(int maxSeries);

    /** How often recorded data is flushed. By default each second. */
    Builder flushInterval(Duration interval);

    /** How often recorded data is synced. By default every five seconds. */
    Builder syncInterval(Duration interval);

    /**
     * How much heap may hold compressed data while the disk fails; past that, new data is dropped
     * and counted, and its period is not exact. By default an eighth of the heap, and at most 64
     * MB.
     */
    Builder bufferBytes(long bytes);

    /**
     * Whom to tell when the writer's work starts to fail, data starts to be dropped or a metric
     * overflows. It is called on the writer's thread, or in {@link Store#maintain}, and must not
     * block. By default nobody.
     */
    Builder onError(Consumer<? super StoreException> handler);

    /**
     * Keeps the names of series outside the heap, for stores with millions of them. It needs the
     * optional dependency Chronicle Map and some JVM flags; without them, {@link #open} fails with
     * a message that lists them. The files are the same either way.
     */
    Builder offHeapIndex();

    /** Starts no thread: the host calls {@link Store#maintain} instead. */
    Builder withoutThread();

    /**
     * How long {@link #open} waits for another writer to close the store, as in a rolling deploy.
     * By default not at all. Then, or when interrupted, it throws {@link StoreLockedException}.
     */
    Builder waitForLock(Duration timeout);

    /** Refuses to create the store: {@link #open} fails if the directory has none. */
    Builder mustExist();

    /** Opens the store for writing, and creates it if need be. */
    Store open();

    /** As {@link Store#openReadOnly}. Of these settings only the clock matters. */
    Store openReadOnly();
  }
}
