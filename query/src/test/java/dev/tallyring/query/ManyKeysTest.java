package dev.tallyring.query;

import static dev.tallyring.query.Aggregate.SUM;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Store;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A rate limit with more keys than its counter may have series. */
class ManyKeysTest extends StoreFixture {
  @Override
  Store.Builder builder() {
    return super.builder().maxSeries(4);
  }

  @Test
  void stillLimitsAndLeavesOtherMetricsExact() {
    RateLimit limit = RateLimit.of("logins", 1, Duration.ofHours(1)).per("address");
    try (RateLimiter limiter = limit.open(store)) {
      for (int address = 0; address < 50; address++) {
        assertThat(limiter.tryAcquire("a" + address).granted()).isTrue();
        assertThat(limiter.tryAcquire("a" + address).granted()).isFalse();
      }
    }
    store.counter("http", "status", "503").add(6_000);
    Row errors = Query.of("http{status=~\"5..\"}").aggregate(SUM).list(store).get(0);
    assertThat(errors.exact()).isTrue();
    assertThat(errors.getLong(SUM)).isEqualTo(6_000);

    now = now.plus(Duration.ofHours(3));
    store.maintain();
    try (RateLimiter limiter = limit.open(store)) {
      assertThat(limiter.tryAcquire("later").granted()).isTrue();
    }
    reopen();
    try (RateLimiter limiter = limit.open(store)) {
      assertThat(limiter.activeKeys()).isEqualTo(1);
      assertThat(limiter.tryAcquire("later").granted()).isFalse();
    }
  }
}
