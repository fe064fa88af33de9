package dev.tallyring.query.internal.scan;

import dev.tallyring.query.Selector;
import dev.tallyring.store.Selection;
import java.util.function.Function;

/**
 * What a selector has found in a snapshot.
 *
 * @param scopes settles a time for these series; each reading of them needs its own
 */
public record SeriesSource(
    Selector selector, Selection wholeMetric, Selection series, Function<TimeSpec, Scope> scopes) {}
