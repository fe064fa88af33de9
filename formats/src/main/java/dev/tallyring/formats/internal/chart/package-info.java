/** Reads what a chart shows, and draws it in a terminal, as SVG or as an HTML page. */
@NullMarked
package dev.tallyring.formats.internal.chart;

import org.jspecify.annotations.NullMarked;
