package dev.tallyring.formats.ingest.internal.time;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.time.Stamp.Date;
import java.time.ZoneId;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The spellings that need no pattern: ISO 8601, numeric dates in any order, month names, the forms
 * of mail, ctime, syslog and web servers, and times of day with 12 or 24 hours.
 *
 * <p>Each step either takes what it scans and returns true, or leaves the position as it was.
 */
public final class CommonSpelling implements Spelling {
  // Year, month and day as Chinese and Japanese mark them, in UTF-8.
  private static final String YEAR_SIGN = "\345\271\264";
  private static final String MONTH_SIGN = "\346\234\210";
  private static final String DAY_SIGN = "\346\227\245";

  private static final int MAX_INTERVAL_END_BYTES = 48;

  private byte[] bytes = new byte[0];
  private Stamp stamp = new Stamp();
  private int at;
  private int to;
  private int number;
  private @Nullable Stamp intervalEnd;

  @Override
  public int scan(byte[] bytes, int from, int to, Stamp into) {
    int end = scanOne(bytes, from, to, into);
    if (end < 0) {
      end = RareSpellings.scan(bytes, from, to, into);
    }
    if (end > 0 && end < to && into.date != Date.ABSENT && isIntervalEnd(end)) {
      return to;
    }
    return end;
  }

  /** Whether the rest is a dash and a second time. Such an interval stands for its start. */
  private boolean isIntervalEnd(int from) {
    at = from;
    if (to - from > MAX_INTERVAL_END_BYTES || !(take(" - ") || take('/')) || !isDigit(at)) {
      return false;
    }
    intervalEnd = intervalEnd == null ? new Stamp() : intervalEnd;
    boolean hasClock = stamp.hasClock;
    return scanOne(bytes, at, to, intervalEnd) == to && intervalEnd.hasClock == hasClock;
  }

  private int scanOne(byte[] bytes, int from, int to, Stamp into) {
    this.bytes = bytes;
    this.stamp = into;
    this.at = from;
    this.to = to;
    into.clear();
    if (clock()) {
      zone();
      int end = at;
      take(',');
      return spaces() && date() ? at : end;
    }
    if (word(DateWords.WEEKDAYS)) {
      take('.');
      take(',');
      spaces();
    }
    int dateStart = at;
    if (!date()) {
      return shortDigits() ? at : -1;
    }
    int end = at;
    if (!clockAfterDate(Ascii.skipDigits(bytes, dateStart, end) == end)) {
      at = end;
      return into.date == Date.YEARLESS ? -1 : end;
    }
    zone();
    if (into.date == Date.YEARLESS) {
      yearAfterClock();
    }
    return at;
  }

  /** As in 240301 120000, where the time of day shows that the six digits are a date. */
  private boolean shortDigits() {
    if (!digits(6, 6)) {
      return false;
    }
    stamp.date(Date.FULL, Stamp.fullYear(number / 10_000), number / 100 % 100, number % 100);
    return Stamp.epochDay(stamp.year, stamp.month, stamp.day) != Stamp.NONE
        && spaces()
        && (clock() || compactClock(false))
        && stamp.milliOfDay() >= 0;
  }

  private boolean date() {
    int start = at;
    if (numericDate() || backTo(start) || dayFirst() || backTo(start) || monthFirst()) {
      return true;
    }
    stamp.date = Date.ABSENT;
    return backTo(start);
  }

  private boolean numericDate() {
    int start = at;
    if (digits(8, 8)) {
      stamp.date(Date.FULL, number / 10_000, number / 100 % 100, number % 100);
      return stamp.year >= 1900 && stamp.year < 2200;
    }
    if (!digits(1, 4) || at - start == 3) {
      return false;
    }
    boolean yearFirst = at - start == 4;
    int first = number;
    if (yearFirst && take(YEAR_SIGN)) {
      return signedDate(first);
    }
    char separator = (char) peek();
    if (!take('-') && !take('/') && !take('.')) {
      return false;
    }
    boolean spaced = separator == '.' && take(' ');
    int monthStart = at;
    if (!yearFirst && separator != '.' && digits(4, 4)) {
      // A month, as in 03/2024.
      stamp.date(Date.FULL, number, first, 1);
      return at == to && first <= 12 && number >= 1900 && number < 2100;
    }
    if (yearFirst && separator == '-' && digits(3, 3)) {
      // Without a time of day, 2024-061 is more likely a serial number.
      return isClockNext() && RareSpellings.ordinal(first, number, stamp);
    }
    if (!digits(1, 2) && !(yearFirst && word(DateWords.MONTHS))) {
      return false;
    }
    int second = number;
    if (!take(separator)) {
      // A month, as in 2024-03, or a day without its year, as in Android's 03-17.
      stamp.date(yearFirst ? Date.FULL : Date.YEARLESS, first, yearFirst ? second : first, 1);
      stamp.day = yearFirst ? 1 : second;
      return at - monthStart >= 2 && (separator == '-' || (yearFirst && separator == '/'));
    }
    if (spaced) {
      take(' ');
    }
    if (!(yearFirst ? digits(1, 2) : digits(4, 4) || digits(2, 2))) {
      return false;
    }
    stamp.date(yearFirst ? Date.FULL : Date.UNORDERED, first, second, number);
    // A fourth number makes it an address or a version.
    return separator != '.' || peek() != '.' || !isDigit(at + 1);
  }

