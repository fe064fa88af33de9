package dev.tallyring.formats.chart;

/** A chart's range is empty, or its gauge has no sample in it. The message says where data is. */
public final class EmptyChartException extends RuntimeException {
  private static final long serialVersionUID = 1;

  EmptyChartException(String message) {
    super(message);
  }
}
