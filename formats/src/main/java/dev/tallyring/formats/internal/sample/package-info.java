/**
 * Turns a store's buckets into the timed samples that Prometheus and its like expect. Exports and
 * forwarding share it.
 */
@NullMarked
package dev.tallyring.formats.internal.sample;

import org.jspecify.annotations.NullMarked;
