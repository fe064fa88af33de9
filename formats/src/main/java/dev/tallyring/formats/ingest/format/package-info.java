/** One reader for each file format, and telling the formats apart. */
@NullMarked
package dev.tallyring.formats.ingest.format;

import org.jspecify.annotations.NullMarked;
