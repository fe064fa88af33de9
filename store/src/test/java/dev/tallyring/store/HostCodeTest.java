package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.internal.StoreBuilder;
import dev.tallyring.store.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Clocks, tasks, executors and error handlers that throw, block or call the store. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HostCodeTest {
  @TempDir Path directory;
  private final ManualClock clock = new ManualClock();

  /** Other languages of the JVM throw checked exceptions without declaring them. */
  static List<Throwable> thrown() {
    return List.of(new IllegalStateException(), new IOException(), new AssertionError());
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void raise(Throwable thrown) throws T {
    throw (T) thrown;
  }

  @ParameterizedTest
  @MethodSource("thrown")
  void theWriterOutlivesWhateverATaskAndTheHandlerThrow(Throwable thrown) {
    Semaphore told = new Semaphore(0);
    Store.Builder builder =
        Store.builder(directory)
            .flushInterval(Duration.ofMillis(1))
            .onError(
                trouble -> {
                  told.release(thrown.equals(trouble.getCause()) ? 1 : 0);
                  raise(thrown);
                });
    try (Store store = builder.open();
        Store reader = Store.openReadOnly(directory)) {
      store.afterMaintenance(() -> raise(thrown));
      told.acquireUninterruptibly();
      store.counter("events").increment();
      told.drainPermits();
      told.acquireUninterruptibly(2);
      assertThat(Reads.total(reader, "events")).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @MethodSource("thrown")
  void aClockThatThrowsAtAnyReadingLosesNoCountAndLeavesNoSpanOpen(Throwable thrown) {
    for (int reading = 0; ; reading++) {
      AtomicInteger left = new AtomicInteger(-1);
      InstantSource fickle =
          () -> {
            if (left.getAndDecrement() == 0) {
              raise(thrown);
            }
            return clock.instant();
          };
      SimulatedDisk disk = new SimulatedDisk();
      try (Store store = disk.builder(fickle).open()) {
        Spans.Span span = store.spans("open").open();
        store.counter("events").add(5);
        store.gauge("depth").record(1);
        clock.tick();
        left.set(reading);
        store.flush();
        store.maintain();
        span.close();
        clock.tick();
        store.keep(Workload.TIGHT);
      }
      try (Store reader = disk.builder(clock).openReadOnly()) {
        assertThat(Reads.total(reader, "events")).isEqualTo(5);
        assertThat(Reads.total(reader, "depth")).isEqualTo(1);
        assertThat(Reads.total(reader, "open")).isEqualTo(1);
      }
      if (left.get() >= 0) {
        assertThat(reading).isGreaterThan(4);
        return;
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"clock", "task", "handler"})
  void aHostMayCallTheStoreUnderALockThatItsOwnCodeWaitsFor(String waiting) {
    ReentrantLock hosts = new ReentrantLock();
    Consumer<String> visit =
        from -> {
          if (from.equals(waiting)) {
            hosts.lock();
            try {
              assertThat(hosts.isLocked()).isTrue();
            } finally {
              hosts.unlock();
            }
          }
        };
    Store store =
        Store.builder(directory)
            .flushInterval(Duration.ofMillis(1))
            .onError(failure -> visit.accept("handler"))
            .clock(
                () -> {
                  visit.accept("clock");
                  return clock.instant();
                })
            .open();
    store.afterMaintenance(
        () -> {
          visit.accept("task");
          throw new IllegalStateException("for the handler");
        });
    store.spans("open").open();
    hosts.lock();
    try {
      while (!hosts.hasQueuedThreads()) {
        LockSupport.parkNanos(1_000_000);
      }
      store.counter("events").increment();
      clock.advance(Duration.ofHours(1));
      store.maintain();
      store.sync();
      store.keep(Workload.TIGHT);
      assertThat(Reads.total(store, "events")).isEqualTo(1);
      store.close();
      Store.open(directory).close();
    } finally {
      hosts.unlock();
    }
    StoreThreads.awaitNone();
  }

  @ParameterizedTest
  @ValueSource(strings = {"waits for the store", "waits for the task", "runs it", "rejects it"})
  void theExecutorOfACommitMayDoAnything(String habit) {
    Executor newThread = task -> new Thread(task).start();
    try (Store store = Store.builder(directory).clock(clock).open();
        BulkLoad load = store.bulkLoad()) {
      for (int hour = 0; hour < 2; hour++) {
        load.newBatch()
            .series("loaded", Kind.COUNTER, Map.of())
            .add(clock.millis() - hour * 3_600_000L, 1);
      }
      load.commit(
          task -> {
            switch (habit) {
              case "waits for the store" -> {
                CompletableFuture.runAsync(() -> store.keep(Workload.TIGHT), newThread).join();
                newThread.execute(task);
              }
              case "waits for the task" -> CompletableFuture.runAsync(task, newThread).join();
              case "runs it" -> task.run();
              default -> throw new RejectedExecutionException();
            }
          });
      assertThat(Reads.total(store, "loaded")).isEqualTo(2);
    }
  }

  @Test
  void aTaskMayCloseTheStoreWhileASealAndALoadWait() throws Exception {
    Semaphore released = new Semaphore(0);
    Store store = withASealThatHangs(released, 1);
    BulkLoad load = store.bulkLoad();
    load.newBatch().series("loaded", Kind.COUNTER, Map.of()).add(clock.millis(), 1);
    Thread loader = new Thread(load::commit);
    loader.start();
    while (loader.getState() != Thread.State.WAITING) {
      Thread.sleep(1);
    }
    store.afterMaintenance(
        () -> {
          released.release();
          store.close();
        });
    loader.join();
    StoreThreads.awaitNone();
    try (Store next = Store.open(directory)) {
      assertThat(Reads.total(next, "events")).isEqualTo(1);
      assertThat(Reads.total(next, "loaded")).isEqualTo(1);
    }
  }

  @Test
  void flushingAndTasksGoOnThroughASealOfTenThousandSeries() {
    Semaphore released = new Semaphore(0);
    Semaphore rounds = new Semaphore(0);
    try (Store store = withASealThatHangs(released, 10_000);
        Store reader = Store.openReadOnly(directory)) {
      try {
        store.counter("during").increment();
        store.afterMaintenance(rounds::release);
        rounds.acquireUninterruptibly(2);
        assertThat(Reads.total(reader, "during")).isEqualTo(1);
      } finally {
        released.release();
      }
    }
  }

  @Test
  void withoutAThreadTheSealItselfFlushes() {
    SimulatedDisk disk = new SimulatedDisk();
    List<Long> flushed = new ArrayList<>();
    try (Store store = disk.builder(clock).flushInterval(Duration.ofMillis(1)).open()) {
      for (int series = 0; series < 10_000; series++) {
        store.counter("events", "id", "s" + series).increment();
      }
      store.flush();
      disk.watch(
          step -> {
            if (step.is(SimulatedDisk.Action.CREATE, ".segment") && flushed.isEmpty()) {
              store.counter("during").increment();
              for (long start = System.nanoTime(); System.nanoTime() - start < 2_000_000; ) {
                LockSupport.parkNanos(1_000_000);
              }
            } else if (step.is(SimulatedDisk.Action.SYNC, ".segment") && flushed.isEmpty()) {
              try (Store left = disk.afterKill().builder(clock).openReadOnly()) {
                flushed.add(Reads.total(left, "during"));
              }
            }
          });
      clock.advance(Duration.ofHours(1));
      store.maintain();
      assertThat(flushed).singleElement().matches(count -> count > 0);
    }
  }

  /** Returns once the store's own seal has stopped at its first segment, until it is released. */
  private Store withASealThatHangs(Semaphore released, int series) {
    Semaphore sealing = new Semaphore(0);
    AtomicBoolean first = new AtomicBoolean(true);
    Disk disk =
        WatchedDisk.at(
            directory,
            (method, arguments) -> {
              if (method.equals("create")
                  && arguments[0].toString().endsWith(".segment")
                  && first.getAndSet(false)) {
                sealing.release();
                released.acquireUninterruptibly();
              }
            });
    Store store = new StoreBuilder(disk).clock(clock).flushInterval(Duration.ofMillis(5)).open();
    for (int i = 0; i < series; i++) {
      store.counter("events", "id", "s" + i).increment();
    }
    store.flush();
    clock.advance(Duration.ofHours(1));
    sealing.acquireUninterruptibly();
    return store;
  }
}
