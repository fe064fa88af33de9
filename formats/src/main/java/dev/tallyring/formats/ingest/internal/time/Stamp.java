package dev.tallyring.formats.ingest.internal.time;

import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** A date, a time of day or both, as written: not yet checked, nor placed in a zone. Reused. */
public final class Stamp {
  /** Stands for a day or an offset that there is not. */
  static final int NONE = Integer.MIN_VALUE;

  /** An offset given by a name that several zones use, such as IST. */
  static final int UNCLEAR_OFFSET = NONE + 1;

  /** How much a stamp says about its date. */
  public enum Date {
    /** Nothing: it is a time of day. */
    ABSENT,
    /** Year, month and day. */
    FULL,
    /** Month and day, as in syslog. */
    YEARLESS,
    /** Three numbers whose order does not show. They wait in year, month and day, as written. */
    UNORDERED
  }

  Date date = Date.ABSENT;
  int year;
  int month;
  int day;
  boolean hasClock;
  int hour;
  int minute;
  int second;
  int milli;
  int offsetSeconds;

  /** Where the text has the two digits of its seconds, or -1. Any fraction follows after a mark. */
  int secondsAt;

  int fractionDigits;

  void clear() {
    date = Date.ABSENT;
    hasClock = false;
    hour = 0;
    minute = 0;
    second = 0;
    milli = 0;
    offsetSeconds = NONE;
    secondsAt = -1;
    fractionDigits = 0;
  }

  void date(Date date, int year, int month, int day) {
    this.date = date;
    this.year = year;
    this.month = month;
    this.day = day;
  }

  /** How much the stamp says about its date. */
  public Date date() {
    return date;
  }

  /** Whether the stamp has a time of day. */
  public boolean hasClock() {
    return hasClock;
  }

  /** Whether the stamp says how far it is from UTC. */
  public boolean hasOffset() {
    return offsetSeconds > UNCLEAR_OFFSET;
  }

  /** The time of day, or -1 if there is no such time. A leap second counts as the one before. */
  int milliOfDay() {
    boolean endOfDay = hour == 24 && (minute | second | milli) == 0;
    if ((hour > 23 && !endOfDay) || minute > 59 || second > 60) {
      return -1;
    }
    return ((hour * 60 + minute) * 60 + Math.min(second, 59)) * 1000 + milli;
  }

  /** Its offset in a zone. That is unclear without a full date, and while the clocks change. */
  int offsetIn(ZoneId zone) {
    int epochDay = date == Date.FULL ? epochDay(year, month, day) : NONE;
    if (epochDay == NONE || milliOfDay() < 0) {
      return UNCLEAR_OFFSET;
    }
    long seconds = epochDay * 86_400L + milliOfDay() / 1000;
    List<ZoneOffset> offsets =
        zone.getRules().getValidOffsets(LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC));
    return offsets.size() == 1 ? offsets.get(0).getTotalSeconds() : UNCLEAR_OFFSET;
  }

  /** The day of an unordered date that is read in some order, or {@link #NONE}. */
  int epochDay(DateOrder order) {
    return switch (order) {
      case DMY -> epochDay(fullYear(day), month, year);
      case MDY -> epochDay(fullYear(day), year, month);
      case YMD -> epochDay(fullYear(year), month, day);
    };
  }

  /** Days since 1970, or {@link #NONE} if there is no such date. */
  static int epochDay(int year, int month, int day) {
    if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1) {
      return NONE;
    }
    if (day > 28 && day > Month.of(month).length(Year.isLeap(year))) {
      return NONE;
    }
    // Years that start in March have their leap day last.
    int years = month > 2 ? year : year - 1;
    int dayOfYear = (153 * (month > 2 ? month - 3 : month + 9) + 2) / 5 + day - 1;
    return years * 365 + years / 4 - years / 100 + years / 400 + dayOfYear - 719_468;
  }

  /** Two digits stand for 1969 to 2068, as in POSIX. */
  static int fullYear(int year) {
    return year >= 100 ? year : year + (year < 69 ? 2000 : 1900);
  }
}
