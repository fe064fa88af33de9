package dev.tallyring.query.internal.scan;

import dev.tallyring.query.Step;
import dev.tallyring.query.internal.calendar.DailyHours;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The time that a query asks about, before a snapshot has settled its bounds.
 *
 * @param last a length that stands in for {@code from}
 */
public record TimeSpec(
    @Nullable Instant from,
    @Nullable Instant to,
    @Nullable Step last,
    ZoneId zone,
    DailyHours hours) {
  public static final TimeSpec ALWAYS =
      new TimeSpec(
          /* from= */ null, /* to= */ null, /* last= */ null, ZoneOffset.UTC, DailyHours.ALL);

  public TimeSpec {
    if (from != null && to != null && from.isAfter(to)) {
      throw new IllegalArgumentException(
          "The range starts at " + from + ", after its end at " + to + ". Swap the two.");
    }
    Objects.requireNonNull(zone);
  }

  public TimeSpec withFrom(Instant start) {
    return new TimeSpec(start, to, /* last= */ null, zone, hours);
  }

  public TimeSpec withTo(Instant end) {
    return new TimeSpec(from, end, last, zone, hours);
  }

  public TimeSpec withLast(Step length) {
    return new TimeSpec(null, to, length, zone, hours);
  }

  public TimeSpec withZone(ZoneId calendar) {
    return new TimeSpec(from, to, last, calendar, hours);
  }

  public TimeSpec withHours(DailyHours kept) {
    return new TimeSpec(from, to, last, zone, kept);
  }

  /** With {@code last} turned into bounds, which end with the clock's second if no end is given. */
  public TimeSpec at(InstantSource clock) {
    if (last == null) {
      return this;
    }
    Instant end = to != null ? to : Instant.ofEpochSecond(clock.instant().getEpochSecond() + 1);
    return new TimeSpec(last.before(end, zone), end, /* last= */ null, zone, hours);
  }
}
