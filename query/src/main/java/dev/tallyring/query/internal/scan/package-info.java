/**
 * Reading. A {@code Scope} is the time asked about, a {@code Timeline} walks it across the tiers,
 * and an {@code Outline} is what a summary proves of its seconds. "Level" is for counters and
 * spans, whose seconds each hold one number; "sample" is for gauges.
 */
@NullMarked
package dev.tallyring.query.internal.scan;

import org.jspecify.annotations.NullMarked;
