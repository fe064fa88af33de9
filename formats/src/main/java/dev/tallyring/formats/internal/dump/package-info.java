/** Writes the lossless JSON Lines export, and reads it back. */
@NullMarked
package dev.tallyring.formats.internal.dump;

import org.jspecify.annotations.NullMarked;
