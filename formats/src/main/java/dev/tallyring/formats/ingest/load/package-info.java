/** From records to the series of a bulk load, on all cores. */
@NullMarked
package dev.tallyring.formats.ingest.load;

import org.jspecify.annotations.NullMarked;
