/** Writes a store's data for other tools. Start at {@link dev.tallyring.formats.export.Export}. */
@NullMarked
package dev.tallyring.formats.export;

import org.jspecify.annotations.NullMarked;