  private boolean isClockNext() {
    return (peek() == 'T' || peek() == ' ') && at + 3 < to && bytes[at + 3] == ':';
  }

  private boolean signedDate(int year) {
    if (!digits(1, 2) || !take(MONTH_SIGN)) {
      return false;
    }
    int month = number;
    boolean complete = digits(1, 2) && take(DAY_SIGN);
    stamp.date(Date.FULL, year, month, number);
    return complete;
  }

  /** As in 17/May/2015, 1 March 2024 and 01-Mar-24. */
  private boolean dayFirst() {
    if (!digits(1, 2)) {
      return false;
    }
    int day = number;
    word(DateWords.ORDINALS);
    gap();
    return word(DateWords.MONTHS) && yearAfter(number, day);
  }

  /** As in March 1st, 2024 and syslog's Mar 1, or a month as in Mar 2024. */
  private boolean monthFirst() {
    // Java's logging writes Chinese and Japanese months this way, in the English order.
    if (!word(DateWords.MONTHS) && !(digits(1, 2) && take(MONTH_SIGN) && peek() == ' ')) {
      return false;
    }
    int month = number;
    gap();
    if (digits(4, 4)) {
      stamp.date(Date.FULL, number, month, 1);
      return true;
    }
    if (!digits(1, 2)) {
      return false;
    }
    int day = number;
    word(DateWords.ORDINALS);
    return yearAfter(month, day);
  }

  private boolean yearAfter(int month, int day) {
    int end = at;
    gap();
    boolean spaced = bytes[at - 1] == ' ';
    if (digits(4, 4) || (digits(2, 2) && !(spaced && peek() == ':'))) {
      stamp.date(Date.FULL, Stamp.fullYear(number), month, day);
    } else {
      stamp.date(Date.YEARLESS, 0, month, day);
      at = end;
    }
    return true;
  }

  /** As ctime has it: Fri Mar 1 12:00:00 CET 2024. */
  private void yearAfterClock() {
    int end = at;
    if (spaces() && digits(4, 4) && number >= 1970 && number < 2100 && !Ascii.isLetter(peek())) {
      stamp.date(Date.FULL, number, stamp.month, stamp.day);
      zone();
    } else {
      at = end;
    }
  }

  private boolean clockAfterDate(boolean compactDate) {
    if (take('T') || take('t') || take('_') || take('-') || take(':')) {
      boolean iso = Ascii.lower(bytes[at - 1]) == 't';
      return clock()
          || clockWith('.')
          || clockWith('-')
          || compactClock(iso)
          || (compactDate && hourAndMinute());
    }
    take(',');
    if (!spaces()) {
      return false;
    }
    if (take("at ") || take("- ") || take("@ ")) {
      spaces();
    }
    return clock()
        || clockWith('.')
        || clockWith('h')
        || (compactDate && (compactClock(false) || hourAndMinute()));
  }

  /** As in 20240301:0810, where nothing follows. */
  private boolean hourAndMinute() {
    return to - at == 4 && digits(4, 4) && clockIs(number / 100, number % 100, 0);
  }

