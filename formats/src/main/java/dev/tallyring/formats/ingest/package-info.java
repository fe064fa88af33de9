/**
 * Imports logs, tables and other files into a store. {@link dev.tallyring.formats.ingest.Importer}
 * is the way in.
 */
@NullMarked
package dev.tallyring.formats.ingest;

import org.jspecify.annotations.NullMarked;
