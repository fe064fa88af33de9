/** Matches the user's options with what a file shows, and settles how its records will be read. */
@NullMarked
package dev.tallyring.formats.ingest.internal.plan;

import org.jspecify.annotations.NullMarked;
