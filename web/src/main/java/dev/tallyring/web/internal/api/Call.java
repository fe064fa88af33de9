package dev.tallyring.web.internal.api;

import dev.tallyring.formats.internal.question.Option;
import dev.tallyring.formats.internal.question.Options;
import dev.tallyring.query.Combine;
import dev.tallyring.query.Peaks;
import dev.tallyring.query.Query;
import dev.tallyring.query.QueryStoppedException;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * One request to a route of the page. Its questions share a snapshot and a deadline.
 *
 * @param deadlineNanos by {@link System#nanoTime}
 */
record Call(Options options, Snapshot snapshot, long deadlineNanos) {
  static final Option<Selector> SELECTOR = Option.selector(Option.Form.ARGUMENT, "");
  static final Option<Combine> COMBINE = Option.choice("combine", "sum", Combine.values(), "");

  /** A parameter that must be given, in epoch seconds. */
  static Option<Long> time(String name) {
    return new Option<>(name, Option.Form.ARGUMENT, "SECOND", Call::parseSecond, "", List.of());
  }

  private static long parseSecond(String text) {
    if (!text.matches("\\d{1,12}") || Long.parseLong(text) > Snapshot.END_OF_TIME_SECOND) {
      throw new IllegalArgumentException("Give seconds since 1970, up to the year 9999.");
    }
    return Long.parseLong(text);
  }

  static Duration timeLeft(long deadlineNanos) {
    return Duration.ofNanos(Math.max(0, deadlineNanos - System.nanoTime()));
  }

  <T> T required(Option<T> option) {
    return options.get(option).orElseThrow();
  }

  /** The series that the request's selector matches. */
  Selection series() {
    return required(SELECTOR).select(snapshot, timeLeft(deadlineNanos));
  }

  void checkDeadline() {
    if (timeLeft(deadlineNanos).isZero()) {
      throw new QueryStoppedException(QueryStoppedException.Reason.TIMEOUT, "The time is up.");
    }
  }

  /** Asks for one second as a peak, since a peak's value and breakdown outlive the seconds. */
  Peaks second(Selector selector, long second) {
    return query(selector, second, second + 1).peaks().window(Duration.ofSeconds(1));
  }

  /** Starts a question about some series, which is to be asked at once. */
  Query query(Selector selector, long fromSecond, long toSecond) {
    Query query =
        Query.of(selector)
            .from(Instant.ofEpochSecond(fromSecond))
            .to(Instant.ofEpochSecond(toSecond))
            .timeout(timeLeft(deadlineNanos));
    return options.get(COMBINE).map(query::combine).orElse(query);
  }
}
