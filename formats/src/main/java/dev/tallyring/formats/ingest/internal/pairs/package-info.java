/** Lines of keys and values. */
@NullMarked
package dev.tallyring.formats.ingest.internal.pairs;

import org.jspecify.annotations.NullMarked;
