/** Aggregations that need more than one reading: top groups, ratios and earlier periods. */
@NullMarked
package dev.tallyring.query.internal.derive;

import org.jspecify.annotations.NullMarked;
