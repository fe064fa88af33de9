package dev.tallyring.formats.ingest.internal.time;

import java.util.Locale;

/** The order of a date's three numbers. */
public enum DateOrder {
  /** Day, month, year. */
  DMY,
  /** Month, day, year. */
  MDY,
  /** Year, month, day. */
  YMD;

  /** The name as {@code timeFormat} spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The order in words. */
  public String describe() {
    return switch (this) {
      case DMY -> "day first";
      case MDY -> "month first";
      case YMD -> "year first";
    };
  }
}
