package dev.tallyring.query;

import static dev.tallyring.query.Aggregate.SUM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.tallyring.query.QueryStoppedException.Reason;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Questions that would run for hours. */
@Timeout(60)
class StoppingTest extends StoreFixture {
  private static final Query AGES =
      Query.of("events").from(Instant.EPOCH).to(at("9999-01-01T00:00:00Z"));
  private static final Duration SOON = Duration.ofMillis(20);

  @BeforeEach
  void record() {
    store.counter("events", "name", "a".repeat(60) + "!").increment();
  }

  private Reason stop(Question<?> question) {
    return catchThrowableOfType(
            QueryStoppedException.class, () -> question.stream(store).forEach(row -> {}))
        .reason();
  }

  @Test
  void aTimeoutStopsRowsAndSearchesThatFindNothing() {
    store.counter("events").addAt(millis("9000-01-01T00:00:00Z"), 1);
    Query query = AGES.timeout(SOON);
    Duration second = Duration.ofSeconds(1);

    assertThat(stop(query.aggregate(SUM).step(second))).isEqualTo(Reason.TIMEOUT);
    assertThat(stop(query.runs().judgedBy(second, SUM).above(5))).isEqualTo(Reason.TIMEOUT);
    assertThat(stop(query.peaks().window(Duration.ofDays(2_000_000)))).isEqualTo(Reason.TIMEOUT);
  }

  @Test
  void aTimeoutStopsAPatternThatBacktracks() {
    Selector slow = Selector.of("events").whereMatches("name", "(.*a){25}");

    assertThat(stop(Query.of(slow).timeout(SOON).aggregate(SUM))).isEqualTo(Reason.TIMEOUT);
  }

  @Test
  void anInterruptStopsALongQuestionAndStaysSet() {
    Thread.currentThread().interrupt();
    Reason reason = stop(AGES.aggregate(SUM).step(Duration.ofSeconds(1)));

    assertThat(Thread.interrupted()).isTrue();
    assertThat(reason).isEqualTo(Reason.INTERRUPT);
    assertThat(AGES.aggregate(SUM).list(store).get(0).getLong(SUM)).isEqualTo(1);
  }

  @Test
  void theLimitOnRowsAllowsJustSoMany() {
    Query minute = Query.of("events").last(Duration.ofMinutes(1));

    assertThat(minute.maxRows(60).aggregate(SUM).step(Duration.ofSeconds(1)).list(store))
        .hasSize(60);
    assertThat(stop(minute.maxRows(59).aggregate(SUM).step(Duration.ofSeconds(1))))
        .isEqualTo(Reason.TOO_MANY_ROWS);
  }
}
