package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import dev.tallyring.formats.ingest.internal.time.TimeFormat.Look;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * Finds the columns beside a time of day that belong to it. Blanks split "Mar 1 08:00 PM CET 2024"
 * into six, and a time without one of them is a wrong time.
 */
final class TimeParts {
  private static final int MAX_DATE_COLUMNS = 3;

  private final List<FieldSample> columns;
  private final TimeFormat format;

  /** Parts among some columns, which are in the file's order. */
  TimeParts(List<FieldSample> columns, TimeFormat format) {
    this.columns = columns;
    this.format = format;
  }

  /** A time of day with the columns before it that spell a date together, if any do. */
  List<FieldSample> withDateBefore(FieldSample clock) {
    int end = columns.indexOf(clock) + 1;
    for (int count = MAX_DATE_COLUMNS; count > 1; count--) {
      List<FieldSample> parts = columns.subList(Math.max(0, end - 1 - count), end);
      if (parts.size() > 2 && joined(parts).look() == Look.DATE_AND_CLOCK) {
        return parts;
      }
    }
    return List.of(clock);
  }

  /** Some parts, and after them any columns for AM or PM, the zone, and the year. */
  List<FieldSample> withRest(List<FieldSample> start) {
    List<FieldSample> parts = new ArrayList<>(start);
    FieldSample last = parts.get(parts.size() - 1);
    if (last.look() != Look.CLOCK && last.look() != Look.DATE_AND_CLOCK) {
      return parts;
    }
    for (int next = columns.indexOf(last) + 1; next < columns.size(); next++) {
      FieldSample column = columns.get(next);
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
  private static boolean mayFollow(FieldSample column) {
    if (column.field().column() == Field.KEYED) {
      return false;
    }
    boolean unnamed = column.name().matches("\\d+");
    boolean zone = unnamed || column.name().matches("(time.?)?zone|tz(_.*)?|(utc.?)?offset");
    return column.all("[AaPp][Mm]")
        || (zone && column.all("[A-Z]{3,4}|(\\+[01]|-0)\\d:?(00|30|45)|-1\\d:00"))
        || (unnamed && column.all("(19|20)\\d\\d"));
  }

  private FieldSample joined(List<FieldSample> parts) {
    List<String> texts = new ArrayList<>();
    for (int row = 0; row < parts.get(0).texts().size(); row++) {
      StringJoiner text = new StringJoiner(" ");
      for (FieldSample part : parts) {
        text.add(part.texts().get(row));
      }
      texts.add(text.toString());
    }
    return new FieldSample(parts.get(0).field(), texts, format);
  }
}
