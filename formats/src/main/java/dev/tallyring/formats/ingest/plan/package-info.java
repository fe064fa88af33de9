/** Matches the user's flags with what a file shows, and settles how its records will be read. */
@NullMarked
package dev.tallyring.formats.ingest.plan;

import org.jspecify.annotations.NullMarked;
