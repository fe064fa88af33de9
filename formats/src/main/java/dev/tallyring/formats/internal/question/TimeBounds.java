package dev.tallyring.formats.internal.question;

import dev.tallyring.query.Step;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The range that a chart or an export was given, before a clock says when "now" is. */
public final class TimeBounds {
  private @Nullable Instant from;
  private @Nullable Instant to;
  private @Nullable Step last;
  private ZoneId zone = ZoneOffset.UTC;

  public void from(Instant start) {
    from = wholeSecond(start);
    last = null;
  }

  public void to(Instant end) {
    to = wholeSecond(end);
  }

  public void last(Duration length) {
    last = Step.of(length);
  }

  public void zone(ZoneId chosen) {
    zone = Objects.requireNonNull(chosen);
  }

  public TimeRange resolve(InstantSource clock) {
    if (last != null) {
      Instant end = to != null ? to : Instant.ofEpochSecond(clock.instant().getEpochSecond() + 1);
      return new TimeRange(last.before(end, zone), end, zone);
    } else if (from != null && to != null && from.isAfter(to)) {
      throw new IllegalArgumentException(
          "The range starts at " + from + ", after its end at " + to + ". Swap the two.");
    }
    return new TimeRange(from, to, zone);
  }

  private static Instant wholeSecond(Instant time) {
    return time.getNano() == 0 ? time : Instant.ofEpochSecond(time.getEpochSecond() + 1);
  }
}
