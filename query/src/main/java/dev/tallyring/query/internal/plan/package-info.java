/** Chooses the parts that answer a question, by the shape of the metric's data. */
@NullMarked
package dev.tallyring.query.internal.plan;

import org.jspecify.annotations.NullMarked;
