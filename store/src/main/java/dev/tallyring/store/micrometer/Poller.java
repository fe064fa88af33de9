package dev.tallyring.store.micrometer;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.InstantSource;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs probes as each second begins. It has a thread of its own, from the first probe on, because a
 * function that blocks must not hold up the store's writer. Thread-safe.
 */
final class Poller {
  /** A function that blocks for longer does not hold up a shutdown. */
  private static final long CLOSE_WAIT_MILLIS = 2_000;

  private final InstantSource clock;
  private final boolean withThread;
  private final Set<Probe> totals = ConcurrentHashMap.newKeySet();
  private final Set<Probe> levels = ConcurrentHashMap.newKeySet();
  private final HostCalls hostCalls = new HostCalls();
  private final Queue<Runnable> deferred = new ConcurrentLinkedQueue<>();
  private volatile boolean closed;

  @GuardedBy("this")
  private @Nullable Thread thread;

  Poller(InstantSource clock, boolean withThread) {
    this.clock = clock;
    this.withThread = withThread;
  }

  /** Starts to poll. A total is read at once, for its baseline. Safe under Micrometer's lock. */
  void add(Probe probe) {
    peersOf(probe).add(probe);
    if (probe.isTotal()) {
      readAside(probe);
    }
    startThread();
  }

  /** Ends a probe. A total is read a last time. Safe under Micrometer's lock. */
  void remove(Probe probe) {
    probe.end();
    if (probe.hasEnded()) {
      peersOf(probe).remove(probe);
    } else {
      readAside(probe);
    }
  }

  /** Runs the host's code, safely also under Micrometer's lock. */
  void callHost(Runnable call) {
    if (!hostCalls.tryCall(call)) {
      deferred.add(call);
      startThread();
    }
  }

  private void readAside(Probe probe) {
    boolean unused = hostCalls.tryCall(() -> read(probe)); // If not, the next poll reads it.
  }

  private Set<Probe> peersOf(Probe probe) {
    return probe.isTotal() ? totals : levels;
  }

  /** Totals go first: the closer to the second mark they are read, the truer their seconds. */
  void poll() {
    totals.forEach(this::read);
    levels.forEach(this::read);
    deferred.removeIf(hostCalls::tryCall);
  }

  private void read(Probe probe) {
    probe.run(clock);
    if (probe.hasEnded()) {
      peersOf(probe).remove(probe);
    }
  }

  private synchronized void startThread() {
    if (withThread && thread == null && !closed) {
      thread = new Thread(null, this::run, "tallyring-meters", 0, false);
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void run() {
    long polledSecond = Math.floorDiv(millis(), 1000);
    while (!closed) {
      long millis = millis();
      if (Math.floorDiv(millis, 1000) != polledSecond) {
        polledSecond = Math.floorDiv(millis, 1000);
        poll();
      } else {
        // A function may have set the flag, which would keep this thread from parking.
        boolean unused = Thread.interrupted();
        LockSupport.parkNanos(
            this, TimeUnit.MILLISECONDS.toNanos(1000 - Math.floorMod(millis, 1000)));
      }
    }
  }

  /** A clock that throws must not end the thread. The probes report it. */
  private long millis() {
    try {
      return clock.millis();
    } catch (RuntimeException e) {
      return System.currentTimeMillis();
    }
  }

  void close() {
    Thread running;
    synchronized (this) {
      closed = true;
      running = thread;
      thread = null;
    }
    long deadlineNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(CLOSE_WAIT_MILLIS);
    levels.forEach(this::remove);
    if (running != null) {
      LockSupport.unpark(running);
      HostCalls.joinUntil(running, deadlineNanos);
    }
    totals.forEach(Probe::end);
    totals.forEach(this::read);
    hostCalls.awaitUnfinished(deadlineNanos);
  }
}
