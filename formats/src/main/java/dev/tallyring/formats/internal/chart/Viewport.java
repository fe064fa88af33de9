package dev.tallyring.formats.internal.chart;

/** Where the data of an SVG chart lies, in pixels, and how times and values map into that. */
record Viewport(int left, int top, int right, int bottom, int columns, ValueAxis axis) {
  /** The position of a column's left edge; halves give its middle. */
  double x(double column) {
    return left + column * (right - left) / columns;
  }

  double y(double value) {
    return bottom - axis.fraction(value) * (bottom - top);
  }

  /** A coordinate to a tenth of a pixel. */
  static String px(double coordinate) {
    long tenths = Math.round(Math.max(0, coordinate) * 10);
    return tenths / 10 + (tenths % 10 == 0 ? "" : "." + tenths % 10);
  }
}
