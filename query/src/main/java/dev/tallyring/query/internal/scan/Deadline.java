package dev.tallyring.query.internal.scan;

import dev.tallyring.query.QueryStoppedException;
import dev.tallyring.query.QueryStoppedException.Reason;

/** Stops one asking when its time is up or its thread is interrupted. For one thread. */
public final class Deadline {
  /** A short question finishes on an interrupted thread, as in a host that is shutting down. */
  private static final long INTERRUPT_GRACE_NANOS = 100_000_000;

  private static final int TICKS_PER_CHECK = 256;

  private final long startNanos = System.nanoTime();
  private final long allowedNanos;
  private int ticks;

  /** Starts the time. */
  public Deadline(long allowedNanos) {
    this.allowedNanos = allowedNanos;
  }

  /** Notes a piece of work that is too small to read the clock for. */
  public void tick() {
    if (++ticks % TICKS_PER_CHECK == 0) {
      check();
    }
  }

  /** Throws {@link QueryStoppedException} if the asking must stop. */
  public void check() {
    long elapsedNanos = System.nanoTime() - startNanos;
    if (elapsedNanos > allowedNanos) {
      throw new QueryStoppedException(
          Reason.TIMEOUT,
          "The question took longer than "
              + allowedNanos / 1_000_000
              + " ms. Ask about less time or fewer series, or with a longer step.");
    }
    if (elapsedNanos > INTERRUPT_GRACE_NANOS && Thread.currentThread().isInterrupted()) {
      throw new QueryStoppedException(Reason.INTERRUPT, "The question was interrupted.");
    }
  }
}
