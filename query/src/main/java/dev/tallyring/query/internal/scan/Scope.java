package dev.tallyring.query.internal.scan;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.calendar.DailyHours;
import dev.tallyring.query.internal.calendar.Grid;
import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.calendar.WallClock;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * The time that one asking is about: its range in seconds, the hours of the day that count, and how
 * finely and completely the metric keeps it. All groups share it. For one thread.
 */
public final class Scope {
  /** Takes a half-open range of seconds. */
  public interface Period {
    void accept(long from, long to);
  }

  private final Selection series;
  private final Metric metric;
  private final long from;
  private final long to;
  private final ZoneId zone;
  private final DailyHours hours;
  private final WallClock wallClock;
  private final Deadline deadline;
  private final boolean mayHaveDropped;
  private Resolution resolution = new Resolution(0, 0, Tier.SECOND, true);

  // Whether events were dropped beyond a bound that the data set, and might have moved it.
  private final boolean dropsBefore;
  private final boolean dropsAfter;

  private @Nullable Overflow overflow;
  private boolean addsUpSeries;

  /**
   * Settles the bounds of {@code time}, which has been {@linkplain TimeSpec#at given a clock}.
   *
   * @param step whose edges an omitted bound widens to
   */
  public Scope(TimeSpec time, Selection series, @Nullable Stride step, Deadline deadline) {
    this.series = series;
    this.metric = series.metric();
    this.deadline = deadline;
    this.mayHaveDropped = series.hasDropped(0, Snapshot.END_OF_TIME_SECOND);
    this.zone = time.zone();
    this.hours = time.hours();
    this.wallClock = new WallClock(zone);

    Instant start = time.from();
    Instant end = time.to();
    long first = metric.firstSecond();
    long afterLast = metric.lastSecond() + 1;
    if (step != null) {
      Grid grid = grid(step);
      first = grid.floor(first);
      afterLast = grid.next(afterLast - 1);
    }

    // A given bound beyond the data leaves an empty range there, not a reversed one.
    if (start != null) {
      this.from = ceil(start);
      this.to = end != null ? ceil(end) : Math.max(from, afterLast);
    } else {
      this.to = end != null ? ceil(end) : afterLast;
      this.from = Math.min(first, to);
    }
    this.dropsBefore = start == null && hasDropped(0, from);
    this.dropsAfter = end == null && hasDropped(to, Long.MAX_VALUE);
  }

  private static long ceil(Instant time) {
    return time.getEpochSecond() + (time.getNano() == 0 ? 0 : 1);
  }

  public Deadline deadline() {
    return deadline;
  }

  public Metric metric() {
    return metric;
  }

  public Kind kind() {
    return metric.kind();
  }

  /** The first second of the range. */
  public long from() {
    return from;
  }

  /** The end of the range (exclusive). */
  public long to() {
    return to;
  }

  /**
   * Marks the periods in which {@code data} has lost its labels, for a question that needs them.
   */
  public void suspect(Overflow data) {
    overflow = data;
  }

  /** Reads a gauge's series as their sum, which looks back and needs the seconds. */
  public void addUpSeries() {
    addsUpSeries = true;
  }

  public boolean addsUpSeries() {
    return addsUpSeries;
  }

  /** The edges of a step in the query's zone. */
  public Grid grid(Stride step) {
    return new Grid(step, zone);
  }

  /** Hands over the parts of a range that lie in the query's hours, in time order. */
  public void forEachPeriod(long from, long to, Period action) {
    for (long start = periodStart(from, to); start < to; ) {
      long end = periodEnd(start, to);
      deadline.tick();
      action.accept(start, end);
      start = periodStart(end, to);
    }
  }

  /** The first second from {@code second} on that is in the query's hours, or else the limit. */
  public long periodStart(long second, long limit) {
    return hours.keepsAll() ? second : firstWhere(true, second, limit);
  }

  /** The first second from {@code second} on that is outside them, or else the limit. */
  public long periodEnd(long second, long limit) {
    return hours.keepsAll() ? limit : firstWhere(false, second, limit);
  }

