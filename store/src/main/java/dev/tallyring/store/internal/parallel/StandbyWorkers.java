package dev.tallyring.store.internal.parallel;

import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/**
 * Threads borrowed from a host's executor ahead of time, so that work can be handed to them under a
 * lock. Thread-safe.
 *
 * <p>The host's {@code execute} may wait for anything, also for a thread that is calling the store.
 * So it is called only while borrowing, with no lock held. It may even wait for the task that it
 * was given, or run it in place: a task therefore gives up unless the borrowing ends soon.
 *
 * <p>Any number of the threads may never come, so nobody may wait for work that has not started.
 */
public final class StandbyWorkers implements Executor, AutoCloseable {
  private static final long PATIENCE_MILLIS = 250;

  private final Thread borrower = Thread.currentThread();
  private final CountDownLatch borrowed = new CountDownLatch(1);

  /** An empty entry ends it. */
  private final BlockingQueue<Optional<Runnable>> queue = new LinkedBlockingQueue<>();

  /**
   * Asks for {@code count} threads. Call it once, with no lock held, on the thread that made this.
   */
  public void borrow(Executor executor, int count) {
    try {
      for (int i = 0; i < count; i++) {
        executor.execute(this::standBy);
      }
    } catch (RejectedExecutionException e) {
      // Fewer workers, then.
    }
    borrowed.countDown();
  }

  private void standBy() {
    try {
      if (!Thread.currentThread().equals(borrower)
          && borrowed.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)) {
        for (var work = queue.take(); work.isPresent(); work = queue.take()) {
          work.get().run();
        }
        queue.add(Optional.empty()); // For the next thread.
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void execute(Runnable work) {
    queue.add(Optional.of(work));
  }

  /** Gives the threads back, and forgets the work that none has started. */
  @Override
  public void close() {
    queue.clear();
    queue.add(Optional.empty());
  }
}
