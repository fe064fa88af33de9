package dev.tallyring.formats.ingest.internal.time;

import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns the texts of one field into epoch milliseconds. For one thread. */
public final class TimeReader {
  /** The result of {@link #local} for a time that needs no zone, or is none. */
  public static final long NOT_LOCAL = Long.MIN_VALUE;

  private static final long DAY_MILLIS = 86_400_000;

  /** Seconds with eight digits or fewer, which end in 1973. */
  private static final long SMALL_MILLIS = 100_000_000_000L;

  /**
   * What a file's times leave unsaid.
   *
   * @param zone that of times without an offset
   * @param days those of times of day, or null if the file's times have their own
   * @param years those of dates without one, or null if the file's dates have theirs
   * @param repeatedHours asked only when a time is in such an hour
   * @param spelled whether the times are dates, among which a small number is no time
   */
  public record Context(
      ZoneId zone,
      @Nullable Days days,
      @Nullable Years years,
      Supplier<RepeatedHours> repeatedHours,
      boolean spelled) {}

  private final TimeFormat format;
  private final @Nullable EpochUnit unit;
  private final Context context;
  private final Spelling spelling;
  private final LocalZone zone;
  private final Stamp stamp = new Stamp();
  private final LastMinute lastMinute = new LastMinute();
  private long skippedTimes;

  /** A reader of times in {@code format}. */
  public TimeReader(TimeFormat format, Context context) {
    this.format = format;
    this.unit = format.unit();
    this.context = context;
    this.spelling = format.spellings().get();
    this.zone = new LocalZone(context.zone());
  }

  /** A reader of times that leave nothing open but their zone. */
  public static TimeReader ofPlainDates(ZoneId zone, TimeFormat format) {
    RepeatedHours none = new RepeatedHours(zone);
    return new TimeReader(format, new Context(zone, null, null, () -> none, false));
  }

  /**
   * Reads a time.
   *
   * @param position where its record starts in the file
   * @throws BadLine if it is none
   */
  public long read(byte[] bytes, int from, int to, long position) {
    long millis = lastMinute.read(bytes, from, to);
    if (millis == LastMinute.MISS) {
      millis = readNumber(bytes, from, to);
    }
    return millis != EpochUnit.NOT_A_NUMBER ? millis : readStamp(bytes, from, to, position);
  }

  /**
   * The same, but negative for a time that is none or that the report counts. It counts nothing.
   */
  public long readOrdinary(byte[] bytes, int from, int to, long position) {
    long counted = skippedTimes;
    try {
      long millis = read(bytes, from, to, position);
      return skippedTimes == counted ? millis : -1;
    } catch (BadLine e) {
      return -1;
    } finally {
      skippedTimes = counted;
    }
  }

  /** The same for a time that is quick to read, or else a negative number. It changes nothing. */
  public long readQuickly(byte[] bytes, int from, int to) {
    if (context.spelled()) {
      return lastMinute.read(bytes, from, to);
    }
    return unit == null ? -1 : unit.toMillis(bytes, from, to);
  }

  private long readNumber(byte[] bytes, int from, int to) {
    long millis = unit == null ? EpochUnit.NOT_A_NUMBER : unit.toMillis(bytes, from, to);
    return millis < SMALL_MILLIS && context.spelled() ? EpochUnit.NOT_A_NUMBER : millis;
  }

  private long readStamp(byte[] bytes, int from, int to, long position) {
    long local = scan(bytes, from, to, position);
    int offset = offsetMillis(local);
    if (!stamp.hasOffset() && zone.isRepeated()) {
      return local - (context.repeatedHours().get().isSecondPass(position) ? zone.later : offset);
    }
    boolean plain = stamp.hasOffset() || !zone.isSkipped();
    Days days = context.days();
    boolean byPosition =
        stamp.date == Stamp.Date.YEARLESS || (days != null && days.passesMidnight());
    if (plain && !byPosition && spelling instanceof CommonSpelling) {
      lastMinute.remember(bytes, from, to, stamp, local - offset);
    }
    return local - offset;
  }

