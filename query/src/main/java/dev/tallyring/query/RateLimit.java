package dev.tallyring.query;

import dev.tallyring.query.internal.live.RateLimitSpec;
import dev.tallyring.query.internal.live.RateRule;
import dev.tallyring.store.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How many permits a {@link RateLimiter} may grant, and the counter that remembers them.
 *
 * <pre>{@code
 * RateLimiter logins =
 *     RateLimit.of("logins", 3, Duration.ofSeconds(5))
 *         .and(20, Duration.ofMinutes(2))
 *         .per("user")
 *         .open(store);
 * }</pre>
 *
 * <p>Immutable, and for any thread: each method returns a new limit.
 */
public final class RateLimit {

  final String counter;
  private final List<RateRule> rules;
  private final @Nullable String label;

  private RateLimit(String counter, List<RateRule> rules, @Nullable String label) {
    this.counter = Objects.requireNonNull(counter);
    this.rules = rules;
    this.label = label;
  }

  /**
   * At most {@code permits} in any {@code window}, counted in the metric named {@code counter}.
   *
   * @throws IllegalArgumentException unless there is at least one permit, and the window is whole
   *     seconds, at least one
   */
  public static RateLimit of(String counter, long permits, Duration window) {
    return new RateLimit(counter, List.of(), null).and(permits, window);
  }

  /** Also at most {@code permits} in any {@code window}, as for {@link #of}. */
  public RateLimit and(long permits, Duration window) {
    if (permits < 1) {
      throw new IllegalArgumentException("A limit must allow at least 1, not " + permits + ".");
    }
    List<RateRule> all = new ArrayList<>(rules);
    all.add(new RateRule(permits, Step.of(window).longest().toMillis()));
    return new RateLimit(counter, List.copyOf(all), label);
  }

  /** Limits each key apart, and records it as the value of the counter's {@code label}. */
  public RateLimit per(String label) {
    if (label.isEmpty()) {
      throw new IllegalArgumentException("The name of a label cannot be empty.");
    }
    return new RateLimit(counter, rules, label);
  }

  /**
   * Starts limiting, from what the counter already holds for the longest window. Open one limiter
   * for a counter at a time, and write to the counter in no other way while it is open.
   *
   * @throws WrongKindException if the metric is not a counter
   * @throws IllegalStateException if the store is closed or read-only
   */
  public RateLimiter open(Store store) {
    return new RateLimiter(new RateLimitSpec(counter, rules, label), store);
  }
}
