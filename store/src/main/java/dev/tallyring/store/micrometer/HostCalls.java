package dev.tallyring.store.micrometer;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Calls the host's code on behalf of a thread that holds Micrometer's lock. Thread-safe.
 *
 * <p>Micrometer creates and removes meters under its lock, and a composite under its own as well.
 * If a synchronized getter were called there, while another thread held the getter's monitor and
 * registered a meter, each would wait for the other for ever. Yet a function counter has to be read
 * at just those moments, or its first and last growth is lost, and Micrometer has no hook outside
 * the lock.
 *
 * <p>So the call gets a thread of its own, and the caller waits for it only while it is running. A
 * call that blocks finishes later, once the caller has moved on and released the lock.
 */
final class HostCalls {
  private static final int MAX_UNFINISHED = 64;
  private static final long MAX_WAIT_NANOS = MILLISECONDS.toNanos(1_000);

  /** A call that is seen blocked so often, a millisecond apart, is not waited for. */
  private static final int BLOCKED_SIGHTINGS = 10;

  private final Set<Thread> unfinished = ConcurrentHashMap.newKeySet();

  /**
   * Starts {@code call} and waits for it briefly. Returns false if too many are blocked already.
   */
  boolean tryCall(Runnable call) {
    if (unfinished.size() >= MAX_UNFINISHED) {
      return false;
    }
    Thread thread = new Thread(null, () -> run(call), "tallyring-meter-call", 0, false);
    thread.setDaemon(true);
    unfinished.add(thread);
    thread.start();
    long deadlineNanos = System.nanoTime() + MAX_WAIT_NANOS;
    int sightings = 0;
    while (sightings < BLOCKED_SIGHTINGS && deadlineNanos - System.nanoTime() > 0) {
      if (join(thread, 1)) {
        break;
      }
      sightings += thread.getState() == Thread.State.RUNNABLE ? 0 : 1;
    }
    return true;
  }

  /** Waits for the calls that blocked, until a reading of {@link System#nanoTime}. */
  void awaitUnfinished(long deadlineNanos) {
    unfinished.forEach(thread -> joinUntil(thread, deadlineNanos));
  }

  /** The thread is not interrupted, since that would close any channel that the host is using. */
  static void joinUntil(Thread thread, long deadlineNanos) {
    if (!thread.equals(Thread.currentThread())) {
      boolean unused = join(thread, Math.max(1, (deadlineNanos - System.nanoTime()) / 1_000_000));
    }
  }

  private void run(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException | Error e) {
      // The host's listener threw. There is nobody else to tell, and a guest prints nothing.
    } finally {
      unfinished.remove(Thread.currentThread());
    }
  }

  /** Whether the thread ended in time. It waits also for a caller whose interrupt flag is set. */
  private static boolean join(Thread thread, long millis) {
    boolean interrupted = Thread.interrupted();
    try {
      thread.join(millis);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return !thread.isAlive();
  }
}
