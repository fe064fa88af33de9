/** Aggregates by step: {@code StepRows} asks an {@code Aggregator} for each row. */
@NullMarked
package dev.tallyring.query.internal.aggregate;

import org.jspecify.annotations.NullMarked;
