/** The formats that name their own series. */
@NullMarked
package dev.tallyring.formats.ingest.internal.metrics;

import org.jspecify.annotations.NullMarked;
