package dev.tallyring.formats.ingest.internal.time;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The days of times that have no date. A pass over the file finds where midnight is passed; after
 * that any thread may ask.
 *
 * <p>A log is in order, so a step back of over an hour is a new day: 23:59, 00:01, 00:10 are on two
 * days. (Up to an hour is disorder, or the end of summer time.) A table may be in any order, so
 * there the step must be from evening to morning, and all other steps forward. A file that is
 * newest first is judged the other way round.
 */
public final class Days {
  private static final int HOUR_MILLIS = 3_600_000;
  private static final int DAY_MILLIS = 24 * HOUR_MILLIS;
  private static final int JITTER_MILLIS = 60_000;

  private final NavigableMap<Long, Long> statedMillis;
  private final Turns oldestFirst = new Turns();
  private final Turns newestFirst = new Turns();
  private final boolean isLog;
  private Map.@Nullable Entry<Long, Long> stated;
  private int lastMillis = -1;
  private long rows;
  private long trend;
  private long trendOnTheDial;
  private NavigableMap<Long, Long> daysFrom = Collections.emptyNavigableMap();
  private long firstDay;

  /** Starts a pass, given any dates that the file states apart from its records. */
  public Days(boolean isLog, NavigableMap<Long, Long> statedMillis) {
    this.isLog = isLog || !statedMillis.isEmpty();
    this.statedMillis = statedMillis;
  }

  /** Takes the stamps in the file's order. */
  public void add(Stamp stamp, long position) {
    int millis = stamp.milliOfDay();
    if (stamp.date != Stamp.Date.ABSENT || millis < 0) {
      return;
    }
    Map.Entry<Long, Long> latest = statedMillis.floorEntry(position);
    if (latest != null && !latest.equals(stated)) {
      stated = latest;
      lastMillis = Math.floorMod(latest.getValue(), DAY_MILLIS);
      oldestFirst.day = Math.floorDiv(latest.getValue(), DAY_MILLIS);
      oldestFirst.from.put(position, oldestFirst.day);
    }
    int step = lastMillis < 0 ? 0 : millis - lastMillis;
    lastMillis = millis;
    rows++;
    trend += Integer.signum(step);
    trendOnTheDial +=
        Math.abs(step) > DAY_MILLIS / 2 ? -Integer.signum(step) : Integer.signum(step);
    oldestFirst.take(step, position, 1);
    newestFirst.take(-step, position, -1);
  }

  /**
   * Starts the file on {@code date}, or else ends it today: or yesterday, for a log whose last line
   * is from just before a midnight that has only just passed. A date that it states comes first.
   */
  public void anchor(@Nullable LocalDate date, LocalDateTime now) {
    Turns turns = trend < 0 && trendOnTheDial < 0 && stated == null ? newestFirst : oldestFirst;
    boolean shuffled =
        stated == null && (isLog ? 4 * Math.abs(turns.day) > rows + 4 : turns.stepsBack > 0);
    daysFrom = shuffled ? daysFrom : turns.from;
    long last = shuffled ? 0 : Math.max(0, turns.day);
    long aheadMillis = lastMillis - now.toLocalTime().toSecondOfDay() * 1000L;
    long lastDay =
        now.toLocalDate().toEpochDay() - (isLog && aheadMillis > DAY_MILLIS - HOUR_MILLIS ? 1 : 0);
    firstDay = stated != null ? 0 : date != null ? date.toEpochDay() : lastDay - last;
  }

  /** Whether the file says on which day its times are. */
  public boolean isStated() {
    return stated != null;
  }

  /** Whether its times are on several days. */
  public boolean passesMidnight() {
    return daysFrom.size() > (stated == null ? 0 : 1);
  }

  /** The day of the first line. */
  public LocalDate first() {
    return LocalDate.ofEpochDay(at(0));
  }

  int at(long position) {
    Map.Entry<Long, Long> turn = daysFrom.floorEntry(position);
    turn = turn == null && stated != null ? daysFrom.firstEntry() : turn;
    return (int) (firstDay + (turn == null ? 0 : turn.getValue()));
  }

  /** Where the day changes, if the file runs in one direction. */
  private final class Turns {
    final NavigableMap<Long, Long> from = new TreeMap<>();
    long day;
    long stepsBack;

    /**
     * Where the latest lines start, if they may be from before the file's first day, or else -1.
     */
    private long straggler = -1;

    void take(int step, long position, int direction) {
      boolean turns = -step >= (isLog ? HOUR_MILLIS + JITTER_MILLIS : 18 * HOUR_MILLIS);
      // A straggler from before midnight undoes the turn, and the next line makes it again.
      boolean undoes = !from.isEmpty() && stated == null && step > DAY_MILLIS - 10 * JITTER_MILLIS;
      if (turns && straggler >= 0) {
        // A log that was rotated at midnight may have stragglers among its first lines.
        from.put(straggler, day - direction);
        from.put(position, day);
      } else if ((turns || undoes) && from.size() < 1 << 20) {
        day += turns ? direction : -direction;
        from.put(position, day);
      } else if (step < -JITTER_MILLIS) {
        stepsBack++;
      }
      if (isLog && stated == null && from.isEmpty() && step > DAY_MILLIS - JITTER_MILLIS) {
        straggler = position;
      } else if (Math.abs(step) > JITTER_MILLIS) {
        straggler = -1;
      }
    }
  }
}
