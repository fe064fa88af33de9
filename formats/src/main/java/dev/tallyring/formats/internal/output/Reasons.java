package dev.tallyring.formats.internal.output;

import dev.tallyring.query.Exactness;
import java.util.Locale;

/** Spells why a row is not exact. Any thread may call it. */
public final class Reasons {
  private Reasons() {}

  /** The word that JSON gives as {@code reason}, and that marks a table's row. */
  public static String word(Exactness exactness) {
    return switch (exactness) {
      case RANK_UNCERTAIN -> "rank";
      case SECONDS_EXPIRED -> "expired";
      case RUN_POSSIBLE -> "possible";
      case EDGE_CUTS_BUCKET -> "edge";
      case DATA_MISSING -> "missing";
      case NO_HISTOGRAM -> "no histogram";
      case OLD_SAMPLES -> "old samples";
      case SERIES_OVERFLOW -> "labels lost";
      case EVENTS_DROPPED -> "dropped";
      case EXACT, ROUNDED, OVERFLOW -> exactness.name().toLowerCase(Locale.ROOT);
    };
  }

  /** What a table shows after a row. Rounding holds for nearly every row, so it marks none. */
  static String mark(Exactness exactness) {
    return exactness == Exactness.EXACT || exactness == Exactness.ROUNDED
        ? ""
        : "~ " + word(exactness);
  }

  /** What a table says once, below its rows. */
  static String footnote(Exactness exactness) {
    return exactness == Exactness.ROUNDED
        ? "Percentiles and shares are rounded: samples are kept to within 1.1%."
        : mark(exactness) + ": not exact, because " + exactness.reason() + ".";
  }
}
