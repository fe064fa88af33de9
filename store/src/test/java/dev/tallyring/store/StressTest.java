package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Races every public call, closing included, under a deadlock detector. The seed chooses the calls
 * and the settings; {@code -DstressSeeds=500} runs more of them, from {@code -Dseed=N}.
 *
 * <p>The host's clock, task and error handler take a lock under which callers also call the store.
 */
class StressTest {
  private static final int THREADS = 4;
  private static final int CALLS = 120;

  static LongStream seeds() {
    return LongStream.range(0, Integer.getInteger("stressSeeds", 6))
        .map(i -> i + Long.getLong("seed", 0));
  }

  @TempDir Path folder;
  private final ManualClock clock = new ManualClock();
  private final Object hostsLock = new Object();
  private final AtomicLong recorded = new AtomicLong();

  /** What was recorded when the first thread set out to close; -1 until then. */
  private final AtomicLong beforeClosing = new AtomicLong(-1);

  private final AtomicLong loaded = new AtomicLong();
  private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();

  @ParameterizedTest
  @MethodSource("seeds")
  void everyEventIsStoredOrCountedAndNothingDeadlocks(long seed) throws InterruptedException {
    Random random = new Random(seed * 0x9E37_79B9_7F4A_7C15L);
    Path directory = folder.resolve("store");
    Store.Builder builder =
        Store.builder(directory)
            .clock(() -> underHostsLock(clock::instant))
            .onError(
                trouble ->
                    underHostsLock(
                        () -> trouble instanceof SeriesLimitException || failures.add(trouble)))
            .maxSeries(random.nextBoolean() ? 100 : 10_000)
            .bufferBytes(random.nextBoolean() ? 1 : 1 << 20)
            .flushInterval(Duration.ofMillis(1 + random.nextInt(5)));
    Store store = (random.nextInt(4) == 0 ? builder.withoutThread() : builder).open();
    Store reader = Store.openReadOnly(directory);
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      Random own = new Random(random.nextLong());
      threads.add(new Thread(() -> callAtRandom(store, reader, own), "caller-" + i));
    }
    threads.forEach(thread -> thread.setDaemon(true));
    threads.forEach(Thread::start);
    awaitWithoutDeadlock(threads);
    awaitWithoutDeadlock(StoreThreads.all());

