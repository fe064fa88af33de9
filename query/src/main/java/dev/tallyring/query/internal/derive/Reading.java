package dev.tallyring.query.internal.derive;

import static java.util.Objects.requireNonNull;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.aggregate.AggregateSpec;
import dev.tallyring.query.internal.aggregate.Aggregator;
import dev.tallyring.query.internal.aggregate.Statistic;
import dev.tallyring.query.internal.calendar.Grid;
import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.query.internal.scan.SeriesSource;
import dev.tallyring.query.internal.scan.SharedScan;
import dev.tallyring.query.internal.scan.TimeSpec;
import dev.tallyring.store.Tier;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads one selector's groups in turn, and each of them row by row, as they were a fixed time
 * earlier or as they are. For one thread.
 */
final class Reading {
  private static final long HOUR_SECONDS = 3_600;

  private final SeriesSource source;
  private final TimeSpec time;
  private final AggregateSpec spec;
  private final @Nullable Stride shift;
  private final Sequence<SeriesGroup> groups;
  private final Scope firstScope;

  private Scope scope;
  private @Nullable SeriesGroup group;
  private @Nullable Aggregator aggregator;
  private long from;
  private long to;

  /** {@code time} has both its bounds. */
  Reading(
      SeriesSource source,
      List<SeriesGroup> groups,
      TimeSpec time,
      AggregateSpec spec,
      @Nullable Stride shift) {
    this.source = source;
    this.time = time;
    this.spec = spec;
    this.shift = shift;
    Sequence<SeriesGroup> each = Sequence.over(groups.iterator());
    this.groups = groups.size() > 1 ? new SharedScan(source.series(), each, Tier.SECOND) : each;
    settle(
        requireNonNull(time.from()).getEpochSecond(), requireNonNull(time.to()).getEpochSecond());
    firstScope = scopeOf(from, to);
    scope = firstScope;
  }

  void nextGroup() {
    group = groups.next();
    aggregator = null;
    scope = firstScope;
  }

  /** Moves on to the row {@code [start, end)}, or to the period that stands for it. */
  void moveTo(long start, long end) {
    long before = to;
    settle(start, end);
    // The calendar can send two rows to the same time: 30 and 31 March, a month earlier.
    if (from < scope.from() || to > scope.to() || (aggregator != null && from < before)) {
      scope = scopeOf(from, Math.max(to, firstScope.to()));
      aggregator = null;
    }
    if (aggregator == null) {
      aggregator =
          SeriesShape.of(scope.kind()).aggregator(scope, requireNonNull(group).reader(), spec);
    }
    scope.deadline().tick();
    aggregator.moveTo(from, to);
  }

  @Nullable Object value(Statistic statistic) {
    return requireNonNull(aggregator).value(statistic);
  }

  /** Not so if the row's data may be lost, or lie hidden in a summary. */
  boolean isKnownEmpty() {
    Aggregator row = requireNonNull(aggregator);
    if (!row.isEmpty() || row.exactness() != Exactness.EXACT) {
      return false;
    }
    // Expiry thins a sum of gauges out, but leaves a trace of it in every bucket.
    Exactness completeness = scope.completeness(from, to);
    return completeness == Exactness.EXACT || completeness == Exactness.SECONDS_EXPIRED;
  }

  Exactness exactness() {
    return requireNonNull(aggregator).exactness().and(scope.completeness(from, to));
  }

  /** A row of up to an hour keeps its length, also where the clocks change in it. */
  private void settle(long start, long end) {
    if (shift == null || shift.longestSeconds() % Grid.DAY_SECONDS != 0) {
      long seconds = shift == null ? 0 : shift.longestSeconds();
      from = start - seconds;
      to = end - seconds;
      return;
    }
    ZonedDateTime first = Instant.ofEpochSecond(start).atZone(time.zone());
    ZonedDateTime last = Instant.ofEpochSecond(end).atZone(time.zone());
    // Moved by a month each, the ends of 30 April would enclose both 30 and 31 March.
    boolean keepsDays = !last.isAfter(first.plusWeeks(1));
    from = first.minusDays(daysBack(shift, first)).toEpochSecond();
    to = last.minusDays(daysBack(shift, keepsDays ? first : last)).toEpochSecond();
    if (to <= from || end - start <= HOUR_SECONDS) {
      to = from + (end - start);
    }
  }

  private static long daysBack(Stride shift, ZonedDateTime moment) {
    LocalDate date = moment.toLocalDate();
    return shift.countsMonths()
        ? date.toEpochDay() - date.minusMonths(shift.count()).toEpochDay()
        : shift.longestSeconds() / Grid.DAY_SECONDS;
  }

  private Scope scopeOf(long start, long end) {
    return source.scopes().apply(between(time, start, end));
  }

  static TimeSpec between(TimeSpec time, long start, long end) {
    return new TimeSpec(
        Instant.ofEpochSecond(start), Instant.ofEpochSecond(end), null, time.zone(), time.hours());
  }
}
