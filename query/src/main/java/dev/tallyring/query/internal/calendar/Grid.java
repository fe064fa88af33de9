package dev.tallyring.query.internal.calendar;

import java.time.LocalDate;
import java.time.ZoneId;

/**
 * The edges of a step in a zone. For one thread.
 *
 * <p>An edge is a moment at which the wall clock shows, or jumps over, a multiple of the step. When
 * the clock goes back, the repeated time has edges again only if a whole step fits in it: that day
 * has 25 rows of an hour, but one midnight.
 */
public final class Grid {
  public static final long DAY_SECONDS = 86_400;

  /** 1 January 1970 was a Thursday. */
  private static final long MONDAY_SECOND = -3 * DAY_SECONDS;

  private final Stride step;
  private final long longestSeconds;
  private final WallClock clock;

  public Grid(Stride step, ZoneId zone) {
    this.step = step;
    this.longestSeconds = step.longestSeconds();
    this.clock = new WallClock(zone);
  }

  /** The last edge at or before {@code second}. */
  public long floor(long second) {
    for (long at = second; ; at = clock.sinceSecond() - 1) {
      clock.moveTo(at);
      long edge = localFloor(at + clock.offsetSeconds()) - clock.offsetSeconds();
      if (edge >= firstCounted()) {
        return Math.max(edge, clock.sinceSecond());
      }
    }
  }

  /** The first edge after {@code second}. */
  public long next(long second) {
    for (long at = second + 1; ; at = clock.untilSecond()) {
      clock.moveTo(at);
      long from = at == clock.sinceSecond() ? firstCounted() : Math.max(at, firstCounted());
      long edge = localNext(from - 1 + clock.offsetSeconds()) - clock.offsetSeconds();
      if (edge < clock.untilSecond()) {
        return Math.max(edge, clock.sinceSecond());
      }
    }
  }

  /** From when multiples count under the present offset: skipped time too, repeated time not. */
  private long firstCounted() {
    boolean repeats = clock.shiftSeconds() < 0 && longestSeconds <= -clock.shiftSeconds();
    return repeats ? clock.sinceSecond() : clock.sinceSecond() - clock.shiftSeconds();
  }

  private long localFloor(long local) {
    if (step.countsMonths()) {
      return startOfMonth(firstMonth(local));
    }
    long since =
        step.base() == Stride.Base.WEEKS
            ? local - MONDAY_SECOND
            : longestSeconds < DAY_SECONDS ? Math.floorMod(local, DAY_SECONDS) : local;
    return local - Math.floorMod(since, longestSeconds);
  }

  private long localNext(long local) {
    if (step.countsMonths()) {
      return startOfMonth(firstMonth(local) + step.count());
    }
    long next = localFloor(local) + longestSeconds;
    long midnight = local - Math.floorMod(local, DAY_SECONDS) + DAY_SECONDS;
    return longestSeconds < DAY_SECONDS ? Math.min(next, midnight) : next;
  }

  /** The first month of the step that holds a local second, counted from the year 0. */
  private long firstMonth(long local) {
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(local, DAY_SECONDS));
    long month = date.getYear() * 12L + date.getMonthValue() - 1;
    return month - Math.floorMod(month, step.count());
  }

  private static long startOfMonth(long month) {
    int year = Math.toIntExact(Math.floorDiv(month, 12));
    return LocalDate.of(year, Math.floorMod(month, 12) + 1, 1).toEpochDay() * DAY_SECONDS;
  }
}
