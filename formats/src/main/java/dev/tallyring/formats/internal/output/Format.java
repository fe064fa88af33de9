package dev.tallyring.formats.internal.output;

import java.time.ZoneId;
import java.util.List;
import java.util.function.IntSupplier;

/** The ways to write rows. */
public enum Format {
  /** Aligned, for people. */
  TABLE,
  /** RFC 4180, with line feeds. */
  CSV,
  /** An array of objects, one to a line. */
  JSON;

  /** How wide a table may be where no terminal says: in a pipe or a file. */
  public static final int UNSEEN_LINE_WIDTH = 160;

  /** To what a table that is too wide cuts the headings of its numbers. */
  public static final int SHORT_HEADING_CHARS = 20;

  /** Starts to write rows that no terminal shows, with their times in {@code zone}. */
  public RowWriter open(Output out, List<Column> columns, ZoneId zone) {
    return open(out, columns, zone, () -> UNSEEN_LINE_WIDTH);
  }

  /** Starts to write rows. Only a table asks for {@code lineWidth}, and fits it if it can. */
  public RowWriter open(Output out, List<Column> columns, ZoneId zone, IntSupplier lineWidth) {
    return switch (this) {
      case TABLE -> new TableRows(out, new TableLayout(columns, zone, lineWidth.getAsInt()));
      case CSV -> new CsvRows(out, columns, zone);
      case JSON -> new JsonRows(out, columns, zone, /* inArray= */ true);
    };
  }

  /** As {@link #open}, for rows that never end: JSON objects come without an array around them. */
  public RowWriter openEndless(
      Output out, List<Column> columns, ZoneId zone, IntSupplier lineWidth) {
    return switch (this) {
      case TABLE ->
          new TableRows(
              out, new TableLayout(columns, zone, lineWidth.getAsInt()).withRoomForNumbers());
      case CSV -> new CsvRows(out, columns, zone);
      case JSON -> new JsonRows(out, columns, zone, /* inArray= */ false);
    };
  }
}
