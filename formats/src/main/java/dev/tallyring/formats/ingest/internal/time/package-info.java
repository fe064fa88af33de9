/** The spellings of dates and times, and the instants that they stand for. */
@NullMarked
package dev.tallyring.formats.ingest.internal.time;

import org.jspecify.annotations.NullMarked;
