package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import dev.tallyring.formats.ingest.internal.time.TimeFormat.Look;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

/**
 * The field or fields that make one time, and how their texts are put together.
 *
 * @param look what the whole looks like
 */
record TimeColumn(List<Field> fields, Joint joint, TimeFormat format, Look look) {
  /** A date that a spreadsheet has given a time of day. */
  static final String MIDNIGHT = ".+[ T](0?0:00(:00(\\.0+)?)?Z?|12:00(:00)? AM)";

  static final List<String> DAY_OF_YEAR_NAMES =
      List.of("doy", "yday", "jday", "dayofyear", "day_of_year", "day of year");

  private static final String DATE_IN_DIGITS =
      "(19|20)\\d\\d((0[1-9]|1[0-2])([0-3]\\d([0-2]\\d([0-5]\\d([0-5]\\d(\\d{3})?)?)?)?)?)?";

  /** How the texts of several fields become one. */
  enum Joint {
    /** With spaces between them. */
    SPACES,
    /** A date, and an hour as a number. */
    HOUR,
    /** A date, and a number such as 930 for 09:30. */
    HOUR_MINUTE,
    /** A date, and a number such as 93000 for 09:30:00. */
    HOUR_MINUTE_SECOND,
    /** A date with a time of day that means nothing, and the real one. */
    AFTER_MIDNIGHT,
    /** With spaces between them, and the last up to the dash of a slot such as 08:00-08:30. */
    RANGE_START,
    /** A date, and numbers for the hour, the minute and perhaps the second. */
    CLOCK_PARTS,
    /** A year, a day in it from 1, and perhaps an hour or a time of day. */
    ORDINAL,
    /** Year, month, day, hour, minute and second, or the first few of them. */
    CALENDAR
  }

  /** Judges some fields by the start of their file. */
  static TimeColumn of(Survey survey, List<Field> fields, ImportSettings settings) {
    TimeFormat format = settings.timeFormatOrCommon();
    List<FieldSample> parts = survey.columns(fields, format);
    FieldSample first = parts.get(0);
    boolean common = format.spellings() == TimeFormat.COMMON.spellings();
    // AM or PM in a column of its own leaves a time of day without a date.
    boolean clock =
        first.look() == Look.CLOCK
            && parts.stream()
                .skip(1)
                .noneMatch(part -> part.look() == Look.DATE || part.mostly("\\d+"));
    Look look = clock ? Look.CLOCK : Look.DATE_AND_CLOCK;
    if (common && parts.get(parts.size() - 1).holdsClockRanges()) {
      return new TimeColumn(fields, Joint.RANGE_START, format, look);
    }
    if (parts.size() > 1) {
      return new TimeColumn(fields, common ? jointOf(parts) : Joint.SPACES, format, look);
    }
    if (settings.timeFormat == null && first.mostly(DATE_IN_DIGITS)) {
      return new TimeColumn(fields, Joint.SPACES, TimeFormat.DIGITS, Look.DATE_AND_CLOCK);
    }
    if (settings.timeFormat == null
        && first.texts().size() > 1
        && first.all("\\d[.,]\\d{1,6}[eE]\\+?\\d\\d?")
        && Set.copyOf(first.texts()).size() < first.texts().size()) {
      throw BadFile.ambiguity(
          "The times in "
              + Texts.quote(first.field().name())
              + " have so few digits that they seem rounded. Save them in full, or give `timeFormat s or ms`.");
    }
    if (settings.timeFormat == null && first.mostly("[2-5]\\d{4}([.,]\\d+)?")) {
      throw BadFile.ambiguity(
          "The times in "
              + Texts.quote(first.field().name())
              + " could be a spreadsheet's days, or seconds since 1970."
              + " Give `timeFormat excel or s`.");
    }
    return new TimeColumn(fields, Joint.SPACES, format, first.look());
  }

  private static Joint jointOf(List<FieldSample> parts) {
    FieldSample first = parts.get(0);
    FieldSample second = parts.get(1);
    if (first.mostly("\\d{4}")) {
      return DAY_OF_YEAR_NAMES.contains(second.name()) ? Joint.ORDINAL : Joint.CALENDAR;
    } else if (parts.size() > 2 && first.look().isTime() && second.mostly("\\d{1,2}")) {
      return Joint.CLOCK_PARTS;
    } else if (second.mostly("\\d{1,6}") && parts.size() == 2) {
      return second.width() <= 2
          ? Joint.HOUR
          : second.width() <= 4 ? Joint.HOUR_MINUTE : Joint.HOUR_MINUTE_SECOND;
    }
    return first.mostly(MIDNIGHT) && second.mostly("\\d.*") ? Joint.AFTER_MIDNIGHT : Joint.SPACES;
  }

  /** Some fields as {@code time} names them. */
  static String nameOf(List<Field> fields) {
    StringJoiner name = new StringJoiner("+");
    fields.forEach(field -> name.add(field.name()));
    return name.toString();
  }

  /** Finds this time in rows that have {@code wanted} in their slots. */
  TimeText textIn(List<Field> wanted) {
    return new TimeText(Survey.slotsOf(fields, wanted), joint);
  }
}