  private boolean clock() {
    int start = at;
    if (!digits(1, 2)) {
      return false;
    }
    int hour = number;
    if (!take(':')) {
      return halfOfDay(hour) || backTo(start);
    }
    if (!digits(1, 2) || (at - start < 4 && peek() != ':')) {
      return backTo(start);
    }
    int minute = number;
    if (peek() == ':' && isDigit(at + 1)) {
      at++;
      if (!digits(1, 2)) {
        return backTo(start);
      }
      stamp.second = number;
      stamp.secondsAt = bytes[at - 3] == ':' && hour < 24 ? at - 2 : -1;
      fraction();
    }
    stamp.hour = hour;
    stamp.minute = minute;
    stamp.hasClock = true;
    halfOfDay(hour);
    return true;
  }

  /** As in 12.30.45, and in 12.30 where nothing follows. */
  private boolean clockWith(char separator) {
    int start = at;
    if (!digits(1, 2)) {
      return false;
    }
    int hour = number;
    if (!take(separator) || !digits(2, 2)) {
      return backTo(start);
    }
    int minute = number;
    boolean seconds = take(separator) && digits(2, 2);
    if (!seconds && at < to) {
      return backTo(start);
    }
    return clockIs(hour, minute, seconds ? number : 0);
  }

  private boolean compactClock(boolean iso) {
    if (digits(6, 6)) {
      return clockIs(number / 10_000, number / 100 % 100, number % 100);
    }
    if (digits(9, 9)) {
      stamp.milli = number % 1000;
      return clockIs(number / 10_000_000, number / 100_000 % 100, number / 1000 % 100);
    }
    if (iso && digits(4, 4)) {
      return clockIs(number / 100, number % 100, 0);
    }
    return iso && digits(2, 2) && clockIs(number, 0, 0);
  }

  private boolean clockIs(int hour, int minute, int second) {
    stamp.hasClock = true;
    stamp.hour = hour;
    stamp.minute = minute;
    stamp.second = second;
    fraction();
    halfOfDay(hour);
    return true;
  }

  private void fraction() {
    if ((peek() == '.' || peek() == ',' || peek() == ':') && isDigit(at + 1)) {
      if (bytes[at++] == ':' && digits(1, 2)) {
        // After a colon come milliseconds as a number of their own, not a fraction.
        stamp.milli = number;
        stamp.secondsAt = -1;
      }
      for (int scale = 100; isDigit(at); scale /= 10) {
        stamp.milli += scale * (bytes[at++] - '0');
        stamp.fractionDigits++;
      }
    }
  }

  private boolean halfOfDay(int hour) {
    int start = at;
    if (!spaces()) {
      take('-');
    }
    if (hour <= 12 && at > start && mayBeHalf() && word(DateWords.HALVES)) {
      take('.');
      stamp.hour = hour % 12 + number;
      stamp.hasClock = true;
      return true;
    }
    boolean afternoon = take('p') || take('P');
    if (!afternoon && !take('a') && !take('A')) {
      return backTo(start);
    }
    boolean dotted = take('.');
    if (dotted) {
      spaces();
    }
    if ((!take('m') && !take('M')) || Ascii.isLetter(peek()) || hour > 12) {
      return backTo(start);
    }
    if (dotted) {
      take('.');
    }
    stamp.hour = hour % 12 + (afternoon ? 12 : 0);
    stamp.hasClock = true;
    return true;
  }

  /** Short Latin words are too common in messages to be taken without their full stop. */
  private boolean mayBeHalf() {
    return peek() < 0
        || (at + 5 < to && (bytes[at + 4] == '.' || bytes[at + 5] == '.'))
        || (at + 5 == to && bytes[at + 4] == '.');
  }

  /** A name, an offset, or both in either order, as in GMT+0100 (CET) and +0100 CET. */
  private void zone() {
    int start = at;
    boolean spaced = spaces();
    if (take("Uhr")) {
      return;
    }
    if (spaced && peek() == '(') {
      at++;
      if (isUpperCase() && word(DateWords.ZONES) && take(')')) {
        stamp.offsetSeconds = number * 60;
      } else {
        at = start;
      }
      return;
    }
    if (spaced && region()) {
      return;
    }
    if (offset(spaced)) {
      int end = at;
      if (!spaces() || (!word(DateWords.ZONES) && !word(DateWords.UNCLEAR_ZONES))) {
        at = end;
      }
    } else if (isUpperCase() && word(DateWords.UNCLEAR_ZONES)) {
      stamp.offsetSeconds = Stamp.UNCLEAR_OFFSET;
    } else if ((isUpperCase() || !spaced) && word(DateWords.ZONES)) {
      stamp.offsetSeconds = number * 60;
      if (number == 0) {
        offset(false);
      }
    } else {
      at = start;
      return;
    }
    // The zone's own name, as Java and JavaScript append it, adds nothing to the offset.
    byte last = bytes[to - 1];
    if ((last == ']' && peek() == '[') || (last == ')' && Ascii.startsWith(bytes, at, to, " ("))) {
      at = to;
    }
  }

