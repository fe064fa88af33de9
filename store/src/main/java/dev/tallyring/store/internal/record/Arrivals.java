package dev.tallyring.store.internal.record;

import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoField;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the samples of all gauges as they arrive, which settles the first and last of a
 * millisecond, also between series. A sample that is given after another has returned gets a higher
 * number, whichever threads give them. Thread-safe.
 *
 * <p>Threads that share a counter slow each other down several times over. So when two collide on
 * it, they start a {@link Race}: they set a number aside for each nanosecond that is left of the
 * millisecond, and until it ends all threads read their numbers off {@link System#nanoTime}, which
 * writes nothing. With the counter at 70 and 400,000 ns to go, a sample 250 ns later is number 320,
 * and the counter goes on from 400,070.
 *
 * <p>A number from the counter is used only if no race is on once it has been taken. So it is above
 * those of all races that have ended, and below those of all that are to come.
 */
final class Arrivals {
  private static final long NANOS_PER_MILLI = 1_000_000;

  /**
   * A stretch of time with a number for each nanosecond.
   *
   * @param epochMillis what the system's clock shows throughout
   */
  record Race(long startNanos, long lengthNanos, long firstNumber, long epochMillis) {
    /** The number of this moment, or -1 if the race is over. */
    long numberNow() {
      long elapsedNanos = System.nanoTime() - startNanos;
      return elapsedNanos < lengthNanos ? firstNumber + elapsedNanos : -1;
    }
  }

  /** Stands for a race whose numbers are being set aside. */
  private static final Race STARTING = new Race(0, Long.MIN_VALUE, 0, 0);

  private final AtomicLong next;
  private final AtomicReference<@Nullable Race> race = new AtomicReference<>();
  private final boolean onSystemClock;

  Arrivals(AtomicLong next, InstantSource clock) {
    this.next = next;
    onSystemClock =
        InstantSource.system().equals(clock) || Clock.systemUTC().getClass().isInstance(clock);
  }

  /** The latest race, if it can stand in for the store's clock: one reading then gives both. */
  @Nullable Race raceThatTellsTheTime() {
    return onSystemClock ? race.get() : null;
  }

  @SuppressWarnings("ReferenceEquality") // STARTING is a marker.
  long take() {
    for (int tries = 0; ; tries++) {
      Race latest = race.get();
      if (latest == null) {
        long number = next.get();
        if (!next.compareAndSet(number, number + 1)) {
          startRace();
        } else if (race.get() == null) {
          return number;
        }
      } else if (latest == STARTING) {
        Stripe.pause(tries);
      } else {
        long number = latest.numberNow();
        if (number >= 0) {
          return number;
        }
        race.compareAndSet(latest, null);
      }
    }
  }

  /** What a thread does that has lost the counter to another. */
  void startRace() {
    if (race.compareAndSet(null, STARTING)) {
      Race started = null;
      try {
        // In this order, the race ends no later than the millisecond does.
        long startNanos = System.nanoTime();
        Instant now = Instant.now();
        long lengthNanos =
            NANOS_PER_MILLI - now.getLong(ChronoField.NANO_OF_SECOND) % NANOS_PER_MILLI;
        started =
            new Race(startNanos, lengthNanos, next.getAndAdd(lengthNanos), now.toEpochMilli());
      } finally {
        race.set(started);
      }
    }
  }
}
