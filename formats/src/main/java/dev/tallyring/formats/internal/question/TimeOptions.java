package dev.tallyring.formats.internal.question;

import dev.tallyring.query.Step;
import dev.tallyring.store.Snapshot;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads times in arguments. A bad one throws {@link IllegalArgumentException} for the user. */
public final class TimeOptions {
  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4})-(\\d\\d)(?:-(\\d\\d)(?:[t ](\\d\\d?)(?::(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?)?"
              + " ?(z|[+-]\\d\\d(?::?\\d\\d){0,2})?)?)?");
  private static final Pattern EPOCH = Pattern.compile("@?(\\d+)(?:\\.(\\d{1,9}))?");

  private TimeOptions() {}

  /** An ISO date or time, epoch seconds, or a time relative to {@code now}. */
  public static Instant instant(String argument, ZoneId zone, Instant now) {
    String text = argument.strip().toLowerCase(Locale.ROOT);
    Matcher iso = ISO.matcher(text);
    Matcher epoch = EPOCH.matcher(text);
    if (iso.matches()) {
      try {
        return fromIso(iso, zone);
      } catch (DateTimeException e) {
        throw new IllegalArgumentException(
            "\"" + argument + "\" is not on the calendar (" + e.getMessage() + ").", e);
      }
    } else if (epoch.matches()) {
      return fromEpoch(text, epoch);
    } else if (text.equals("now")) {
      return now;
    } else if (text.startsWith("now-")) {
      return Step.parse(text.substring(4)).before(now, zone);
    } else if (text.startsWith("now+")) {
      return now.plus(Step.parse(text.substring(4)).longest());
    } else if (text.equals("today") || text.equals("yesterday")) {
      LocalDate today = LocalDate.ofInstant(now, zone);
      return today.minusDays(text.equals("today") ? 0 : 1).atStartOfDay(zone).toInstant();
    }
    throw new IllegalArgumentException(
        "\""
            + argument
            + "\" is not a time. Write 2024-03-01, 2024-03-01T08:30,"
            + " 2024-03-01T08:30:00+01:00, epoch seconds, today or now-2h.");
  }

  public static LocalDate date(String text) {
    try {
      return LocalDate.parse(text.strip());
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("\"" + text + "\" is not a date. Write 2024-03-01.", e);
    }
  }

  /** The two ends of {@code 19:00-07:00}. */
  public static List<LocalTime> hours(String text) {
    String end = "(\\d\\d?)(?::(\\d\\d)(?::(\\d\\d))?)?";
    Matcher hours = Pattern.compile(end + " ?- ?" + end).matcher(text.strip());
    String problem = "\"" + text + "\" is not a part of the day. Write 09:00-17:30 or 19:00-07:00.";
    if (!hours.matches()) {
      throw new IllegalArgumentException(problem);
    }
    try {
      return List.of(timeOfDay(hours, 1), timeOfDay(hours, 4));
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(problem, e);
    }
  }

  public static ZoneId zone(String text) {
    if (text.equalsIgnoreCase("local")) {
      return ZoneId.systemDefault();
    }
    try {
      return ZoneId.of(text);
    } catch (DateTimeException e) {
      String ending = "/" + text.substring(text.lastIndexOf('/') + 1).replace(' ', '_');
      String hint = "Write a name such as Europe/Brussels, an offset such as +05:45, or local.";
      for (String id : new TreeSet<>(ZoneId.getAvailableZoneIds())) {
        if (id.equalsIgnoreCase(text)) {
          return ZoneId.of(id);
        } else if (id.regionMatches(
            true, id.length() - ending.length(), ending, 0, ending.length())) {
          hint = "Did you mean " + id + "?";
        }
      }
      throw new IllegalArgumentException("There is no time zone \"" + text + "\". " + hint, e);
    }
  }

  private static Instant fromIso(Matcher iso, ZoneId zone) {
    LocalDate date = LocalDate.of(number(iso, 1, 0), number(iso, 2, 0), number(iso, 3, 1));
    LocalDateTime local =
        date.plusDays(number(iso, 4, 0) == 24 ? 1 : 0)
            .atTime(timeOfDay(iso, 4))
            .plusNanos(nanos(iso, 7));
    String offset = iso.group(8);
    return local
        .atZone(offset == null ? zone : ZoneOffset.of(offset.toUpperCase(Locale.ROOT)))
        .toInstant();
  }

  private static Instant fromEpoch(String text, Matcher epoch) {
    String digits = epoch.group(1);
    if (digits.length() > 18 || Long.parseLong(digits) > Snapshot.END_OF_TIME_SECOND) {
      throw new IllegalArgumentException(
          text
              + " is past the year 9999 as epoch seconds. If it is in milliseconds, leave off its"
              + " last three digits.");
    }
    if (text.matches("20\\d\\d([01]\\d[0-3]\\d)?")) {
      throw new IllegalArgumentException(
          text
              + " may be a date or epoch seconds. Write a date as 2024-03-01, or the seconds as @"
              + text
              + ".");
    }
    return Instant.ofEpochSecond(Long.parseLong(digits), nanos(epoch, 2));
  }

  /** The fraction of a second in a group, which may be absent. */
  private static long nanos(Matcher matcher, int group) {
    String digits = matcher.group(group);
    return digits == null ? 0 : Long.parseLong(digits + "0".repeat(9 - digits.length()));
  }

  /** The hour, minute and second in three groups. 24:00 is midnight. */
  private static LocalTime timeOfDay(Matcher matcher, int hourGroup) {
    int hour = number(matcher, hourGroup, 0);
    int minute = number(matcher, hourGroup + 1, 0);
    int second = number(matcher, hourGroup + 2, 0);
    return LocalTime.of(hour == 24 && minute == 0 && second == 0 ? 0 : hour, minute, second);
  }

  private static int number(Matcher matcher, int group, int absent) {
    String digits = matcher.group(group);
    return digits == null ? absent : Integer.parseInt(digits);
  }
}
