/**
 * Reads people's files into a bulk load. {@link dev.tallyring.formats.ingest.Importer} is the way
 * in; the sub-packages are its parts, and not for other callers.
 */
@NullMarked
package dev.tallyring.formats.ingest;

import org.jspecify.annotations.NullMarked;
