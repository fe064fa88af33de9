/** From records to the series of a bulk load, on several threads. */
@NullMarked
package dev.tallyring.formats.ingest.internal.load;

import org.jspecify.annotations.NullMarked;