  /**
   * Takes a zone such as Europe/Berlin, as PHP writes it. It must end the text or its brackets,
   * since it could also start a message.
   */
  private boolean region() {
    if (peek() < 'A' || peek() > 'P') {
      return false;
    }
    int end = at;
    boolean slash = false;
    while (end < to && (Ascii.isLetter(bytes[end]) || "/_-".indexOf(bytes[end]) >= 0)) {
      slash |= bytes[end++] == '/';
    }
    if (!slash || (end < to && bytes[end] != ']')) {
      return false;
    }
    String name = new String(bytes, at, end - at, ISO_8859_1);
    if (!Regions.NAMES.contains(name)) {
      return false;
    }
    stamp.offsetSeconds = stamp.offsetIn(ZoneId.of(name));
    at = end;
    return true;
  }

  /** Loads the time-zone database only for a file that needs it. */
  private static final class Regions {
    static final Set<String> NAMES = ZoneId.getAvailableZoneIds();
  }

  private boolean offset(boolean spaced) {
    int start = at;
    int sign = take('+') ? 1 : take('-') ? -1 : 0;
    int minutes = -1;
    if (sign != 0 && digits(4, 4)) {
      minutes = number % 100 < 60 ? number / 100 * 60 + number % 100 : -1;
    } else if (sign != 0 && digits(1, 2)) {
      int hours = number;
      if (peek() == ':' && isDigit(at + 1)) {
        at++;
        minutes = digits(2, 2) && number < 60 ? hours * 60 + number : -1;
      } else if (!spaced
          || (at - start == 3 && (at == to || Ascii.startsWith(bytes, at, to, " [")))) {
        // Elsewhere, -03 may be the next column. PostgreSQL's log has its process after it.
        minutes = hours * 60;
      }
    }
    if (minutes < 0 || minutes > 18 * 60) {
      return backTo(start);
    }
    stamp.offsetSeconds = sign * minutes * 60;
    return true;
  }

  /** Takes a whole run of digits, if its length is within bounds, as the {@link #number}. */
  private boolean digits(int fewest, int most) {
    int end = at;
    int value = 0;
    while (isDigit(end) && end - at <= most) {
      value = value * 10 + bytes[end++] - '0';
    }
    if (end - at < fewest || end - at > most) {
      return false;
    }
    number = value;
    at = end;
    return true;
  }

  /** Takes a whole word, if it is one of {@code words}, as the {@link #number}. */
  private boolean word(DateWords words) {
    int end = at;
    while (end < to && (Ascii.isLetter(bytes[end]) || bytes[end] < 0)) {
      end++;
    }
    int found = end == at ? Stamp.NONE : words.find(bytes, at, end);
    if (found == Stamp.NONE) {
      return false;
    }
    number = found;
    at = end;
    return true;
  }

  /** What may stand between the parts of a date with a month's name. */
  private void gap() {
    if (!take('-') && !take('/')) {
      take('.');
      take(',');
      if (spaces()) {
        take("de ");
      }
    }
  }

  /** Takes spaces, also the no-break ones that spreadsheets put before AM and PM. */
  private boolean spaces() {
    int start = at;
    boolean more = true;
    while (more) {
      more = take(' ') || (peek() < 0 && (take("\302\240") || take("\342\200\257")));
    }
    return at > start;
  }

  private boolean take(char c) {
    boolean found = peek() == c;
    at += found ? 1 : 0;
    return found;
  }

  private boolean take(String text) {
    boolean found = Ascii.startsWith(bytes, at, to, text);
    at += found ? text.length() : 0;
    return found;
  }

  /** Gives up a step, so it returns false. */
  private boolean backTo(int position) {
    at = position;
    return false;
  }

  private byte peek() {
    return at < to ? bytes[at] : 0;
  }

  private boolean isDigit(int position) {
    return position < to && Ascii.isDigit(bytes[position]);
  }

  private boolean isUpperCase() {
    return peek() == 'Z' || (at + 1 < to && bytes[at + 1] >= 'A' && bytes[at + 1] <= 'Z');
  }
}
