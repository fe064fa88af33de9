/** The writable store: opens a directory, connects the parts below, and runs their work. */
@NullMarked
package dev.tallyring.store.internal.write;

import org.jspecify.annotations.NullMarked;
