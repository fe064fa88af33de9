package dev.tallyring.store.internal.parallel;

import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The calling thread, and up to {@code helpers} tasks on a host's executor. The caller does
 * whatever they do not get to, so a busy executor costs time and nothing else.
 */
public record Parallel(Executor executor, int helpers) {
  public static final Parallel ALONE = new Parallel(Runnable::run, 0);

  /** One thread's way to do numbered jobs. */
  public interface Worker {
    void work(int job) throws IOException;
  }

  /** Does the jobs 0 to {@code count - 1}. When this returns or throws, no worker is at work. */
  public void share(int count, Supplier<Worker> newWorker) throws IOException {
    Jobs jobs = new Jobs(count, newWorker);
    try {
      for (int i = 0; i < Math.min(helpers, count - 1); i++) {
        executor.execute(jobs::join);
      }
    } catch (RejectedExecutionException e) {
      // Fewer workers, then.
    } finally {
      jobs.join();
      jobs.end();
    }
  }

  private static final class Jobs {
    private final int count;
    private final Supplier<Worker> newWorker;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Held for reading by each busy worker. One that comes after the end finds no job. */
    private final ReadWriteLock working = new ReentrantReadWriteLock();

    Jobs(int count, Supplier<Worker> newWorker) {
      this.count = count;
      this.newWorker = newWorker;
    }

    void join() {
      working.readLock().lock();
      try {
        Worker worker = null;
        for (int job; (job = next.getAndIncrement()) < count; ) {
          worker = worker == null ? newWorker.get() : worker;
          worker.work(job);
        }
      } catch (IOException | RuntimeException | Error e) {
        next.set(count);
        failure.compareAndSet(null, e);
      } finally {
        working.readLock().unlock();
      }
    }

    void end() throws IOException {
      working.writeLock().lock();
      try {
        throwFailure();
      } finally {
        working.writeLock().unlock();
      }
    }

    private void throwFailure() throws IOException {
      Throwable first = failure.get();
      if (first instanceof IOException e) {
        throw e;
      } else if (first instanceof RuntimeException e) {
        throw e;
      } else if (first instanceof Error e) {
        throw e;
      }
    }
  }
}