  /** Reads the end of a span. What it leaves open is settled so that it follows the start. */
  public long readEnd(byte[] bytes, int from, int to, long position, long startMillis) {
    long millis = readNumber(bytes, from, to);
    if (millis != EpochUnit.NOT_A_NUMBER) {
      return millis;
    }
    long local = scan(bytes, from, to, position);
    if (stamp.date != Stamp.Date.ABSENT) {
      return notBefore(local, startMillis);
    }
    // No zone is a day from UTC, so the day before the start's is early enough to begin with.
    local = (Math.floorDiv(startMillis, DAY_MILLIS) - 1) * DAY_MILLIS + stamp.milliOfDay();
    while (notBefore(local, startMillis) < startMillis) {
      local += DAY_MILLIS;
    }
    return notBefore(local, startMillis);
  }

  private long notBefore(long local, long startMillis) {
    long millis = local - offsetMillis(local);
    return millis < startMillis && !stamp.hasOffset() && zone.isRepeated()
        ? local - zone.later
        : millis;
  }

  /** A time as its zone's clocks show it, or {@link #NOT_LOCAL}. */
  public long local(byte[] bytes, int from, int to, long position) {
    try {
      long local = scan(bytes, from, to, position);
      return stamp.hasOffset() ? NOT_LOCAL : local;
    } catch (BadLine e) {
      return NOT_LOCAL;
    }
  }

  /** How many times so far were in an hour that the zone's clocks skipped. */
  public long skippedTimes() {
    return skippedTimes;
  }

  private int offsetMillis(long local) {
    if (stamp.hasOffset()) {
      return stamp.offsetSeconds * 1000;
    }
    zone.seek(local);
    skippedTimes += zone.isSkipped() ? 1 : 0;
    return zone.earlier;
  }

  private long scan(byte[] bytes, int from, int to, long position) {
    if (from == to) {
      throw new BadLine("The time is missing.");
    }
    if (spelling.scan(bytes, from, to, stamp) != to) {
      throw bad(
          bytes, from, to, "is not a time in a known form. If it is one, give its `timeFormat`.");
    }
    if (stamp.offsetSeconds == Stamp.UNCLEAR_OFFSET && context.zone().equals(ZoneOffset.UTC)) {
      throw bad(bytes, from, to, "names a zone that could be one of several. Give the `zone`.");
    }
    DateOrder order = format.order();
    Years years = context.years();
    Days days = context.days();
    if (stamp.date == Stamp.Date.UNORDERED && order == null) {
      throw bad(
          bytes, from, to, "could have its day or its month first. Give `timeFormat dmy or mdy`.");
    }
    int day =
        switch (stamp.date) {
          case FULL -> Stamp.epochDay(stamp.year, stamp.month, stamp.day);
          case UNORDERED -> order == null ? Stamp.NONE : stamp.epochDay(order);
          case YEARLESS ->
              years == null
                  ? Stamp.NONE
                  : Stamp.epochDay(years.at(position), stamp.month, stamp.day);
          case ABSENT -> days == null ? Stamp.NONE : days.at(position);
        };
    if (day == Stamp.NONE) {
      throw bad(bytes, from, to, "is not a real date" + howRead() + ".");
    }
    int milliOfDay = stamp.milliOfDay();
    if (milliOfDay < 0) {
      throw bad(bytes, from, to, "is not a real time of day.");
    }
    return day * DAY_MILLIS + milliOfDay;
  }

  private String howRead() {
    return switch (stamp.date) {
      case UNORDERED -> " in the order " + format.order() + " (see `timeFormat`)";
      case YEARLESS -> " without its year (see `date`)";
      case ABSENT -> ", as the other times have";
      case FULL -> "";
    };
  }

  private static BadLine bad(byte[] bytes, int from, int to, String problem) {
    return new BadLine(Texts.quote(bytes, from, to) + " " + problem);
  }
}
