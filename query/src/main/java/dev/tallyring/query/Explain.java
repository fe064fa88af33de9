package dev.tallyring.query;

import dev.tallyring.query.internal.explain.Explainer;
import dev.tallyring.query.internal.scan.Deadline;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * Asks what was unusual at a moment. Every metric, and every single value of each of its labels, is
 * weighed against its own level and spread just before.
 *
 * <pre>{@code
 * List<Finding> why = Explain.peakOf(Query.of("http.requests")).ask(store).findings();
 * }</pre>
 *
 * <p>Immutable, and for any thread: each method returns a new question. A malformed argument throws
 * {@link IllegalArgumentException} with a sentence for the user.
 */
public final class Explain {
  private static final int DEFAULT_TOP = 10;
  private static final Duration LONGEST_WINDOW = Duration.ofDays(31);

  /** Finds where a window of some length starts. */
  private interface Moment {
    Instant find(Snapshot snapshot, InstantSource clock, Duration window, Duration timeout);
  }

  private final Moment moment;
  private final Duration window;
  private final int top;
  private final Duration timeout;

  private Explain(Moment moment, Duration window, int top, Duration timeout) {
    this.moment = moment;
    this.window = window;
    this.top = top;
    this.timeout = timeout;
  }

  private static Explain of(Moment moment) {
    return new Explain(
        moment, Duration.ofSeconds(1), DEFAULT_TOP, Duration.ofNanos(Long.MAX_VALUE));
  }

  /** The window starts with the second that holds {@code time}. */
  public static Explain at(Instant time) {
    Instant second = Instant.ofEpochSecond(time.getEpochSecond());
    return of((snapshot, clock, window, timeout) -> second);
  }

  /**
   * The window is the highest {@linkplain Query#peaks peak} of a query, or of its first group. All
   * metrics are still weighed.
   */
  public static Explain peakOf(Query query) {
    Objects.requireNonNull(query);
    return of(
        (snapshot, clock, window, timeout) -> {
          Peaks peaks = query.timeout(timeout).peaks().top(1);
          peaks = window.toSeconds() > 1 ? peaks.window(window) : peaks;
          Peak peak = peaks.ask(snapshot, clock).next();
          if (peak == null) {
            throw new NoMatchException(
                query.selector + " has no peak of that length in this range. Name a moment.");
          }
          return peak.start();
        });
  }

  /** How long the window is, in whole seconds up to 31 days; by default one second. */
  public Explain window(Duration length) {
    if (Step.of(length).longest().compareTo(LONGEST_WINDOW) > 0) {
      throw new IllegalArgumentException("A window to explain can be 31 days at most.");
    }
    return new Explain(moment, length, top, timeout);
  }

  /** How many findings to give at most; by default 10. */
  public Explain top(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("Ask for at least 1 finding, not " + count + ".");
    }
    return new Explain(moment, window, count, timeout);
  }

  /** Gives up with {@link QueryStoppedException} once this long has passed since it was asked. */
  public Explain timeout(Duration limit) {
    if (limit.isNegative()) {
      throw new IllegalArgumentException("A timeout cannot be negative, as " + limit + " is.");
    }
    return new Explain(moment, window, top, limit);
  }

  /**
   * The answer, from the store as it is now.
   *
   * @throws NoMatchException if it is about the peak of a query that has none
   */
  public Explanation ask(Store store) {
    try (Snapshot snapshot = store.snapshot()) {
      return ask(snapshot, store.clock());
    }
  }

  /** As {@link #ask(Store)}, from the caller's snapshot: see {@link Question#stream(Snapshot)}. */
  public Explanation ask(Snapshot snapshot) {
    return ask(snapshot, Question.NO_CLOCK);
  }

  private Explanation ask(Snapshot snapshot, InstantSource clock) {
    Deadline deadline = new Deadline(TimeUnit.NANOSECONDS.convert(timeout));
    long from = moment.find(snapshot, clock, window, timeout).getEpochSecond();
    long to = from + window.toSeconds();
    Explainer explainer = new Explainer(snapshot, deadline);
    List<Finding> findings = explainer.rank(from, to, top).stream().map(Finding::new).toList();
    return new Explanation(
        Instant.ofEpochSecond(from),
        Instant.ofEpochSecond(to),
        findings,
        explainer.weighedMetrics());
  }
}
