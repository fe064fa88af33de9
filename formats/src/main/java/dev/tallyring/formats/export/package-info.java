/** Writes a store's data for other tools, and reads its own dump back. For the commands alone. */
@NullMarked
package dev.tallyring.formats.export;

import org.jspecify.annotations.NullMarked;
