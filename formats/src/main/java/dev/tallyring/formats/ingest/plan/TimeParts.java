package dev.tallyring.formats.ingest.plan;

import dev.tallyring.formats.ingest.format.Field;
import dev.tallyring.formats.ingest.time.TimeFormat;
import dev.tallyring.formats.ingest.time.TimeFormat.Look;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * Finds the columns beside a time of day that belong to it. Blanks split "Mar 1 08:00 PM CET 2024"
 * into six, and a time without one of them is a wrong time.
 */
final class TimeParts {
  private static final int MAX_DATE_COLUMNS = 3;

  private final List<Column> columns;
  private final TimeFormat format;

  /** Parts among some columns, which are in the file's order. */
  TimeParts(List<Column> columns, TimeFormat format) {
    this.columns = columns;
    this.format = format;
  }

  /** A time of day with the columns before it that spell a date together, if any do. */
  List<Column> withDateBefore(Column clock) {
    int end = columns.indexOf(clock) + 1;
    for (int count = MAX_DATE_COLUMNS; count > 1; count--) {
      List<Column> parts = columns.subList(Math.max(0, end - 1 - count), end);
      if (parts.size() > 2 && joined(parts).look() == Look.DATE_AND_CLOCK) {
        return parts;
      }
    }
    return List.of(clock);
  }

  /** Some parts, and after them any columns for AM or PM, the zone, and the year. */
  List<Column> withRest(List<Column> start) {
    List<Column> parts = new ArrayList<>(start);
    Column last = parts.get(parts.size() - 1);
    if (last.look() != Look.CLOCK && last.look() != Look.DATE_AND_CLOCK) {
      return parts;
    }
    for (int next = columns.indexOf(last) + 1; next < columns.size(); next++) {
      Column column = columns.get(next);
      if (!mayFollow(column)) {
        break;
      }
      parts.add(column);
      if (!joined(parts).look().isTime()) {
        parts.remove(column);
        break;
      }
    }
    return parts;
  }

  /** Under another name, EST may be a country and -0500 an amount. */
  private static boolean mayFollow(Column column) {
    if (column.field().column() == Field.KEYED) {
      return false;
    }
    boolean unnamed = column.name().matches("\\d+");
    boolean zone = unnamed || column.name().matches("(time.?)?zone|tz(_.*)?|(utc.?)?offset");
    return column.all("[AaPp][Mm]")
        || (zone && column.all("[A-Z]{3,4}|(\\+[01]|-0)\\d:?(00|30|45)|-1\\d:00"))
        || (unnamed && column.all("(19|20)\\d\\d"));
  }

  private Column joined(List<Column> parts) {
    List<String> texts = new ArrayList<>();
    for (int row = 0; row < parts.get(0).texts().size(); row++) {
      StringJoiner text = new StringJoiner(" ");
      for (Column part : parts) {
        text.add(part.texts().get(row));
      }
      texts.add(text.toString());
    }
    return new Column(parts.get(0).field(), texts, format);
  }
}
