/** Draws a plot in a terminal, as SVG or as an HTML page. For the commands alone. */
@NullMarked
package dev.tallyring.formats.chart;

import org.jspecify.annotations.NullMarked;
