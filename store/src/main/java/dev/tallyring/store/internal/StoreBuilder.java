package dev.tallyring.store.internal;

import dev.tallyring.store.Findings;
import dev.tallyring.store.Retention;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.catalog.HeapSeriesIndex;
import dev.tallyring.store.internal.catalog.OffHeapSeriesIndex;
import dev.tallyring.store.internal.catalog.SeriesIndex;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.read.ReadOnlyStore;
import dev.tallyring.store.internal.write.Repair;
import dev.tallyring.store.internal.write.WritableStore;
import dev.tallyring.store.internal.write.WriterSettings;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Collects {@link WriterSettings}, and opens a store on any {@link Disk}. */
public final class StoreBuilder implements Store.Builder {
  private static final Duration MAX_INTERVAL = Duration.ofDays(365);

  private final Disk disk;
  private InstantSource clock = InstantSource.system();
  private Function<RetentionPolicy, RetentionPolicy> policy = Function.identity();
  private int maxSeries;
  private Duration flushInterval = Duration.ofSeconds(1);
  private Duration syncInterval = Duration.ofSeconds(5);
  private long bufferBytes = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 8);
  private Consumer<? super StoreException> onError = failure -> {};
  private Supplier<SeriesIndex> newIndex = HeapSeriesIndex::new;
  private Duration lockWait = Duration.ZERO;
  private boolean withThread = true;
  private boolean mustExist;

  public StoreBuilder(Disk disk) {
    this.disk = disk;
  }

  @Override
  public StoreBuilder clock(InstantSource clock) {
    this.clock = Objects.requireNonNull(clock);
    return this;
  }

  @Override
  public StoreBuilder retention(Retention retention) {
    return changePolicy(stored -> stored.with(retention));
  }

  @Override
  public StoreBuilder retention(String metricGlob, Retention retention) {
    return changePolicy(stored -> stored.with(metricGlob, retention));
  }

  @Override
  public StoreBuilder maxBytes(long bytes) {
    return changePolicy(stored -> stored.withMaxBytes(bytes));
  }

  @Override
  public StoreBuilder withoutHistograms(String metricGlob) {
    return changePolicy(stored -> stored.withoutHistograms(metricGlob));
  }

  private StoreBuilder changePolicy(UnaryOperator<RetentionPolicy> change) {
    // Trying it checks the arguments now, and not when a store is half open.
    RetentionPolicy unused = change.apply(RetentionPolicy.DEFAULT);
    policy = policy.andThen(change);
    return this;
  }

  @Override
  public StoreBuilder maxSeries(int maxSeries) {
    require(maxSeries > 0, "The limit on series must be at least 1.");
    this.maxSeries = maxSeries;
    return this;
  }

  @Override
  public StoreBuilder flushInterval(Duration interval) {
    flushInterval = checked(interval);
    return this;
  }

  @Override
  public StoreBuilder syncInterval(Duration interval) {
    syncInterval = checked(interval);
    return this;
  }

  @Override
  public StoreBuilder bufferBytes(long bytes) {
    require(bytes > 0, "The buffer must have at least 1 byte.");
    bufferBytes = bytes;
    return this;
  }

  @Override
  public StoreBuilder onError(Consumer<? super StoreException> handler) {
    onError = Objects.requireNonNull(handler);
    return this;
  }

  @Override
  public StoreBuilder offHeapIndex() {
    newIndex = OffHeapSeriesIndex::create;
    return this;
  }

  @Override
  public StoreBuilder withoutThread() {
    withThread = false;
    return this;
  }

  @Override
  public StoreBuilder waitForLock(Duration timeout) {
    require(!timeout.isNegative(), "The time to wait for the lock cannot be negative.");
    lockWait = timeout;
    return this;
  }

  @Override
  public StoreBuilder mustExist() {
    mustExist = true;
    return this;
  }

  @Override
  public Store open() {
    return WritableStore.open(disk, settings());
  }

  @Override
  public Store openReadOnly() {
    return new ReadOnlyStore(disk, clock);
  }

  /** As {@link Store#repair}. */
  public Findings repair() {
    return Repair.run(disk, mustExist().settings());
  }

  private WriterSettings settings() {
    return new WriterSettings(
        clock,
        policy::apply,
        maxSeries,
        flushInterval,
        syncInterval,
        bufferBytes,
        onError,
        newIndex,
        lockWait,
        withThread,
        mustExist);
  }

  private static Duration checked(Duration interval) {
    require(
        interval.compareTo(Duration.ofMillis(1)) >= 0 && interval.compareTo(MAX_INTERVAL) <= 0,
        "An interval must be from a millisecond to a year.");
    return interval;
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
