/** Keeps a store current from logs that grow and rotate. */
@NullMarked
package dev.tallyring.formats.ingest.internal.follow;

import org.jspecify.annotations.NullMarked;
