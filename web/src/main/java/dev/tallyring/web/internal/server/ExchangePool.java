package dev.tallyring.web.internal.server;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Supplier;

/**
 * Runs the server's exchanges, each on a thread, and drops the clients that dawdle. Thread-safe.
 *
 * <p>The JDK reads a request and writes its answer with blocking calls, and its time limits are
 * settings of the whole process. But its sockets are interruptible channels, so interrupting a
 * thread closes that thread's connection. An exchange is therefore on the clock for as long as it
 * waits for its client, and is interrupted when its time is up. If too many wait, the one that has
 * waited longest goes at once: a thousand half-sent requests cost a newcomer nothing.
 */
public final class ExchangePool implements Executor, AutoCloseable {
  private static final int MAX_SLOW_CLIENTS = 64;

  /** Room for the slow clients, for all that the explorer admits, and to refuse some more. */
  private static final int MAX_THREADS = 160;

  private static final long IDLE_SECONDS = 10;
  private static final long CLOSING_SECONDS = 5;

  private final long timeoutNanos;
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          0, MAX_THREADS, IDLE_SECONDS, SECONDS, new SynchronousQueue<>(), ExchangePool::daemon);
  private final ScheduledThreadPoolExecutor clock =
      new ScheduledThreadPoolExecutor(
          1, ExchangePool::daemon, new ThreadPoolExecutor.DiscardPolicy());

  /** The threads that wait for a client, the longest first, each with its alarm. */
  @GuardedBy("this")
  private final Map<Thread, ScheduledFuture<?>> waiting = new LinkedHashMap<>();

  public ExchangePool(Duration clientTimeout) {
    timeoutNanos = NANOSECONDS.convert(clientTimeout);
    clock.setRemoveOnCancelPolicy(true);
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "tallyring-explorer");
    thread.setDaemon(true);
    return thread;
  }

  /** Runs a task and waits for it. The threads that it starts are daemons by inheritance. */
  public void runAsDaemon(Runnable task) {
    CompletableFuture.runAsync(task, threads).join();
  }

  @Override
  public void execute(Runnable exchange) {
    threads.execute(
        () -> {
          startClock();
          try {
            exchange.run();
          } finally {
            stopClock();
          }
        });
  }

  /** Does the part of an exchange that is no fault of its client's. */
  public <T> T offTheClock(Supplier<T> work) {
    stopClock();
    try {
      return work.get();
    } finally {
      startClock();
    }
  }

  private synchronized void startClock() {
    if (waiting.size() >= MAX_SLOW_CLIENTS) {
      drop(waiting.keySet().iterator().next());
    }
    Thread thread = Thread.currentThread();
    waiting.put(thread, clock.schedule(() -> dropIfDue(thread), timeoutNanos, NANOSECONDS));
  }

  private synchronized void stopClock() {
    ScheduledFuture<?> alarm = waiting.remove(Thread.currentThread());
    if (alarm == null) {
      Thread.interrupted(); // It was dropped just as its client came through.
    } else {
      alarm.cancel(false);
    }
  }

  /** An alarm that rings as it is cancelled must not hit the thread's next wait. */
  private synchronized void dropIfDue(Thread thread) {
    ScheduledFuture<?> alarm = waiting.get(thread);
    if (alarm != null && alarm.getDelay(NANOSECONDS) <= 0) {
      drop(thread);
    }
  }

  @GuardedBy("this")
  private void drop(Thread thread) {
    requireNonNull(waiting.remove(thread)).cancel(false);
    thread.interrupt();
  }

  /** Interrupts all exchanges, and waits a little for them to let go of the store. */
  @Override
  public void close() {
    threads.shutdownNow();
    clock.shutdownNow();
    try {
      threads.awaitTermination(CLOSING_SECONDS, SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
