package dev.tallyring.store.internal.write.load;

import dev.tallyring.store.internal.catalog.Registry;
import dev.tallyring.store.internal.record.HostClock;
import dev.tallyring.store.internal.record.Ledger;
import dev.tallyring.store.internal.write.commit.Rewriter;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;

/**
 * The parts of a writer that a {@link Load} works with.
 *
 * @param path how messages name the store
 * @param arrivals numbers the samples of gauges
 * @param keepsHistograms by the id of a gauge
 */
public record LoadTarget(
    String path,
    Rewriter rewriter,
    Registry registry,
    Ledger ledger,
    AtomicLong arrivals,
    HostClock clock,
    IntPredicate keepsHistograms) {}
