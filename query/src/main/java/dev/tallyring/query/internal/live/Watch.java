package dev.tallyring.query.internal.live;

import dev.tallyring.query.Alert;
import dev.tallyring.query.Monitor;
import dev.tallyring.query.Threshold;
import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Polls a {@link Monitor} on the host's executor after each round of the writer's work. The writer
 * only ever hands over a task. Thread-safe.
 */
public final class Watch implements Store.Registration {
  /** An executor may drop a task without a word, so one that has not begun is sent again. */
  private static final int ROUNDS_UNTIL_RESENT = 60;

  private final Threshold threshold;
  private final Monitor monitor;
  private final Executor executor;
  private final Consumer<? super Alert> listener;
  private final Store.Registration rounds;
  private final AtomicBoolean running = new AtomicBoolean();

  /** The first failure since the last round, which throws it to the store's error handler. */
  private final AtomicReference<@Nullable StoreException> failure = new AtomicReference<>();

  private final AtomicInteger roundsToWait = new AtomicInteger();
  private volatile @Nullable Thread sender;
  private volatile boolean closed;

  public Watch(
      Store store, Threshold threshold, Executor executor, Consumer<? super Alert> listener) {
    this.threshold = threshold;
    this.monitor = threshold.monitor(store);
    this.executor = Objects.requireNonNull(executor);
    this.listener = Objects.requireNonNull(listener);
    this.rounds = store.afterMaintenance(this::afterRound);
  }

  private void afterRound() {
    if (!running.get() && roundsToWait.getAndDecrement() <= 0) {
      send();
    }
    StoreException failed = failure.getAndSet(null);
    if (failed != null) {
      throw failed;
    }
  }

  private void send() {
    roundsToWait.set(ROUNDS_UNTIL_RESENT);
    sender = Thread.currentThread();
    try {
      executor.execute(this::run);
    } catch (RuntimeException e) {
      roundsToWait.set(0);
      fail("its executor refused a task", e);
    } finally {
      sender = null;
    }
  }

  private void run() {
    roundsToWait.set(0);
    if (Thread.currentThread().equals(sender)) {
      fail("its executor ran a task on the writer's thread. Use another, or poll a monitor", null);
    } else if (!closed && running.compareAndSet(false, true)) {
      try {
        monitor.poll().forEach(this::tell);
      } catch (RuntimeException e) {
        fail("the store could not be read", e);
      } finally {
        running.set(false);
      }
    }
  }

  private void tell(Alert alert) {
    try {
      if (!closed) {
        listener.accept(alert);
      }
    } catch (RuntimeException | Error e) {
      fail("its listener failed", e);
    }
  }

  private void fail(String what, @Nullable Throwable cause) {
    String message = "Watching " + threshold + ": " + what + (cause == null ? "." : ": " + cause);
    failure.compareAndSet(null, new StoreException(message, cause));
  }

  @Override
  public void close() {
    closed = true;
    rounds.close();
  }
}
