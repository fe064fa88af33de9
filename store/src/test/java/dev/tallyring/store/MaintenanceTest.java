package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.SimulatedDisk.Action;
import dev.tallyring.store.internal.StoreBuilder;
import dev.tallyring.store.internal.state.Verifier;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The work that a store does by itself, on its own thread or on the host's. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MaintenanceTest {
  @TempDir Path directory;
  private final ManualClock clock = new ManualClock();
  private final SimulatedDisk disk = new SimulatedDisk();

  @Test
  void hasOneDaemonThreadThatFlushesAnIdleStore() {
    Semaphore rounds = new Semaphore(0);
    try (Store store = Store.open(directory);
        Store reader = Store.openReadOnly(directory)) {
      assertThat(StoreThreads.all()).singleElement().matches(Thread::isDaemon);
      store.counter("events").increment();
      store.afterMaintenance(rounds::release);
      // The first may have begun before the event.
      rounds.acquireUninterruptibly(2);
      assertThat(Reads.total(reader, "events")).isEqualTo(1);
    }
    assertThat(StoreThreads.all()).isEmpty();
  }

  @Test
  void flushesEachRoundAndSyncsEveryFiveSecondsWithoutAThread() {
    try (Store store = disk.builder(clock).open()) {
      assertThat(StoreThreads.all()).isEmpty();
      for (int second = 1; second <= 21; second++) {
        store.counter("events").increment();
        clock.tick();
        store.maintain();
        assertThat(total(disk.afterKill())).isEqualTo(second);
        assertThat(total(disk.afterPowerCut(new Random(second)))).isGreaterThan(second - 5);
      }
    }
  }

  @Test
  void countsWrittenBytesFromEachOpening() {
    Store.Builder builder = disk.builder(clock);
    try (Store store = builder.open()) {
      store.counter("events").increment();
      store.flush();
      assertThat(store.health().writtenBytes()).isPositive();
    }
    try (Store store = builder.open()) {
      assertThat(store.health().writtenBytes()).isZero();
    }
  }

  @Test
  void sealsDownsamplesAndExpiresSoThatTheDiskStaysBounded() {
    try (Store store = disk.builder(clock).retention(Workload.TIGHT).open()) {
      for (int hour = 0; hour < 24 * 100; hour += 5) {
        store.counter("events").increment();
        store.maintain();
        clock.advance(Duration.ofHours(5));
        assertThat(disk.names()).hasSizeLessThanOrEqualTo(24);
      }
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(snapshot.resolutionAt(ManualClock.START_SECOND).finest()).isEqualTo(Tier.DAY);
        assertThat(Reads.total(snapshot, "events")).isEqualTo(480);
      }
    }
  }

  @Test
  void outlivesATaskAndAHandlerThatThrow() {
    List<StoreException> reported = new ArrayList<>();
    Consumer<StoreException> handler =
        failure -> {
          reported.add(failure);
          throw new IllegalStateException("a bad handler");
        };
    try (Store store = disk.builder(clock).onError(handler).open()) {
      store.afterMaintenance(
          () -> {
            throw new IllegalStateException("a bad task");
          });
      store.maintain();
      store.counter("events").increment();
      store.maintain();
      assertThat(total(disk.afterKill())).isEqualTo(1);
      assertThat(reported).hasSize(2).first().asString().contains("a bad task");
    }
  }

  @Test
  void countsNothingTwiceWhenATaskChangesTheStoreAfterALongSeal() {
    afterALongSeal(store -> store.keep(Workload.TIGHT));
    try (Store reader = disk.builder(clock).openReadOnly();
        Snapshot snapshot = reader.snapshot()) {
      assertThat(snapshot.retention()).isEqualTo(Workload.TIGHT);
    }
  }

  @Test
  void leavesTheDirectoryAloneOnceATaskHasClosedTheStoreAfterALongSeal() {
    afterALongSeal(
        store -> {
          store.close();
          try (Store next = disk.builder(clock).open()) {
            next.counter("others").increment();
          }
        });
    try (Store reader = disk.builder(clock).openReadOnly()) {
      assertThat(Reads.total(reader, "others")).isEqualTo(1);
    }
  }

  /** A task runs after a seal that outlasted the flush interval, and finds the store in order. */
  private void afterALongSeal(Consumer<Store> task) {
    AtomicBoolean due = new AtomicBoolean();
    List<StoreException> reported = new ArrayList<>();
    StoreBuilder builder = disk.builder(clock).flushInterval(Duration.ofMillis(1));
    try (Store store = builder.onError(reported::add).open()) {
      store.counter("events").increment();
      store.maintain();
      store.afterMaintenance(
          () -> {
            if (due.getAndSet(false)) {
              store.counter("events").increment();
              task.accept(store);
            }
          });
      disk.watch(
          step -> {
            if (step.is(Action.CREATE, ".segment")) {
              disk.watch(next -> {});
              due.set(true);
              pass(Duration.ofMillis(2));
            }
          });
      clock.advance(Duration.ofHours(1));
      store.maintain();
    }
    assertThat(reported).isEmpty();
    assertThat(Verifier.run(disk).damage()).isEmpty();
    assertThat(total(disk)).isEqualTo(2);
    assertThat(disk.openFiles()).isEmpty();
  }

  @Test
  void letsATaskCloseTheStoreOnTheHostsThreadBesideItsOwn() {
    Thread host = Thread.currentThread();
    Store store = Store.builder(directory).flushInterval(Duration.ofMillis(1)).open();
    AtomicBoolean closed = new AtomicBoolean();
    store.afterMaintenance(
        () -> {
          if (Thread.currentThread().equals(host)) {
            store.close();
            closed.set(true);
          }
        });
    while (!closed.get()) {
      store.maintain();
    }
    assertThat(StoreThreads.all()).isEmpty();
  }

  private static void pass(Duration time) {
    long endNanos = System.nanoTime() + time.toNanos();
    while (System.nanoTime() - endNanos < 0) {
      LockSupport.parkNanos(endNanos - System.nanoTime());
    }
  }

  private long total(SimulatedDisk image) {
    try (Store reader = image.builder(clock).openReadOnly()) {
      return Reads.total(reader, "events");
    }
  }
}
