package dev.tallyring.formats.forward;

import dev.tallyring.formats.internal.forward.ForwardLoop;
import dev.tallyring.formats.internal.remote.Endpoint;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;

/**
 * Sends a store's series to Prometheus, Mimir or VictoriaMetrics by remote write 1.0: oldest first,
 * and then each step as it closes.
 *
 * <pre>{@code
 * Forwarder forwarder =
 *     Forwarder.builder(store, URI.create("http://prometheus:9090/api/v1/write"), stateFile)
 *         .label("instance", "web-1")
 *         .start();
 * }</pre>
 *
 * <p>The store is the queue, so an outage loses nothing, and recording never waits. The work is
 * done by the daemon thread {@code tallyring-forward}. Any thread may call it. Close it before the
 * store, which it leaves open.
 */
public final class Forwarder implements AutoCloseable {
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(5);
  private static final Duration FAULT_WAIT = Duration.ofSeconds(10);

  private final InstantSource clock;
  private final Endpoint endpoint;
  private final ForwardLoop loop;
  private final Supervisor supervisor;
  private final Thread thread = new Thread(null, this::follow, "tallyring-forward", 0, false);

  Forwarder(InstantSource clock, Endpoint endpoint, ForwardLoop loop, Supervisor supervisor) {
    this.clock = clock;
    this.endpoint = endpoint;
    this.loop = loop;
    this.supervisor = supervisor;
  }

  /**
   * Starts to set up a forwarder. The store may be open for reading only.
   *
   * @param stateFile remembers how far this receiver has taken this store; it is created if need be
   * @throws IllegalArgumentException if the URL is not one of HTTP or HTTPS, or holds a password
   */
  public static ForwarderBuilder builder(Store store, URI url, Path stateFile) {
    return new ForwarderBuilder(store, url, stateFile);
  }

  /** How it is doing. */
  public ForwardHealth health() {
    long lagSeconds = clock.instant().getEpochSecond() - loop.currentSecond();
    return supervisor.health(Duration.ofSeconds(Math.max(0, lagSeconds)));
  }

  /**
   * Sends what is left, the present second included, and stops. It takes at most about five
   * seconds; what could not be sent by then is sent by the next forwarder with this state file.
   */
  @Override
  public void close() {
    supervisor.close();
    if (thread.equals(Thread.currentThread())) {
      return; // From the error listener.
    }
    try {
      thread.join(CLOSE_WAIT.toMillis());
      thread.interrupt();
      thread.join(CLOSE_WAIT.toMillis() / 5);
    } catch (InterruptedException e) {
      thread.interrupt();
      Thread.currentThread().interrupt();
    }
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  ForwardHealth sendOnce() {
    try (endpoint;
        loop) {
      loop.sendAllOnceClosed();
      supervisor.recovered();
      return health();
    } catch (IOException e) {
      throw new ForwardException(String.valueOf(e.getMessage()), /* needsAction= */ true, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ForwardException("Forwarding was interrupted.", /* needsAction= */ false, e);
    }
  }

  private void follow() {
    try (endpoint;
        loop) {
      Duration wait;
      do {
        wait = sendClosedSteps();
      } while (supervisor.pause(wait));
      if (!health().failure().map(ForwardException::needsAction).orElse(false)) {
        loop.sendAll();
        supervisor.recovered();
      }
    } catch (IOException | RuntimeException e) {
      report(e);
    } catch (InterruptedException e) {
      // Closing has waited long enough. The state file has what was sent.
    }
  }

  /** Returns how long to wait before the next round. */
  private Duration sendClosedSteps() throws InterruptedException {
    try {
      Duration wait = Duration.ofMillis(loop.sendClosedSteps());
      supervisor.recovered();
      return wait;
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      report(e);
      return FAULT_WAIT;
    }
  }

  private void report(Throwable fault) {
    String sentence =
        fault instanceof IOException ? fault.getMessage() : "Forwarding failed: " + fault;
    Duration unused =
        supervisor.failed(
            fault instanceof ForwardException known
                ? known
                : new ForwardException(String.valueOf(sentence), /* needsAction= */ true, fault));
  }
}
