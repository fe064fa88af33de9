package dev.tallyring.formats.ingest.internal.time;

import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How a field spells its times.
 *
 * @param spellings gives each thread its scanner of dates and times
 * @param unit that of plain numbers, or null if those are left to the spelling
 * @param order that of dates such as 03/04/2024, or null if it is not known
 */
public record TimeFormat(
    Supplier<Spelling> spellings, @Nullable EpochUnit unit, @Nullable DateOrder order) {

  /** Any common spelling, and epoch numbers by their size. */
  public static final TimeFormat COMMON =
      new TimeFormat(CommonSpelling::new, EpochUnit.BY_SIZE, null);

  /** Dates that are one run of digits, such as 20240301. */
  public static final TimeFormat DIGITS = new TimeFormat(DigitSpelling::new, null, null);

  /** What a text looks like, as a time. */
  public enum Look {
    /** No time. */
    OTHER,
    /** A number that would be a time from 2001 to 2100. */
    EPOCH,
    /** Any other number. */
    NUMBER,
    /** A date alone. */
    DATE,
    /** A time of day alone. */
    CLOCK,
    /** A date with a time of day. */
    DATE_AND_CLOCK;

    /** Whether the text is most likely a time. */
    public boolean isTime() {
      return this != OTHER && this != NUMBER;
    }
  }

  /**
   * The format that {@code timeFormat} names.
   *
   * @throws IllegalArgumentException if it is a pattern, and a malformed one
   */
  public static TimeFormat named(String name) {
    return switch (name.strip().toLowerCase(Locale.ROOT)) {
      case "iso", "iso8601", "rfc3339", "auto", "epoch", "unix" -> COMMON;
      case "dmy" -> COMMON.in(DateOrder.DMY);
      case "mdy" -> COMMON.in(DateOrder.MDY);
      case "ymd" -> COMMON.in(DateOrder.YMD);
      case "s", "%s" -> epoch(EpochUnit.S);
      case "ms" -> epoch(EpochUnit.MS);
      case "us", "µs" -> epoch(EpochUnit.US);
      case "ns" -> epoch(EpochUnit.NS);
      case "filetime" -> epoch(EpochUnit.FILETIME);
      case "ticks" -> epoch(EpochUnit.TICKS);
      case "excel" -> new TimeFormat(SheetSpelling::new, null, null);
      default -> {
        Spelling pattern = new PatternSpelling(name);
        yield new TimeFormat(() -> pattern, null, null);
      }
    };
  }

  private static TimeFormat epoch(EpochUnit unit) {
    return new TimeFormat(CommonSpelling::new, unit, null);
  }

  /** This format with the order of its dates settled. */
  public TimeFormat in(DateOrder settled) {
    return new TimeFormat(spellings, unit, settled);
  }

  /** What all of a range looks like. A date or a time of day is left in {@code stamp}. */
  public Look look(byte[] bytes, int from, int to, Stamp stamp) {
    long millis = unit == null ? EpochUnit.NOT_A_NUMBER : unit.toMillis(bytes, from, to);
    if (millis == EpochUnit.NOT_A_NUMBER) {
      return spellings.get().scan(bytes, from, to, stamp) == to ? lookOf(stamp) : Look.OTHER;
    }
    if (unit == EpochUnit.BY_SIZE && to - from >= 8 && isDateInDigits(bytes, from, to, stamp)) {
      return lookOf(stamp);
    }
    return millis >= 1_000_000_000_000L && millis < 4_102_444_800_000L ? Look.EPOCH : Look.NUMBER;
  }

  /** Whether a number is also a real date, such as 20240301. */
  public static boolean isDateInDigits(byte[] bytes, int from, int to, Stamp stamp) {
    return new DigitSpelling().scan(bytes, from, to, stamp) == to
        && Stamp.epochDay(stamp.year, stamp.month, stamp.day) != Stamp.NONE
        && stamp.milliOfDay() >= 0;
  }

  private static Look lookOf(Stamp stamp) {
    if (stamp.date == Stamp.Date.ABSENT) {
      return Look.CLOCK;
    }
    return stamp.hasClock ? Look.DATE_AND_CLOCK : Look.DATE;
  }
}
