package dev.tallyring.query.internal.calendar;

import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * A zone's offset from one clock change to the next, so that the rules are asked twice a year and
 * not for each row. For one thread.
 */
public final class WallClock {
  private final ZoneRules rules;
  private long sinceSecond = Long.MAX_VALUE;
  private long untilSecond = Long.MIN_VALUE;
  private int offsetSeconds;
  private int shiftSeconds;

  public WallClock(ZoneId zone) {
    this.rules = zone.getRules();
  }

  /** Makes the other methods speak of the time around {@code second}. */
  public void moveTo(long second) {
    if (second >= sinceSecond && second < untilSecond) {
      return;
    }
    Instant time = Instant.ofEpochSecond(second);
    ZoneOffsetTransition before = rules.previousTransition(time.plusSeconds(1));
    ZoneOffsetTransition after = rules.nextTransition(time);
    offsetSeconds = rules.getOffset(time).getTotalSeconds();
    sinceSecond = before == null ? Long.MIN_VALUE / 2 : before.toEpochSecond();
    untilSecond = after == null ? Long.MAX_VALUE / 2 : after.toEpochSecond();
    shiftSeconds = before == null ? 0 : offsetSeconds - before.getOffsetBefore().getTotalSeconds();
  }

  /** What to add to an epoch second to get the local one. */
  public int offsetSeconds() {
    return offsetSeconds;
  }

  /** The last clock change. */
  long sinceSecond() {
    return sinceSecond;
  }

  /** How far the last change moved the clock: forward if positive. */
  int shiftSeconds() {
    return shiftSeconds;
  }

  /** The next clock change. */
  public long untilSecond() {
    return untilSecond;
  }
}
