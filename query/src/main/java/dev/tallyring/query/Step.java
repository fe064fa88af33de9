package dev.tallyring.query;

import dev.tallyring.query.internal.calendar.Grid;
import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.select.Quoting;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * A length of time that can follow a calendar: {@code 30s}, {@code 5m}, {@code 2h}, {@code 1d},
 * {@code 1w}, {@code 1mo}, {@code 1y}. Immutable, and for any thread.
 *
 * <p>As a step it aligns to local midnight, weeks to Monday and months to the 1st, so a day can
 * have 23 or 25 hours. As a plain length, a day is 24 hours.
 */
public final class Step {

  private static final long MAX_YEARS = 10_000;

  private final Stride stride;

  private Step(long count, Stride.Base base) {
    this.stride = new Stride(count, base);
  }

  /**
   * So many of a unit from {@link ChronoUnit#SECONDS} to {@link ChronoUnit#YEARS}.
   *
   * @throws IllegalArgumentException unless that is from a second to 10,000 years
   */
  public static Step of(long count, ChronoUnit unit) {
    if (unit.compareTo(ChronoUnit.SECONDS) < 0 || unit.compareTo(ChronoUnit.YEARS) > 0) {
      throw new IllegalArgumentException(
          "Count in a unit from seconds to years, not " + unit + ".");
    }
    long unitSeconds = unit.getDuration().toSeconds();
    if (count < 1 || count > MAX_YEARS * ChronoUnit.YEARS.getDuration().toSeconds() / unitSeconds) {
      throw new IllegalArgumentException("A duration must be from 1s to " + MAX_YEARS + "y.");
    }
    return switch (unit) {
      case YEARS -> new Step(12 * count, Stride.Base.MONTHS);
      case MONTHS -> new Step(count, Stride.Base.MONTHS);
      case WEEKS -> new Step(count, Stride.Base.WEEKS);
      default -> new Step(count * unitSeconds, Stride.Base.SECONDS);
    };
  }

  /**
   * A step of this length. Whole days are days of the calendar.
   *
   * @throws IllegalArgumentException unless it is whole seconds, from one to 10,000 years
   */
  public static Step of(Duration length) {
    if (length.toNanosPart() != 0) {
      throw new IllegalArgumentException("A duration must be whole seconds, not " + length + ".");
    }
    return of(length.toSeconds(), ChronoUnit.SECONDS);
  }

  /**
   * Reads a count and a unit: {@code s}, {@code m}, {@code h}, {@code d}, {@code w}, {@code mo} or
   * {@code y}. Units up to weeks can be joined, as in {@code 1h30m}.
   *
   * @throws IllegalArgumentException if it is malformed
   */
  public static Step parse(String text) {
    String rest = text.strip();
    Step sum = null;
    do {
      int digits = 0;
      while (digits < rest.length() && isDigit(rest.charAt(digits))) {
        digits++;
      }
      int end = digits;
      while (end < rest.length() && !isDigit(rest.charAt(end))) {
        end++;
      }
      ChronoUnit unit = unitOf(rest.substring(digits, end));
      if (digits == 0 || unit == null) {
        throw malformed(text);
      }
      Step part = of(digits > 18 ? Long.MAX_VALUE : Long.parseLong(rest, 0, digits, 10), unit);
      if (sum != null && (sum.stride.countsMonths() || part.stride.countsMonths())) {
        throw malformed(text);
      }
      sum = sum == null ? part : of(sum.longest().plus(part.longest()));
      rest = rest.substring(end);
    } while (!rest.isEmpty());
    return sum;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static @Nullable ChronoUnit unitOf(String symbol) {
    return switch (symbol) {
      case "s" -> ChronoUnit.SECONDS;
      case "m" -> ChronoUnit.MINUTES;
      case "h" -> ChronoUnit.HOURS;
      case "d" -> ChronoUnit.DAYS;
      case "w" -> ChronoUnit.WEEKS;
      case "mo" -> ChronoUnit.MONTHS;
      case "y" -> ChronoUnit.YEARS;
      default -> null;
    };
  }

  private static IllegalArgumentException malformed(String text) {
    return new IllegalArgumentException(
        Quoting.quote(text)
            + " is not a duration. Write a whole number and a unit: 30s, 5m, 2h, 1d, 1w, 1mo or 1y.");
  }

  /** The plain length, with 31 days to a month and 366 to a year. */
  public Duration longest() {
    return Duration.ofSeconds(stride.longestSeconds());
  }

  /** The time this long before {@code time}. Months and years go by the zone's calendar. */
  public Instant before(Instant time, ZoneId zone) {
    return stride.countsMonths()
        ? time.atZone(zone).minusMonths(stride.count()).toInstant()
        : time.minus(longest());
  }

  /** The start of the step that holds {@code time}. */
  public Instant floor(Instant time, ZoneId zone) {
    return Instant.ofEpochSecond(new Grid(stride, zone).floor(time.getEpochSecond()));
  }

  /** The end of the step that holds {@code time}, which is the start of the next. */
  public Instant next(Instant time, ZoneId zone) {
    return Instant.ofEpochSecond(new Grid(stride, zone).next(time.getEpochSecond()));
  }

  Stride stride() {
    return stride;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Step that
        && stride.count() == that.stride.count()
        && stride.base() == that.stride.base();
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  /** The text that {@link #parse} reads back, in the largest unit that fits. */
  @Override
  public String toString() {
    return stride.toString();
  }
}