    assertThat(failures).isEmpty();
    assertThat(Store.verify(directory).damage()).isEmpty();
    try (reader) {
      long stored = Reads.total(reader, "events") + Reads.total(reader, "depth");
      assertThat(stored).isPositive();
      assertThat(stored + store.health().droppedEvents()).isGreaterThanOrEqualTo(recorded.get());
      assertThat(stored).isBetween(beforeClosing.get(), recorded.get());
      assertThat(Reads.total(reader, "loaded")).isEqualTo(loaded.get());
    }
  }

  private <T> T underHostsLock(Supplier<T> code) {
    synchronized (hostsLock) {
      return code.get();
    }
  }

  private void callAtRandom(Store store, Store reader, Random random) {
    int closeAt = CALLS / 2 + random.nextInt(CALLS / 2);
    for (int i = 0; i < CALLS; i++) {
      Runnable call = i == closeAt ? () -> close(store, random) : () -> call(store, reader, random);
      try {
        if (random.nextInt(20) == 0) {
          Thread.currentThread().interrupt();
        }
        if (random.nextInt(4) == 0) {
          synchronized (hostsLock) {
            call.run();
          }
        } else {
          call.run();
        }
      } catch (RuntimeException | Error e) {
        if (!(e instanceof IllegalStateException
            && beforeClosing.get() >= 0
            && e.getMessage().contains("closed"))) {
          failures.add(e);
        }
      }
      boolean unused = Thread.interrupted();
    }
    store.close();
  }

  private void close(Store store, Random random) {
    beforeClosing.compareAndSet(-1, recorded.get());
    if (random.nextBoolean()) {
      store.afterMaintenance(store::close);
      store.maintain();
    } else {
      store.close();
    }
  }

  private void call(Store store, Store reader, Random random) {
    String id = "v" + random.nextInt(300);
    switch (random.nextInt(20)) {
      case 0, 1, 2 -> {
        Counter events = store.counter("events", "id", id);
        events.increment();
        events.add(2);
        events.addAt(clock.millis() - random.nextInt(10_000_000), 3);
        recorded.addAndGet(6);
      }
      case 3, 4 -> {
        Gauge depth = store.gauge("depth");
        for (int i = 0; i < 500; i++) {
          depth.record(i);
        }
        depth.recordAt(clock.millis() - random.nextInt(10_000_000), 1);
        recorded.addAndGet(501);
      }
      case 5 -> {
        Spans.Span span = store.spans("open").open();
        store.spans("open").addAt(clock.millis(), clock.millis() + 5_000);
        clock.advance(Duration.ofMinutes(random.nextInt(40)));
        span.close();
      }
      case 6 -> store.flush();
      case 7 -> store.sync();
      case 8 -> store.maintain();
      case 9 -> keep(store, random);
      case 10 -> load(store, id, random);
      case 11 -> {
        store.counter("doomed", "id", id).increment();
        try (Snapshot snapshot = store.snapshot()) {
          Instant now = clock.instant();
          snapshot
              .select("doomed")
              .ifPresent(
                  random.nextBoolean()
                      ? store::delete
                      : doomed -> store.delete(doomed, now.minusSeconds(600), now));
        }
      }
      case 12, 13 -> {
        try (Snapshot snapshot = (random.nextBoolean() ? store : reader).snapshot()) {
          snapshot
              .select("events")
              .ifPresent(
                  all ->
                      assertThat(
                              all.groupBy("id").values().stream()
                                  .mapToLong(one -> Reads.total(one, Tier.DAY))
                                  .sum())
                          .isEqualTo(Reads.total(all, Tier.DAY)));
        }
      }
      case 14 -> store.afterMaintenance(() -> underHostsLock(store::health));
      case 15 -> store.afterMaintenance(() -> {}).close();
      case 16 -> assertThat(store.health().failure()).isEqualTo(reader.health().failure());
      case 17 -> {
        try (Snapshot snapshot = (random.nextBoolean() ? store : reader).snapshot()) {
          snapshot.select("events").ifPresent(all -> readWithHostCode(store, all));
        }
      }
      case 18 -> {
        assertThat(Store.verify(folder.resolve("store")).damage()).isEmpty();
        openAsSecondWriter();
      }
      default -> {
        if (random.nextInt(4) == 0) {
          Path copy = folder.resolve("copy" + random.nextLong());
          (random.nextBoolean() ? store : reader).backup(copy);
          assertThat(Store.verify(copy).damage()).isEmpty();
        }
      }
    }
  }

  private static void keep(Store store, Random random) {
    Retention retention = random.nextBoolean() ? Workload.TIGHT : Retention.DEFAULT;
    if (random.nextBoolean()) {
      store.keep(retention);
    } else {
      store.keep(RetentionPolicy.DEFAULT.with("e*", retention).withMaxBytes(1 << 30));
    }
  }

  private void readWithHostCode(Store store, Selection all) {
    Selection some = all.where("id", value -> underHostsLock(() -> value.endsWith("1")));
    some.dumpWithRollUps(entry -> underHostsLock(store::health));
    long day = Tier.DAY.floor(all.metric().firstSecond());
    some.forEachSeries(
        Tier.DAY, day, day + 86_400, Detail.SUMS, (one, rows) -> underHostsLock(one::labels));
    assertThat(all.partition(List.of(some)).read(Tier.DAY, day, day + 86_400, Detail.SUMS))
        .hasSize(1);
  }

  private void openAsSecondWriter() {
    try {
      Store.builder(folder.resolve("store")).clock(clock).withoutThread().open().close();
      assertThat(beforeClosing.get()).as("the first writer has begun to close").isNotNegative();
    } catch (StoreLockedException e) {
      // As it should be, while the first is open.
    }
  }

  private void load(Store store, String id, Random random) {
    try (BulkLoad load = store.bulkLoad()) {
      load.newBatch().series("loaded", Kind.COUNTER, Map.of("id", id)).add(clock.millis(), 1);
      if (random.nextInt(3) > 0) {
        load.newBatch().series("loaded too", Kind.GAUGE, Map.of()).record(clock.millis(), 1);
        load.commit(random.nextBoolean() ? Runnable::run : ForkJoinPool.commonPool());
        loaded.incrementAndGet();
      }
    }
  }

  /** The JVM finds cycles of locks. Waiting for a thread is in none, and meets the deadline. */
  private static void awaitWithoutDeadlock(List<Thread> threads) throws InterruptedException {
    long deadlineNanos = System.nanoTime() + TimeUnit.MINUTES.toNanos(4);
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        thread.join(200);
        if (ManagementFactory.getThreadMXBean().findDeadlockedThreads() != null
            || System.nanoTime() - deadlineNanos > 0) {
          throw new AssertionError(
              "Deadlock: "
                  + Arrays.toString(
                      ManagementFactory.getThreadMXBean().dumpAllThreads(true, true)));
        }
      }
    }
  }
}
