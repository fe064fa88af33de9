/** What acts on data as it comes: the state of rate limits, and the delivery of alerts. */
@NullMarked
package dev.tallyring.query.internal.live;

import org.jspecify.annotations.NullMarked;
