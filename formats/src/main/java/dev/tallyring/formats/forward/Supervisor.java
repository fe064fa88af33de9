package dev.tallyring.formats.forward;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.remote.Delivery;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a forwarder's health, tells its listener, and decides how long failures are waited out.
 * Thread-safe; the listener is called under no lock.
 */
final class Supervisor implements Delivery.Observer {
  private static final Duration REPAIR_WAIT = Duration.ofMinutes(1);
  private static final long REFUSAL_REPORT_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final String REFUSAL_REMEDY =
      " If they are too old, give the receiver an out-of-order window, start from a later time, or"
          + " backfill them from an OpenMetrics export. If they are out of order or duplicates,"
          + " give each sender a label of its own. Else raise the limit that it names.";

  private final Consumer<? super ForwardException> listener;

  /** How long the receiver may fail before a single run gives up; null for a run without end. */
  private final @Nullable Duration patience;

  private final CountDownLatch closing = new CountDownLatch(1);

  @GuardedBy("this")
  private long sentSamples;

  @GuardedBy("this")
  private long refusedSamples;

  @GuardedBy("this")
  private @Nullable ForwardException failure;

  @GuardedBy("this")
  private @Nullable String lastRefusal;

  @GuardedBy("this")
  private long failingSinceNanos;

  @GuardedBy("this")
  private long refusalReportedNanos = System.nanoTime() - REFUSAL_REPORT_NANOS;

  Supervisor(Consumer<? super ForwardException> listener, @Nullable Duration patience) {
    this.listener = listener;
    this.patience = patience;
  }

  synchronized ForwardHealth health(Duration lag) {
    return new ForwardHealth(lag, sentSamples, refusedSamples, failure, lastRefusal);
  }

  /** Cuts short every wait from now on. */
  void close() {
    closing.countDown();
  }

  /** Waits, and returns false as soon as the forwarder is closing. */
  boolean pause(Duration length) throws InterruptedException {
    return !closing.await(length.toMillis(), TimeUnit.MILLISECONDS);
  }

  synchronized void recovered() {
    failure = null;
  }

  /**
   * Tells the listener when a failure starts or changes its sort. Returns how long it has lasted.
   */
  Duration failed(ForwardException next) {
    ForwardException previous;
    Duration lasted;
    synchronized (this) {
      previous = failure;
      failure = next;
      failingSinceNanos = previous == null ? System.nanoTime() : failingSinceNanos;
      lasted = Duration.ofNanos(System.nanoTime() - failingSinceNanos);
    }
    if (previous == null || previous.needsAction() != next.needsAction()) {
      tell(next);
    }
    return lasted;
  }

  @Override
  public synchronized void taken(int samples) {
    sentSamples += samples;
    failure = null;
  }

  @Override
  public void refused(int samples, String sentence) {
    long total;
    synchronized (this) {
      refusedSamples += samples;
      total = refusedSamples;
      lastRefusal = sentence + REFUSAL_REMEDY;
      failure = null;
      if (System.nanoTime() - refusalReportedNanos < REFUSAL_REPORT_NANOS) {
        return;
      }
      refusalReportedNanos = System.nanoTime();
    }
    String count = "Samples are being refused, " + Numbers.grouped(total) + " so far. ";
    tell(new ForwardException(count + sentence + REFUSAL_REMEDY, /* needsAction= */ false, null));
  }

  @Override
  public void awaitRetry(String sentence, Duration wait) throws InterruptedException {
    Duration lasted =
        failed(new ForwardException(sentence + " Trying again.", /* needsAction= */ false, null));
    if (isOutOfPatience(lasted, wait) || !pause(wait)) {
      throw new ForwardException(
          sentence + " Nothing is lost: the next run carries on.", /* needsAction= */ false, null);
    }
  }

  @Override
  public void awaitRepair(String sentence) throws InterruptedException {
    ForwardException refusal =
        new ForwardException(sentence + " Nothing is lost.", /* needsAction= */ true, null);
    if (patience != null) {
      throw refusal;
    }
    Duration unused = failed(refusal);
    if (!pause(REPAIR_WAIT)) {
      throw refusal;
    }
  }

  /** A last back-off may outlast the patience. A long pause that the receiver asks for may not. */
  private boolean isOutOfPatience(Duration lasted, Duration wait) {
    return patience != null
        && (lasted.compareTo(patience) >= 0
            || lasted.plus(wait).minus(Delivery.MAX_BACKOFF).compareTo(patience) > 0);
  }

  private void tell(ForwardException event) {
    try {
      listener.accept(event);
    } catch (RuntimeException e) {
      // There is nobody else to tell, and forwarding must go on.
    }
  }
}
