package dev.tallyring.query;

import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.scan.AnswerStream;
import dev.tallyring.query.internal.scan.Deadline;
import dev.tallyring.query.internal.scan.Overflow;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.query.internal.scan.SeriesSource;
import dev.tallyring.query.internal.scan.SharedScan;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something that a store can answer, as often as it is asked. Immutable, and for any thread.
 *
 * <p>Asking throws {@link NoMatchException} if the selector or a label matches nothing, and {@link
 * WrongKindException} if the metric's kind has no such answer, both before the first row. A
 * question that runs past its {@link Query#timeout} or {@link Query#maxRows}, or on an interrupted
 * thread for more than a tenth of a second, throws {@link QueryStoppedException}.
 *
 * @param <A> a row of the answer
 */
public abstract sealed class Question<A extends Answer>
    permits Aggregation, Peaks, Runs, ActivityQuestion {
  /** Stands for the clock where there is only a snapshot. */
  static final InstantSource NO_CLOCK = Question::noClock;

  final Query query;

  Question(Query query) {
    this.query = query;
  }

  /** The whole answer, from the store as it is now. */
  public final List<A> list(Store store) {
    try (Snapshot snapshot = store.snapshot()) {
      return ask(snapshot, store.clock()).toList();
    }
  }

  /** The whole answer, as for {@link #stream(Snapshot)}. */
  public final List<A> list(Snapshot snapshot) {
    return ask(snapshot, NO_CLOCK).toList();
  }

  /**
   * The first row, if there is one: the highest peak, say, or the only row of an aggregation that
   * has neither steps nor groups.
   */
  public final Optional<A> first(Store store) {
    try (Stream<A> rows = stream(store)) {
      return rows.findFirst();
    }
  }

  /**
   * The answer, from the store as it is now, worked out as it is read. The stream is for one thread
   * and holds a snapshot until it is exhausted, fails or is closed: close it if you may stop early.
   */
  public final Stream<A> stream(Store store) {
    Snapshot snapshot = store.snapshot();
    try {
      return AnswerStream.of(ask(snapshot, store.clock()), snapshot::close);
    } catch (RuntimeException | Error e) {
      snapshot.close();
      throw e;
    }
  }

  /**
   * The answer from the caller's snapshot, which stays open: for several questions about one
   * moment. The stream is for one thread, and valid until the snapshot closes.
   *
   * @throws IllegalArgumentException if the query has {@link Query#last} without {@link Query#to},
   *     since a snapshot has no clock
   */
  public final Stream<A> stream(Snapshot snapshot) {
    return AnswerStream.of(ask(snapshot, NO_CLOCK), () -> {});
  }

  private static Instant noClock() {
    throw new IllegalArgumentException(
        "A snapshot has no clock to say when last(...) ends. Add to(...), or ask the store.");
  }

  final Sequence<A> ask(Snapshot snapshot, InstantSource clock) {
    return query.budget.limit(rows(snapshot, clock, new Deadline(query.budget.nanos())));
  }

  /** The rows of all groups. */
  Sequence<A> rows(Snapshot snapshot, InstantSource clock, Deadline deadline) {
    SeriesSource source = find(query.selector, query.series.mayBeEmpty(), snapshot, deadline);
    Scope scope = source.scopes().apply(query.time.at(clock));
    check(source.wholeMetric());
    Sequence<SeriesGroup> groups = SeriesGroup.split(source.series(), query.series.keys());
    if (!query.series.keys().isEmpty()) {
      groups = new SharedScan(source.series(), groups, finestShared());
    }
    return groups.flatMap(group -> answer(scope, group));
  }

  /** The series of a selector, to be read and grouped as the query says. */
  final SeriesSource find(
      Selector selector, boolean mayBeEmpty, Snapshot snapshot, Deadline deadline) {
    Selection all = selector.wholeMetric(snapshot);
    Selection series = selector.narrow(all, deadline::tick);
    SeriesShape shape = SeriesShape.of(all.metric().kind());
    boolean addsUp = combine() == Combine.SUM && shape.hasGaps();
    Selection overflow =
        addsUp || tellsSeriesApart(selector, series) ? Overflow.seriesOf(all) : null;
    if (series.size() == 0 && !mayBeEmpty && !(overflow != null && hasRowsWithoutSeries())) {
      throw selector.noSuchSeries(all, overflow != null, deadline::tick);
    }
    for (String key : query.series.keys()) {
      Selector.checkHasLabel(all, key);
    }
    return new SeriesSource(
        selector,
        all,
        series,
        time -> {
          Scope scope = new Scope(time, series, stride(), deadline);
          if (overflow != null) {
            scope.suspect(new Overflow(shape.timeline(scope, overflow)));
          }
          if (addsUp) {
            scope.addUpSeries();
          }
          return scope;
        });
  }

  /** Whether the answer depends on labels. One about the overflow series itself does not. */
  private boolean tellsSeriesApart(Selector selector, Selection series) {
    Set<String> filtered = selector.labelNames();
    if (filtered.equals(Set.of(Overflow.LABEL))
        && series.size() == 1
        && series.labels().keySet().equals(filtered)) {
      return false;
    }
    return !filtered.isEmpty() || !query.series.keys().isEmpty() || needsLabels();
  }

  /** How a gauge's series are read as one. */
  Combine combine() {
    return query.series.combine();
  }

  /** Whether the question tells series apart, beyond its query's conditions and groups. */
  boolean needsLabels() {
    return false;
  }

  /** Whether it has a row, and so can say that it is not exact, where no series matches. */
  boolean hasRowsWithoutSeries() {
    return false;
  }

  /** The step to whose edges an omitted bound widens, if any. */
  @Nullable Stride stride() {
    return null;
  }

  /** Throws if the question cannot be answered. */
  void check(Selection wholeMetric) {}

  /** The finest tier in which groups mostly read the same ranges. */
  abstract Tier finestShared();

  /** The rows of one group. */
  abstract Sequence<A> answer(Scope scope, SeriesGroup group);
}
