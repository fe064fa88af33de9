package dev.tallyring.query.internal.live;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a rate limit allows.
 *
 * @param counter the metric that remembers the grants
 * @param label whose values are limited apart, if any
 */
public record RateLimitSpec(String counter, List<RateRule> rules, @Nullable String label) {
  public long longestWindowMillis() {
    return rules.stream().mapToLong(RateRule::windowMillis).max().orElseThrow();
  }

  /** No request for more permits than this could ever be granted. */
  public long fewestPermits() {
    return rules.stream().mapToLong(RateRule::permits).min().orElseThrow();
  }
}
