package dev.tallyring.formats.internal.output;

import java.time.ZoneId;
import java.util.List;

/** The ways to write rows. */
public enum Format {
  /** Aligned, for people. */
  TABLE,
  /** RFC 4180, with line feeds. */
  CSV,
  /** An array of objects, one to a line. */
  JSON;

  /** Starts to write rows, with their times in {@code zone}. */
  public RowWriter open(Output out, List<Column> columns, ZoneId zone) {
    return switch (this) {
      case TABLE -> new TableRows(out, columns, zone, /* numberChars= */ 0);
      case CSV -> new CsvRows(out, columns, zone);
      case JSON -> new JsonRows(out, columns, zone, /* inArray= */ true);
    };
  }

  /** As {@link #open}, for rows that never end: JSON objects come without an array around them. */
  public RowWriter openEndless(Output out, List<Column> columns, ZoneId zone) {
    return switch (this) {
      case TABLE -> new TableRows(out, columns, zone, /* numberChars= */ 9);
      case CSV -> new CsvRows(out, columns, zone);
      case JSON -> new JsonRows(out, columns, zone, /* inArray= */ false);
    };
  }
}
