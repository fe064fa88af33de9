/**
 * Finds what was unusual at a moment. Start at {@link
 * dev.tallyring.query.internal.explain.Explainer}.
 */
@NullMarked
package dev.tallyring.query.internal.explain;

import org.jspecify.annotations.NullMarked;
