package dev.tallyring.formats.ingest.internal.time;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Year;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAdjusters;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The periods of statistics, which stand for their first day, and epoch numbers inside other text.
 * They are tried last, and must be all of a field.
 */
final class RareSpellings {
  private static final int MAX_BYTES = 48;

  /** Holds the patterns, so that only a file that may need them pays for compiling them. */
  private static final class Forms {
    static final Pattern PERIOD = Pattern.compile("((?:19|20)\\d\\d)[- ]?(Q|M|W)(\\d\\d?)");
    static final Pattern QUARTER_FIRST = Pattern.compile("Q([1-4])[- /]((?:19|20)\\d\\d)");

    /** As .NET writes JSON, where the offset does not change the instant, and as Linux audits. */
    static final Pattern EPOCH =
        Pattern.compile(
            "/Date\\((\\d{1,13})(?:[-+]\\d{4})?\\)/|audit\\((\\d{10})\\.(\\d{3}):\\d+\\):?");
  }

  private RareSpellings() {}

  /** Returns {@code to} if the range is such a time, or else -1. */
  static int scan(byte[] bytes, int from, int to, Stamp into) {
    if (to - from < 6 || to - from > MAX_BYTES || !mayStart(bytes, from, to)) {
      return -1;
    }
    into.clear();
    String text = new String(bytes, from, to - from, ISO_8859_1);
    Matcher found = Forms.PERIOD.matcher(text);
    if (found.matches()) {
      return period(group(found, 1), found.group(2).charAt(0), group(found, 3), into) ? to : -1;
    }
    if (found.usePattern(Forms.QUARTER_FIRST).matches()) {
      return period(group(found, 2), 'Q', group(found, 1), into) ? to : -1;
    }
    if (found.usePattern(Forms.EPOCH).matches()) {
      String millis = found.group(1) != null ? found.group(1) : found.group(2) + found.group(3);
      instant(Long.parseLong(millis), into);
      return to;
    }
    return -1;
  }

  private static boolean mayStart(byte[] bytes, int from, int to) {
    return Ascii.startsWith(bytes, from, to, "/Date(")
        || Ascii.startsWith(bytes, from, to, "audit(")
        || (to - from <= 8
            && (bytes[from] == 'Q' || bytes[from + 4] > 'A' || bytes[from + 5] > 'A')
            && Ascii.isDigit(bytes[to - 1]));
  }

  private static int group(Matcher found, int group) {
    return Integer.parseInt(found.group(group));
  }

  private static boolean period(int year, char kind, int number, Stamp into) {
    // The 4th of January is always in ISO's first week.
    LocalDate fourth = LocalDate.of(year, 1, 4);
    long most =
        kind == 'Q'
            ? 4
            : kind == 'M' ? 12 : fourth.range(IsoFields.WEEK_OF_WEEK_BASED_YEAR).getMaximum();
    if (number < 1 || number > most) {
      return false;
    }
    set(
        kind == 'W'
            ? fourth.with(TemporalAdjusters.previousOrSame(DayOfWeek.MONDAY)).plusWeeks(number - 1)
            : LocalDate.of(year, kind == 'Q' ? 3 * number - 2 : number, 1),
        into);
    return true;
  }

  /** Sets the date to a day of a year, from 1, and tells whether there is such a day. */
  static boolean ordinal(int year, int day, Stamp into) {
    if (day < 1 || day > Year.of(year).length()) {
      return false;
    }
    set(LocalDate.ofYearDay(year, day), into);
    return true;
  }

  private static void instant(long epochMillis, Stamp into) {
    set(LocalDate.ofEpochDay(epochMillis / 86_400_000), into);
    into.hasClock = true;
    into.hour = (int) (epochMillis / 3_600_000 % 24);
    into.minute = (int) (epochMillis / 60_000 % 60);
    into.second = (int) (epochMillis / 1000 % 60);
    into.milli = (int) (epochMillis % 1000);
    into.offsetSeconds = 0;
  }

  private static void set(LocalDate date, Stamp into) {
    into.date(Stamp.Date.FULL, date.getYear(), date.getMonthValue(), date.getDayOfMonth());
  }
}
