package dev.tallyring.store.micrometer;

import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * Calls one of the host's functions, which may throw or block. Any thread may run it, and none
 * waits for another: the waiting one might hold the very lock that the function needs.
 */
final class Probe {
  private final LongConsumer read;
  private final Consumer<String> onTrouble;
  private final boolean isTotal;

  /** Held by the thread that reads. It guards {@link #reported}, and the state of {@link #read}. */
  private final AtomicBoolean busy = new AtomicBoolean();

  private boolean reported;
  private volatile boolean ending;
  private volatile boolean ended;

  Probe(LongConsumer read, Consumer<String> onTrouble, boolean isTotal) {
    this.read = read;
    this.onTrouble = onTrouble;
    this.isTotal = isTotal;
  }

  /** Whether it reads a running total, and not a level. */
  boolean isTotal() {
    return isTotal;
  }

  boolean hasEnded() {
    return ended;
  }

  /** Takes no more readings of a level, and makes the next reading of a total its last. */
  void end() {
    ending = true;
    if (!isTotal) {
      ended = true;
    }
  }

  /**
   * Takes a reading, unless another thread is taking one. If the probe is told to end meanwhile,
   * that thread reads once more, since its reading may be from before the last growth.
   */
  void run(InstantSource clock) {
    while (!ended && busy.compareAndSet(false, true)) {
      boolean last = ending;
      try {
        if (!ended) {
          read.accept(clock.millis());
        }
      } catch (Throwable failure) { // Kotlin and Scala functions throw checked exceptions too.
        report(failure);
      } finally {
        if (last) {
          ended = true;
        }
        busy.set(false);
      }
      if (!ending) {
        return;
      }
    }
  }

  private void report(Throwable failure) {
    if (!reported) {
      reported = true;
      try {
        onTrouble.accept("The meter's function threw " + failure + ". Such readings are left out.");
      } catch (RuntimeException | Error e) {
        // There is nobody else to tell, and the other meters must still be read.
      }
    }
  }
}
