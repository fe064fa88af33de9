/** Runs: a judge tells a {@code RunJoiner} which seconds are beyond a threshold. */
@NullMarked
package dev.tallyring.query.internal.runs;

import org.jspecify.annotations.NullMarked;
