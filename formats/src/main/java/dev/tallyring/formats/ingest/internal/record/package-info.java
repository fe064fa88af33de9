/** What all readers share: dialects, fields, and the rows that they fill. */
@NullMarked
package dev.tallyring.formats.ingest.internal.record;

import org.jspecify.annotations.NullMarked;
