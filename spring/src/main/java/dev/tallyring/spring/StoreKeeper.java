package dev.tallyring.spring;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.StoreLockedException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Opens the store as soon as it can, and never fails: at once as a rule, and else from a daemon
 * thread that keeps trying. Thread-safe.
 */
final class StoreKeeper implements AutoCloseable {
  static final Log LOG = LogFactory.getLog("dev.tallyring");

  /** Short, since an old instance lets go within moments of its last request. */
  private static final Duration LOCKED_RETRY = Duration.ofMillis(250);

  private static final Duration FAILED_RETRY = Duration.ofSeconds(5);

  private final String directory;
  private final Supplier<Store> opener;
  private final CountDownLatch closing = new CountDownLatch(1);

  @GuardedBy("this")
  private final List<Consumer<Store>> waiting = new ArrayList<>();

  private volatile @Nullable Store store;
  private volatile @Nullable RuntimeException obstacle;

  private StoreKeeper(String directory, Supplier<Store> opener) {
    this.directory = directory;
    this.opener = opener;
  }

  static StoreKeeper start(String directory, Supplier<Store> opener) {
    StoreKeeper keeper = new StoreKeeper(directory, opener);
    if (!keeper.tryToOpen()) {
      Thread thread = new Thread(keeper::keepTrying, "tallyring-opener");
      thread.setDaemon(true);
      thread.start();
    }
    return keeper;
  }

  String directory() {
    return directory;
  }

  /** The store, once it has opened. It may have closed since. */
  Optional<Store> ifOpened() {
    return Optional.ofNullable(store);
  }

  /** The store, or else a {@link StoreException} that says why it is not open. */
  Store get() {
    return ifOpened()
        .orElseThrow(
            () -> new StoreException("The store is not open yet. " + obstacle(), obstacle));
  }

  /** Why the last attempt to open failed. */
  String obstacle() {
    RuntimeException failure = obstacle;
    return failure == null ? "" : String.valueOf(failure.getMessage());
  }

  /** Runs {@code action} now if the store is open, and else when it opens. */
  synchronized void whenOpen(Consumer<Store> action) {
    waiting.add(action);
    ifOpened().ifPresent(this::runWaiting);
  }

  private void keepTrying() {
    try {
      Duration pause;
      do {
        pause = obstacle instanceof StoreLockedException ? LOCKED_RETRY : FAILED_RETRY;
      } while (!closing.await(pause.toMillis(), TimeUnit.MILLISECONDS) && !tryToOpen());
    } catch (InterruptedException e) {
      LOG.warn("Stopped waiting for " + directory + ". No metrics will be stored.");
    }
  }

  /** Whether there is no more to try. */
  private synchronized boolean tryToOpen() {
    if (closing.getCount() == 0) {
      return true;
    }
    Store opened;
    try {
      opened = opener.get();
    } catch (RuntimeException e) {
      report(e);
      return false;
    }
    store = opened;
    LOG.info("Recording metrics in " + directory + ".");
    runWaiting(opened);
    return true;
  }

  /** Each kind of obstacle is logged once in a row. */
  private void report(RuntimeException failure) {
    RuntimeException last = obstacle;
    obstacle = failure;
    if (last != null && last.getClass() == failure.getClass()) {
      return;
    }
    if (failure instanceof StoreLockedException) {
      LOG.info("Waiting for another writer to leave " + directory + ". Metrics wait in memory.");
    } else {
      LOG.warn("No metrics are stored until " + directory + " can be used. " + obstacle());
    }
  }

  @GuardedBy("this")
  private void runWaiting(Store opened) {
    while (!waiting.isEmpty()) {
      try {
        waiting.remove(0).accept(opened);
      } catch (RuntimeException e) {
        LOG.warn(e.getMessage(), e);
      }
    }
  }

  @Override
  public synchronized void close() {
    closing.countDown();
    waiting.clear();
    ifOpened().ifPresent(Store::close);
  }
}
