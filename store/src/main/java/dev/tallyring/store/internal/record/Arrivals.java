package dev.tallyring.store.internal.record;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Numbers the samples of all gauges as they arrive, which settles the first and last of a
 * millisecond, also between series. Thread-safe.
 *
 * <p>Threads that share a counter slow each other down several times over. But samples that race
 * have no order to keep. So once two threads have collided on the counter, each may give its
 * further samples of that millisecond the number that it took last, and the counter rests. Threads
 * that take turns never collide, and all their samples are numbered in order.
 */
final class Arrivals {
  private final AtomicLong next;
  private volatile long racedAtMillis = -1;

  Arrivals(AtomicLong next) {
    this.next = next;
  }

  long take(long millis) {
    long number = next.get();
    if (next.compareAndSet(number, number + 1)) {
      return number;
    }
    racedAtMillis = millis;
    return next.getAndIncrement();
  }

  boolean wereRacedFor(long millis) {
    return racedAtMillis == millis;
  }

  /** A clock that stands still must not make one race last. */
  void forgetRace() {
    racedAtMillis = -1;
  }
}
