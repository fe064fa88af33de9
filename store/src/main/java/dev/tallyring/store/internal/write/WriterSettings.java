package dev.tallyring.store.internal.write;

import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.catalog.SeriesIndex;
import java.time.Duration;
import java.time.InstantSource;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * How a writer was asked to work.
 *
 * @param policy changes the store's
 * @param maxSeries 0 to keep the store's
 */
public record WriterSettings(
    InstantSource clock,
    UnaryOperator<RetentionPolicy> policy,
    int maxSeries,
    Duration flushInterval,
    Duration syncInterval,
    long bufferBytes,
    Consumer<? super StoreException> onError,
    Supplier<SeriesIndex> newIndex,
    Duration lockWait,
    boolean withThread,
    boolean mustExist) {
  static final int DEFAULT_MAX_SERIES = 100_000;
}
