/** From a path or a stream to chunks of whole records, and their fingerprint. */
@NullMarked
package dev.tallyring.formats.ingest.internal.input;

import org.jspecify.annotations.NullMarked;
