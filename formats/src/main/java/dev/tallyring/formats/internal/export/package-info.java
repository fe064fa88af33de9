/** Writes a store's data as CSV, OpenMetrics and line protocol. */
@NullMarked
package dev.tallyring.formats.internal.export;

import org.jspecify.annotations.NullMarked;
