/**
 * Aggregates, peaks and runs over a store: start at {@link dev.tallyring.query.Query}. {@link
 * dev.tallyring.query.RateLimit} and {@link dev.tallyring.query.Threshold} act on data as it comes.
 */
@NullMarked
package dev.tallyring.query;

import org.jspecify.annotations.NullMarked;
