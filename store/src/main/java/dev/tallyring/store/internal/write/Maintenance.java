package dev.tallyring.store.internal.write;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.record.HostClock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The work that a writer does by itself, in rounds, and the threads that do it. Thread-safe.
 *
 * <p>A round flushes, seals if that is due, and then calls the host's error handler and tasks. The
 * store's own thread hands a seal to a second one that ends with it, so that rounds keep their pace
 * however long a seal takes.
 *
 * <p>The host's code may do anything: close the store, or wait for a lock whose holder is calling
 * the store. So no thread ever waits for another that is in the host's code. One that finds the
 * tasks running leaves them, and closing gives up on the thread after a moment.
 */
final class Maintenance {
  /** Seals that come one after another, or fail one after another, get a tenth of the time. */
  private static final int REST_PER_SEAL_TIME = 9;

  private static final long QUICK_SEAL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** How long closing waits for the store's thread to come back from the host's code. */
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private record Rest(HostClock.Moment since, Duration length) {}

  private final Writer writer;
  private final WriterSettings settings;
  private final List<Runnable> tasks = new CopyOnWriteArrayList<>();
  private final ReentrantLock callingHost = new ReentrantLock();

  @GuardedBy("callingHost")
  private final TroubleReporter reporter;

  private volatile @Nullable Thread thread;
  private volatile @Nullable Thread sealer;
  private volatile boolean threadInHostCode;
  private volatile boolean stopped;
  private volatile Rest rest;

  Maintenance(Writer writer, WriterSettings settings) {
    this.writer = writer;
    this.settings = settings;
    reporter = new TroubleReporter(writer, this::tell);
    rest = new Rest(writer.clock().moment(), Duration.ZERO);
  }

  void startThread() {
    Thread started = daemon("tallyring-writer", this::run);
    thread = started;
    writer.head().onHurry(() -> LockSupport.unpark(started));
    started.start();
  }

  private static Thread daemon(String name, Runnable work) {
    Thread daemon = new Thread(null, work, name, 0, false);
    daemon.setDaemon(true);
    return daemon;
  }

  private void run() {
    long periodNanos =
        Math.min(settings.flushInterval().toNanos(), settings.syncInterval().toNanos());
    for (long startNanos = System.nanoTime(); !stopped; ) {
      // Only closing the store ends this thread, and a set flag would keep it from parking.
      boolean unused = Thread.interrupted();
      LockSupport.parkNanos(this, startNanos + periodNanos - System.nanoTime());
      startNanos = System.nanoTime();
      round();
    }
  }

  /** Does the work once. It throws nothing: failures go to the error handler. */
  void round() {
    callHost(writer.clock()::read);
    callHost(writer::readClock);
    guarded(this::flushAndSeal);
    if (!callingHost.isHeldByCurrentThread() && callingHost.tryLock()) {
      try {
        TroubleReporter own = reporter;
        guarded(own::report);
        tasks.forEach(this::callHost);
      } finally {
        callingHost.unlock();
      }
    }
  }

  private void flushAndSeal() {
    writer.flusher().flushRoutinely();
    writer.rewriter().freeIdlePlaces();
    Rest last = rest;
    if (!writer.rewriter().isSealDue()
        || !writer.clock().moment().isAtLeast(last.length(), last.since())) {
      return;
    }
    Thread running = sealer;
    if (!isOwnThread()) {
      awaitEnd(running);
      seal(writer.flusher()::pulse);
    } else if (running == null || !running.isAlive()) {
      Thread next = daemon("tallyring-sealer", () -> seal(() -> {}));
      sealer = next;
      next.start();
    }
  }

  private void seal(Runnable pulse) {
    long startNanos = System.nanoTime();
    writer.rewriter().sealIfDue(pulse);
    HostClock.Moment end = writer.clock().moment();
    long tookNanos = end.nanos() - startNanos;
    rest =
        new Rest(
            end,
            Duration.ofNanos(tookNanos > QUICK_SEAL_NANOS ? REST_PER_SEAL_TIME * tookNanos : 0));
  }

  private boolean isOwnThread() {
    return Thread.currentThread().equals(thread);
  }

  private void callHost(Runnable code) {
    guarded(() -> inHostCode(code));
  }

  private void inHostCode(Runnable code) {
    boolean entering = isOwnThread() && !threadInHostCode;
    try {
      if (entering) {
        threadInHostCode = true;
      }
      code.run();
    } finally {
      if (entering) {
        threadInHostCode = false;
      }
    }
  }

  /**
   * The host's clock or task may throw anything, in Kotlin also a checked exception, and the heap
   * may be full for a moment.
   */
  private void guarded(Runnable work) {
    try {
      if (!stopped) {
        work.run();
      }
    } catch (Throwable e) {
      tell(
          e instanceof StoreException ours
              ? ours
              : new StoreException("The writer's work failed: " + e, e));
    }
  }

  private void tell(StoreException trouble) {
    try {
      if (!stopped) {
        inHostCode(() -> settings.onError().accept(trouble));
      }
    } catch (Throwable e) {
      // There is nobody else to tell, and the writer must go on.
    }
  }

  Store.Registration afterEachRound(Runnable task) {
    // A wrapper, so that closing one registration leaves another of the same task.
    Runnable own = () -> task.run();
    tasks.add(own);
    return () -> tasks.remove(own);
  }

  /** Ends the threads, after the work that they are in. */
  void stop() {
    stopped = true;
    LockSupport.unpark(thread);
    if (!isOwnThread()) {
      awaitEnd(thread);
    }
    awaitEnd(sealer);
  }

  private void awaitEnd(@Nullable Thread running) {
    boolean interrupted = false;
    long startNanos = System.nanoTime();
    while (running != null && running.isAlive()) {
      if (running.equals(thread)
          && threadInHostCode
          && System.nanoTime() - startNanos > PATIENCE_NANOS) {
        break;
      }
      try {
        running.join(100);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
