package dev.tallyring.formats.internal.chart;

import dev.tallyring.store.Kind;

/** What the vertical axis of a chart measures. */
enum Quantity {
  EVENTS("per second"),
  INTERVALS("open at once"),
  SAMPLES("samples");

  final String unit;

  Quantity(String unit) {
    this.unit = unit;
  }

  static Quantity of(Kind kind) {
    return switch (kind) {
      case COUNTER -> EVENTS;
      case SPAN -> INTERVALS;
      case GAUGE -> SAMPLES;
    };
  }

  /**
   * Whether values are any numbers, with gaps between them. The others are whole, count from 0, are
   * 0 in a silence and add up.
   */
  boolean isSampled() {
    return this == SAMPLES;
  }
}
