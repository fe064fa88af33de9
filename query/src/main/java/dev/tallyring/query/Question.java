package dev.tallyring.query;

import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.scan.AnswerStream;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something that a store can answer, as often as it is asked. Immutable, and for any thread.
 *
 * <p>Asking throws {@link NoMatchException} if the selector or a label matches nothing, and {@link
 * WrongKindException} if the metric's kind has no such answer, both before the first row.
 *
 * @param <A> a row of the answer
 */
public abstract sealed class Question<A extends Answer>
    permits Aggregation, Peaks, Runs, ActivityQuestion {
  final Query query;

  Question(Query query) {
    this.query = query;
  }

  /** The whole answer, from the store as it is now. */
  public final List<A> list(Store store) {
    return stream(store).toList();
  }

  /** The whole answer, as for {@link #stream(Snapshot)}. */
  public final List<A> list(Snapshot snapshot) {
    return stream(snapshot).toList();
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
    return AnswerStream.of(ask(snapshot, Question::noClock), () -> {});
  }

  private static Instant noClock() {
    throw new IllegalArgumentException(
        "A snapshot has no clock to say when last(...) ends. Add to(...), or ask the store.");
  }

  private Sequence<A> ask(Snapshot snapshot, InstantSource clock) {
    Selection series = query.selector.select(snapshot);
    Scope scope = new Scope(query.time.at(clock), snapshot, series.metric(), stride());
    for (String key : query.keys) {
      checkHasLabel(scope, series, key);
    }
    check(scope, series);
    return SeriesGroup.split(series, query.keys).flatMap(group -> answer(scope, group));
  }

  /** Looks at the selected series first, since the whole metric may have a million. */
  static void checkHasLabel(Scope scope, Selection series, String label) {
    if (!series.labelNames().contains(label)) {
      Selector.checkHasLabel(scope.snapshot().select(scope.metric().name()).orElseThrow(), label);
    }
  }

  /** The step to whose edges an omitted bound widens, if any. */
  @Nullable Stride stride() {
    return null;
  }

  /** Throws if the question cannot be answered. */
  void check(Scope scope, Selection series) {}

  /** The rows of one group. */
  abstract Sequence<A> answer(Scope scope, SeriesGroup group);
}
