/**
 * Walks a store window by window, and remembers what a receiver has taken. Start at {@code
 * ForwardLoop}.
 */
@NullMarked
package dev.tallyring.formats.internal.forward;

import org.jspecify.annotations.NullMarked;