  private long firstWhere(boolean kept, long second, long limit) {
    long at = second;
    while (at < limit) {
      wallClock.moveTo(at);
      long secondOfDay = Math.floorMod(at + wallClock.offsetSeconds(), Grid.DAY_SECONDS);
      if (hours.keeps(secondOfDay) == kept) {
        return at;
      }
      long turn = kept ? hours.startSecond() : hours.endSecond();
      long wait = Math.floorMod(turn - secondOfDay, Grid.DAY_SECONDS);
      at = Math.min(at + wait, wallClock.untilSecond());
    }
    return limit;
  }

  /** The finest tier that still has {@code second}. */
  public Tier finestAt(long second) {
    boolean storable = second >= 0 && second < Snapshot.END_OF_TIME_SECOND;
    return storable ? resolutionAt(second).finest() : Tier.SECOND;
  }

  /** Whether none of the metric's seconds in a range has expired. */
  public boolean keepsSeconds(long from, long to) {
    long end = Math.min(to, metric.lastSecond() + 1);
    for (long at = Math.max(from, metric.firstSecond()); at < end; at = resolution.endSecond()) {
      if (resolutionAt(at).finest() != Tier.SECOND) {
        return false;
      }
    }
    return true;
  }

  /** Whether a range has all its seconds, so that they add up to its summaries. */
  public boolean isIntact(long from, long to) {
    return keepsSeconds(from, to) && losses(from, to) == Exactness.EXACT;
  }

  /** Exact, unless something that belongs in a range cannot be read there; then why. */
  public Exactness completeness(long from, long to) {
    long since = addsUpSeries && from < to ? from - SummedTimeline.LOOKBACK_SECONDS + 1 : from;
    Exactness exactness = losses(since, to);
    if (overflow != null && overflow.touches(since, to)) {
      exactness = exactness.and(Exactness.SERIES_OVERFLOW);
    }
    if (from <= this.from && to >= this.to) {
      exactness = exactness.and(boundsExactness());
    }
    return isThinnedOut(from, to) ? exactness.and(Exactness.SECONDS_EXPIRED) : exactness;
  }

  /** Exact, unless dropped events would have moved a bound that the query left out. */
  public Exactness boundsExactness() {
    return dropsBefore || dropsAfter ? Exactness.EVENTS_DROPPED : Exactness.EXACT;
  }

  /** As {@link #completeness}, for a period that missing data next to it may have made longer. */
  public Exactness completenessAround(long start, long end) {
    if ((start <= from && dropsBefore) || (end >= to && dropsAfter)) {
      return Exactness.EVENTS_DROPPED;
    }
    return completeness(Math.max(from, start - 1), Math.min(to, end + 1));
  }

  /** Whether a sum of gauges has only some of its values in a range. */
  public boolean isThinnedOut(long from, long to) {
    return addsUpSeries && !keepsSeconds(from, to);
  }

  private Exactness losses(long from, long to) {
    if (hasDropped(from, to)) {
      return Exactness.EVENTS_DROPPED;
    }
    long end = Math.min(to, Snapshot.END_OF_TIME_SECOND);
    for (long at = Math.max(from, 0); at < end; at = resolution.endSecond()) {
      if (!resolutionAt(at).complete()) {
        // A drop leaves its whole hour incomplete, or its day once the hours are gone.
        Tier unit = resolution.finest() == Tier.DAY ? Tier.DAY : Tier.HOUR;
        return hasDropped(unit.floor(at), unit.ceil(at + 1))
            ? Exactness.EVENTS_DROPPED
            : Exactness.DATA_MISSING;
      }
    }
    return Exactness.EXACT;
  }

  private boolean hasDropped(long from, long to) {
    long start = Math.max(0, from);
    long end = Math.min(to, Snapshot.END_OF_TIME_SECOND);
    return mayHaveDropped && start < end && series.hasDropped(start, end);
  }

  Resolution resolutionAt(long second) {
    if (second < resolution.startSecond() || second >= resolution.endSecond()) {
      resolution = series.resolutionAt(second);
    }
    return resolution;
  }
}
