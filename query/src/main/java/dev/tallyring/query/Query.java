package dev.tallyring.query;

import dev.tallyring.query.internal.calendar.DailyHours;
import dev.tallyring.query.internal.scan.Budget;
import dev.tallyring.query.internal.scan.SeriesSpec;
import dev.tallyring.query.internal.scan.TimeSpec;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * Which series and which time to ask about. It leads to a {@link Question}, which a store answers.
 *
 * <pre>{@code
 * List<Peak> busiest = Query.of("game.events").last(Duration.ofDays(5)).peaks().list(store);
 * }</pre>
 *
 * <p>Immutable, and for any thread: each method returns a new query. A malformed argument throws
 * {@link IllegalArgumentException} with a sentence for the user.
 */
public final class Query {
  private static final Instant EARLIEST = Instant.ofEpochSecond(-62_167_219_200L);
  private static final Instant LATEST = Instant.ofEpochSecond(253_402_387_200L);

  final Selector selector;
  final TimeSpec time;
  final SeriesSpec series;
  final Budget budget;

  private Query(Selector selector, TimeSpec time, SeriesSpec series, Budget budget) {
    this.selector = Objects.requireNonNull(selector);
    this.time = time;
    this.series = series;
    this.budget = budget;
  }

  private Query with(TimeSpec changed) {
    return new Query(selector, changed, series, budget);
  }

  private Query with(SeriesSpec changed) {
    return new Query(selector, time, changed, budget);
  }

  private Query with(Budget changed) {
    return new Query(selector, time, series, changed);
  }

  /** All the time of the series that a {@linkplain Selector#parse selector's text} matches. */
  public static Query of(String selector) {
    return of(Selector.parse(selector));
  }

  /** All the time of the series that a selector matches. */
  public static Query of(Selector selector) {
    return new Query(selector, TimeSpec.ALWAYS, SeriesSpec.AS_ONE, Budget.UNLIMITED);
  }

  /**
   * Starts with the first second that begins at or after {@code start}, in place of any {@link
   * #last}. By default the range starts at the metric's first second.
   */
  public Query from(Instant start) {
    return with(time.withFrom(checked(start)));
  }

  /**
   * Ends with the last second that begins before {@code end}. By default the range ends with the
   * metric's last second.
   */
  public Query to(Instant end) {
    return with(time.withTo(checked(end)));
  }

  private static Instant checked(Instant time) {
    if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
      throw new IllegalArgumentException(
          time + " is not in the years 0 to 9999. Leave a bound out to get all there is.");
    }
    return time;
  }

  /**
   * Takes this much time, in place of any {@link #from}. It ends at {@link #to} if that is given,
   * and else with the present second of the store's clock.
   */
  public Query last(Duration length) {
    return last(Step.of(length));
  }

  /** As {@link #last(Duration)}, and also for months and years. */
  public Query last(Step length) {
    return with(time.withLast(Objects.requireNonNull(length)));
  }

  /** The zone whose calendar steps and {@link #hours} follow. By default UTC. */
  public Query zone(ZoneId zone) {
    return with(time.withZone(zone));
  }

  /**
   * Keeps only the seconds at which the wall clock shows {@code start} or later, and not yet {@code
   * end}. An earlier end lies on the next day; an equal one keeps the whole day.
   */
  public Query hours(LocalTime start, LocalTime end) {
    DailyHours kept = new DailyHours(start.toSecondOfDay(), end.toSecondOfDay());
    return with(time.withHours(kept));
  }

  /**
   * Answers for each value of these labels apart, after those of earlier calls. Groups come one
   * after the other, sorted as text, and all have the same range.
   */
  public Query by(String... labels) {
    List<String> all = new ArrayList<>(series.keys());
    for (String label : labels) {
      if (!all.contains(label)) {
        all.add(label);
      }
    }
    return with(series.withKeys(List.copyOf(all)));
  }

  /** How a gauge's series are read as one. Those of a counter or span are always added up. */
  public Query combine(Combine way) {
    return with(series.withCombine(Objects.requireNonNull(way)));
  }

  /**
   * Answers as for silence where the selector's conditions match no series of its metric, in place
   * of throwing {@link NoMatchException}: for errors, say, of which there may have been none.
   */
  public Query allowNoSeries() {
    return with(series.allowingNone());
  }

  /**
   * Gives a question up with {@link QueryStoppedException} once this long has passed since it was
   * asked, time spent between the rows of a stream included.
   */
  public Query timeout(Duration limit) {
    if (limit.isNegative()) {
      throw new IllegalArgumentException("A timeout cannot be negative, as " + limit + " is.");
    }
    return with(new Budget(TimeUnit.NANOSECONDS.convert(limit), budget.rows()));
  }

  /** Throws {@link QueryStoppedException} in place of any row after the first so many. */
  public Query maxRows(long count) {
    if (count < 1) {
      throw new IllegalArgumentException("Allow at least 1 row, not " + count + ".");
    }
    return with(new Budget(budget.nanos(), count));
  }

  /** Asks for aggregates; with none, for {@linkplain Aggregate#defaultsFor the usual ones}. */
  public Aggregation aggregate(Aggregate<?>... aggregates) {
    return aggregate(List.of(aggregates));
  }

  /** As {@link #aggregate(Aggregate...)}. */
  public Aggregation aggregate(List<? extends Aggregate<?>> aggregates) {
    return new Aggregation(this, List.copyOf(aggregates));
  }

  /** Asks for the busiest intervals: by default the ten busiest seconds. */
  public Peaks peaks() {
    return new Peaks(this);
  }

  /** Asks for the periods {@link Runs#above} or {@link Runs#below} a threshold. */
  public Runs runs() {
    return new Runs(this);
  }

  /** Asks when each group first and last had data in the range. One that had none has no row. */
  public Question<Activity> activity() {
    return new ActivityQuestion(this, /* eachSeries= */ false);
  }

  /** As {@link #activity}, for each series apart: within a group, the oldest series first. */
  public Question<Activity> series() {
    return new ActivityQuestion(this, /* eachSeries= */ true);
  }
}
