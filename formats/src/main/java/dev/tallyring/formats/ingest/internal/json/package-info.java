/** JSON records. */
@NullMarked
package dev.tallyring.formats.ingest.internal.json;

import org.jspecify.annotations.NullMarked;
