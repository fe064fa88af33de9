/**
 * Draws a store's data as SVG, HTML or text. Start at {@link dev.tallyring.formats.chart.Chart}.
 */
@NullMarked
package dev.tallyring.formats.chart;

import org.jspecify.annotations.NullMarked;
