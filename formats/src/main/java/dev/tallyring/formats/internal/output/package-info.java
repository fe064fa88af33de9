/** Writes results as a table, CSV or JSON, the same in every locale. For the commands alone. */
@NullMarked
package dev.tallyring.formats.internal.output;

import org.jspecify.annotations.NullMarked;
