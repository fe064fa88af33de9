package dev.tallyring.web.internal.api;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Lets a few questions run at once, lets some more wait, and refuses the rest. Thread-safe. */
final class Admission {
  private static final int MAX_RUNNING = 4;

  /** A browser asks up to six things at once, so this is enough for eight of them. */
  private static final int MAX_ADMITTED = 48;

  private final Semaphore admitted = new Semaphore(MAX_ADMITTED);
  private final Semaphore running = new Semaphore(MAX_RUNNING, /* fair= */ true);

  <T> T inTurn(Duration longestWait, Supplier<T> question) {
    if (!admitted.tryAcquire()) {
      throw busy();
    }
    try {
      if (!running.tryAcquire(longestWait.toNanos(), NANOSECONDS)) {
        throw busy();
      }
      try {
        return question.get();
      } finally {
        running.release();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw busy();
    } finally {
      admitted.release();
    }
  }

  private static RequestException busy() {
    return new RequestException(503, "The explorer is busy with other questions. Try again.");
  }
}
