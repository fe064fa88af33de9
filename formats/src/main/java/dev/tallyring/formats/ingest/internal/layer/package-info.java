/**
 * Dialects made of others: lines inside a container's wrapper, and fields laid over a format's own.
 */
@NullMarked
package dev.tallyring.formats.ingest.internal.layer;

import org.jspecify.annotations.NullMarked;
