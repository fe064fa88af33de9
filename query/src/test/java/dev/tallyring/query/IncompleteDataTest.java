package dev.tallyring.query;

import static dev.tallyring.query.Aggregate.SUM;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Store;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Overflowed and dropped events are never behind an exact row, and spoil no other row. */
class IncompleteDataTest extends StoreFixture {
  @Override
  Store.Builder builder() {
    return super.builder().maxSeries(4);
  }

  /** Ten seconds, of which the fourth has a status too many. */
  private void overflowOnce() {
    for (int second = 0; second < 10; second++) {
      for (int status = 500; status < (second == 3 ? 505 : 504); status++) {
        store.counter("http", "status", "" + status).add(status - 499);
      }
      store.counter("neighbour", "status", "500").increment();
      now = now.plusSeconds(1);
    }
  }

  private List<Exactness> bySecond(Query query) {
    return query
        .from(START)
        .to(START.plusSeconds(10))
        .aggregate(SUM)
        .step(Duration.ofSeconds(1))
        .list(store)
        .stream()
        .map(Row::exactness)
        .toList();
  }

  private static List<Exactness> exactButTheFourth(Exactness fourth) {
    return IntStream.range(0, 10).mapToObj(i -> i == 3 ? fourth : Exactness.EXACT).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http{status=500}",
        "http{status!=500}",
        "http{status=~\"5..\"}",
        "http{status=~\"504|503\"}"
      })
  void aFilteredRowIsInexactInTheSecondsThatOverflowed(String selector) {
    overflowOnce();
    for (int opening = 0; opening < 2; opening++) {
      assertThat(bySecond(Query.of(selector)))
          .isEqualTo(exactButTheFourth(Exactness.SERIES_OVERFLOW));
      assertThat(Query.of(selector).peaks().list(store)).noneMatch(Peak::exact);
      reopen();
    }
  }

  @Test
  void groupsAreInexactButTheTotalAndNeighboursAreNot() {
    overflowOnce();
    assertThat(Query.of("http").by("status").aggregate(SUM).list(store))
        .hasSize(5)
        .noneMatch(Row::exact);
    assertThat(bySecond(Query.of("http"))).containsOnly(Exactness.EXACT);
    assertThat(bySecond(Query.of("neighbour{status=500}"))).containsOnly(Exactness.EXACT);
  }

  @Test
  void aRowIsInexactInTheSecondsThatDroppedEvents() {
    store.counter("bytes").add(Long.MAX_VALUE);
    store.counter("neighbour").increment();
    store.flush();
    now = now.plusSeconds(3);
    store.counter("bytes").increment();
    now = now.plusSeconds(7);
    for (int opening = 0; opening < 2; opening++) {
      assertThat(bySecond(Query.of("bytes")).get(3)).isEqualTo(Exactness.EVENTS_DROPPED);
      assertThat(bySecond(Query.of("neighbour"))).containsOnly(Exactness.EXACT);
      reopen();
    }
  }

  @Test
  void aRateLimitWithTooManyKeysStillLimitsAndLeavesOthersExact() {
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
