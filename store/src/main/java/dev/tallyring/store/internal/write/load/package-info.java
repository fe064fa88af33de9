/** Bulk loads: rows sorted in bounded memory, then committed as one rewrite. */
@NullMarked
package dev.tallyring.store.internal.write.load;

import org.jspecify.annotations.NullMarked;
