package dev.tallyring.store.internal.write;

import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The work that a writer does by itself, in rounds, and the thread that does it. Thread-safe. */
final class Maintenance {
  /** Seals that come one after another, or fail one after another, get a tenth of the time. */
  private static final int REST_PER_SEAL_TIME = 9;

  private static final long QUICK_SEAL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Writer writer;
  private final WriterSettings settings;
  private final List<Runnable> tasks = new CopyOnWriteArrayList<>();
  private volatile @Nullable Thread thread;
  private volatile boolean stopped;

  // Guarded by this.
  private Moment syncedAt;
  private Moment sealedAt;
  private Duration rest = Duration.ZERO;
  private long droppedBefore;
  private boolean failing;
  private boolean dropping;
  private boolean overflowReported;

  Maintenance(Writer writer) {
    this.writer = writer;
    settings = writer.settings();
    syncedAt = now();
    sealedAt = syncedAt;
  }

  /** A reading of two clocks, since the store's may stand still, or be driven faster than time. */
  private record Moment(long nanos, long storeMillis) {
    boolean isAtLeast(Duration time, Moment since) {
      return nanos - since.nanos >= time.toNanos()
          || Math.abs(storeMillis - since.storeMillis) >= time.toMillis();
    }
  }

  private Moment now() {
    return new Moment(System.nanoTime(), settings.clock().millis());
  }

  void startThread() {
    Thread started = new Thread(null, this::run, "tallyring-writer", 0, false);
    started.setDaemon(true);
    thread = started;
    writer.head().onHurry(() -> LockSupport.unpark(started));
    started.start();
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
  synchronized void round() {
    if (stopped) {
      return;
    }
    guarded(
        () -> {
          flush();
          seal();
          report();
        });
    tasks.forEach(this::guarded);
  }

  private void flush() {
    Moment now = now();
    boolean sync = now.isAtLeast(settings.syncInterval(), syncedAt) || writer.head().isHalfFull();
    try {
      writer.flush(sync);
    } catch (StoreException e) {
      // The writer remembers it, for the report and the health view.
      return;
    }
    if (sync) {
      syncedAt = now;
    }
  }

  private void seal() {
    Moment start = now();
    if (start.isAtLeast(rest, sealedAt)) {
      writer.sealIfDue(
          () -> {
            if (writer.isFlushDue()) {
              flush();
              tasks.forEach(this::guarded);
            }
          });
      sealedAt = now();
      long tookNanos = sealedAt.nanos() - start.nanos();
      rest = Duration.ofNanos(tookNanos > QUICK_SEAL_NANOS ? REST_PER_SEAL_TIME * tookNanos : 0);
    }
  }

  /** Tells the error handler of each trouble as it starts. */
  private void report() {
    StoreException failure = writer.failure();
    if (failure != null && !failing) {
      tell(failure);
    }
    failing = failure != null;
    long dropped = writer.backlog().dropped();
    if (dropped > droppedBefore && !dropping) {
      tell(
          new StoreException(
              "The store "
                  + writer.disk().pathOf("")
                  + " has dropped "
                  + dropped
                  + " events: its buffer is full, or a metric's sum would overflow.",
              failure));
    }
    dropping = dropped > droppedBefore;
    droppedBefore = dropped;
    StoreException overflow = writer.registry().firstOverflow();
    if (overflow != null && !overflowReported) {
      overflowReported = true;
      tell(overflow);
    }
  }

  /** The host's clock or task may throw anything, and the heap may be full for a moment. */
  private void guarded(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      tell(
          e instanceof StoreException ours
              ? ours
              : new StoreException("The writer's work failed: " + e, e));
    }
  }

  private void tell(StoreException trouble) {
    try {
      settings.onError().accept(trouble);
    } catch (RuntimeException | Error e) {
      // There is nobody else to tell, and the writer must go on.
    }
  }

  Store.Registration afterEachRound(Runnable task) {
    // A wrapper, so that closing one registration leaves another of the same task.
    Runnable own = () -> task.run();
    tasks.add(own);
    return () -> tasks.remove(own);
  }

  /** Ends the thread, after the round that it is in. */
  void stop() {
    stopped = true;
    Thread running = thread;
    // From within a round there is no waiting: the thread is this one, or waits for this one.
    if (running == null || Thread.holdsLock(this)) {
      return;
    }
    boolean interrupted = false;
    LockSupport.unpark(running);
    while (running.isAlive()) {
      try {
        running.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
