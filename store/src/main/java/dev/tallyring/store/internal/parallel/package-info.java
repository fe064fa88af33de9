/** Shares jobs out among the calling thread and the tasks of a host's executor. */
@NullMarked
package dev.tallyring.store.internal.parallel;

import org.jspecify.annotations.NullMarked;
