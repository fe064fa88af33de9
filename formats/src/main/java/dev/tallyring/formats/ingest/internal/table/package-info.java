/** CSV and other columns. */
@NullMarked
package dev.tallyring.formats.ingest.internal.table;

import org.jspecify.annotations.NullMarked;
