package dev.tallyring.store.internal.record;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** Starts races by hand, since threads on a busy machine may never collide. */
class ArrivalsTest {
  private final AtomicLong next = new AtomicLong();

  @Test
  void numbersNeverFallAsRacesStartAndEnd() {
    Arrivals arrivals = new Arrivals(next, InstantSource.system());
    long last = arrivals.take();
    for (int race = 0; race < 100; race++) {
      arrivals.startRace();
      long afterTheRace = next.get();
      assertThat(afterTheRace).isGreaterThan(last + 1);
      while (last < afterTheRace) {
        long number = arrivals.take();
        assertThat(number).isGreaterThanOrEqualTo(last);
        last = number;
      }
      assertThat(last).isEqualTo(afterTheRace);
    }
  }

  @Test
  void aRaceEndsWithTheMillisecondThatItTells() {
    Arrivals arrivals = new Arrivals(next, Clock.systemUTC());
    for (int i = 0; i < 100; i++) {
      long millis = System.currentTimeMillis();
      arrivals.startRace();
      Arrivals.Race race = requireNonNull(arrivals.raceThatTellsTheTime());
      assertThat(race.epochMillis()).isBetween(millis, System.currentTimeMillis());
      for (; race.numberNow() >= 0; millis = System.currentTimeMillis()) {
        assertThat(millis).isLessThanOrEqualTo(race.epochMillis());
      }
      assertThat(arrivals.take()).isEqualTo(race.firstNumber() + race.lengthNanos());
    }
  }

  @Test
  void noRaceStandsInForAHostsOwnClock() {
    Arrivals arrivals = new Arrivals(next, InstantSource.fixed(Instant.EPOCH));
    arrivals.startRace();
    assertThat(arrivals.raceThatTellsTheTime()).isNull();
  }
}
