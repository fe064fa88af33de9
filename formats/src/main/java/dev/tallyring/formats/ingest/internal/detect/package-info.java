/** Tells the formats apart. */
@NullMarked
package dev.tallyring.formats.ingest.internal.detect;

import org.jspecify.annotations.NullMarked;
