package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.tallyring.store.SimulatedDisk.Action;
import dev.tallyring.store.internal.StoreBuilder;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a host's threads can rely on when they record. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RecordingTest {
  @TempDir Path directory;
  private final ManualClock clock = new ManualClock();

  @Test
  void countsEveryEventOfManyThreadsInItsOwnSecondWhileSealing() throws Exception {
    int threads = 200;
    int seconds = 500;
    long startMillis = clock.millis();
    try (Store store = openBusy()) {
      store.afterMaintenance(() -> clock.advance(Duration.ofMinutes(20)));
      inParallel(
          threads,
          thread -> {
            Counter events = store.counter("events", "shard", "s" + thread % 3);
            Gauge depth = store.gauge("depth");
            Spans open = store.spans("open");
            for (int second = 0; second < seconds; second++) {
              long millis = startMillis + second * 1000L;
              for (int i = 0; i < 20; i++) {
                events.addAt(millis + i, 1);
              }
              depth.recordAt(millis, thread);
              open.addAt(millis, millis + 1000);
            }
          });
      assertThat(store.health().isHealthy()).isTrue();
    }
    try (Store reader = Store.openReadOnly(directory)) {
      assertThat(Reads.seconds(reader, "events", seconds)).containsOnly(20L * threads);
      assertThat(Reads.seconds(reader, "open", seconds)).containsOnly(threads);
      assertThat(Reads.total(reader, "depth")).isEqualTo((long) threads * seconds);
    }
  }

  @Test
  void showsEachThreadWhatItHasJustRecorded() throws Exception {
    try (Store store = openBusy()) {
      inParallel(
          4,
          thread -> {
            for (int count = 1; count <= 200; count++) {
              store.counter("events" + thread).increment();
              store.gauge("samples" + thread).record(count);
              clock.advance(Duration.ofMinutes(1));
              assertThat(Reads.total(store, "events" + thread)).isEqualTo(count);
              assertThat(Reads.total(store, "samples" + thread)).isEqualTo(count);
            }
          });
    }
  }

  @Test
  void storesOrCountsEachEventThatRacesWithAClose() throws Exception {
    Store store = openBusy();
    Counter events = store.counter("events");
    Gauge samples = store.gauge("samples");
    inParallel(
        4,
        thread -> {
          for (int i = 0; i < 200_000; i++) {
            events.increment();
            samples.record(i);
            if (thread == 0 && i == 100_000) {
              store.close();
            }
          }
        });
    try (Store reader = Store.openReadOnly(directory)) {
      long stored = Reads.total(reader, "events") + Reads.total(reader, "samples");
      assertThat(stored).isGreaterThan(200_000);
      assertThat(stored + store.health().droppedEvents()).isEqualTo(1_600_000);
    }
  }

  @Test
  void countsTheSpansOfManyThreadsWhoeverClosesThem() throws Exception {
    try (Store store = openBusy()) {
      Spans spans = store.spans("open");
      Queue<Spans.Span> open = new ConcurrentLinkedQueue<>();
      inParallel(
          4,
          thread -> {
            for (int i = 0; i < 100_000; i++) {
              Spans.Span span = spans.open();
              if (i % 100 == 0) {
                open.add(span);
              } else {
                span.close();
              }
            }
          });
      clock.advance(Duration.ofSeconds(2));
      inParallel(4, thread -> open.forEach(Spans.Span::close));
      clock.advance(Duration.ofSeconds(2));
      assertThat(Reads.seconds(store, "open", 4)).containsExactly(4_000, 4_000, 0, 0);
    }
  }

  @Test
  void ordersTheSamplesOfOneMillisecondAsThreadsThatTakeTurnsGaveThem() throws Exception {
    try (Store store = new SimulatedDisk().builder(clock).open()) {
      List<Gauge> gauges =
          List.of(store.gauge("depth", "queue", "a"), store.gauge("depth", "queue", "b"));
      gauges.get(1).record(-1);
      inParallel(
          4, thread -> IntStream.range(0, 200_000).forEach(i -> gauges.get(i % 2).record(i)));
      for (int turn = 0; turn < 6; turn++) {
        int value = -turn;
        inParallel(
            1,
            thread ->
                IntStream.of(0, 1, value & 1).forEach(i -> gauges.get(i).record(10 * value + i)));
        try (Snapshot snapshot = store.snapshot()) {
          long second = ManualClock.START_SECOND;
          Buckets row =
              snapshot.select("depth").orElseThrow().read(Tier.SECOND, second, second + 1);
          assertThat(row.count(0)).isEqualTo(800_001 + 3 * (turn + 1));
          assertThat(row.firstSample(0)).isEqualTo(-1);
          assertThat(row.lastSample(0)).isEqualTo(10 * value + (value & 1));
        }
      }
    }
  }

  /** Two threads race on one gauge all along, while three take turns on the series of another. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void keepsTheOrderOfSamplesWhileOthersRace(boolean systemClock) throws Exception {
    int metrics = 300;
    try (Store store =
        new SimulatedDisk().builder(systemClock ? InstantSource.system() : clock).open()) {
      Gauge noise = store.gauge("noise");
      AtomicInteger turns = new AtomicInteger();
      inParallel(
          5,
          thread -> {
            while (turns.get() < 10 * metrics) {
              noise.record(1);
              if (thread < 3) {
                synchronized (turns) {
                  int turn = turns.getAndIncrement();
                  Gauge a = store.gauge("depth" + turn / 10, "queue", "a");
                  Gauge b = store.gauge("depth" + turn / 10, "queue", "b");
                  a.record(3 * turn);
                  b.record(3 * turn + 1);
                  a.record(3 * turn + 2);
                }
              }
            }
          });
      try (Snapshot snapshot = store.snapshot()) {
        for (int metric = 0; metric < metrics; metric++) {
          Selection depth = snapshot.select("depth" + metric).orElseThrow();
          long day = Tier.DAY.floor(depth.metric().firstSecond());
          Buckets days = depth.read(Tier.DAY, day, day + 2 * 86_400);
          assertThat(days.firstSample(0)).isEqualTo(30 * metric);
          assertThat(days.lastSample(days.size() - 1)).isEqualTo(30 * metric + 29);
        }
      }
    }
  }

  @Test
  void spendsNoArrivalNumbersOnLoadsThatTakeNone() {
    try (Store store = new SimulatedDisk().builder(clock).open()) {
      for (int load = 0; load < 1_000; load++) {
        store.bulkLoad().close();
      }
      store.gauge("depth").record(1);
      List<Entry> entries = new ArrayList<>();
      try (Snapshot snapshot = store.snapshot()) {
        snapshot.select("depth").orElseThrow().dump(entries::add);
      }
      assertThat(entries.get(0).fields()).containsEntry("last_arrival", 0L);
    }
  }

  @Test
  void allocatesNothingOnceWarm() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Store store = new SimulatedDisk().builder(clock).open()) {
      Counter events = store.counter("events");
      Gauge depth = store.gauge("depth");
      Spans open = store.spans("open");
      long fewestBytes = Long.MAX_VALUE;
      for (int round = 0; round < 10; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 10_000; i++) {
          events.increment();
          events.addAt(clock.millis() - 5_000, 2);
          depth.record(i);
          open.addAt(clock.millis(), clock.millis() + 2_000);
          if (i % 100 == 0) {
            clock.tick();
          }
        }
        fewestBytes = Math.min(fewestBytes, threads.getCurrentThreadAllocatedBytes() - before);
        store.maintain();
      }
      assertThat(fewestBytes).isZero();
    }
  }

  @Test
  void goesOnWhileTheDiskHangs() {
    SimulatedDisk disk = new SimulatedDisk();
    Semaphore hanging = new Semaphore(0);
    Semaphore released = new Semaphore(0);
    disk.watch(
        step -> {
          if (step.is(Action.SYNC, ".journal")) {
            disk.watch(next -> {});
            hanging.release();
            released.acquireUninterruptibly();
          }
        });
    try (Store store = new StoreBuilder(disk).flushInterval(Duration.ofMillis(1)).open()) {
      store.counter("events").increment();
      hanging.acquireUninterruptibly();
      try {
        // More rows than the backlog holds, in series that are new.
        for (int i = 0; i < 300_000; i++) {
          store.counter("events", "n", "v" + i % 1_000).addAt(clock.millis() + i * 10L, 1);
        }
        assertThat(store.health().isHealthy()).isTrue();
        assertThat(Reads.total(store, "events")).isEqualTo(300_001);
      } finally {
        released.release();
      }
    }
  }

  @Test
  void rejectsWhatCannotBeStoredAndKeepsTheRest() {
    try (Store store = new SimulatedDisk().builder(clock).open()) {
      store.gauge("depth").record(Double.NaN);
      store.gauge("depth").record(Double.POSITIVE_INFINITY);
      store.gauge("depth").record(1);
      store.counter("events").add(Long.MAX_VALUE - 1);
      store.flush();
      store.counter("events").add(5);
      assertThatThrownBy(() -> store.counter("events").add(-1)).hasMessageContaining("negative");
      assertThatThrownBy(() -> store.counter("events").addAt(-1, 1)).hasMessageContaining("1970");
      assertThatThrownBy(() -> store.gauge("events")).hasMessageContaining("is a counter");
      assertThatThrownBy(() -> store.counter("events", "k")).hasMessageContaining("pairs");
      assertThatThrownBy(() -> store.counter("events", "k", null))
          .hasMessageContaining("[k, null]");

      assertThat(Reads.total(store, "depth")).isEqualTo(1);
      assertThat(Reads.total(store, "events")).isEqualTo(Long.MAX_VALUE - 1);
      assertThat(store.health().rejectedSamples()).isEqualTo(2);
      assertThat(store.health().droppedEvents()).isEqualTo(5);
    }
  }

  private Store openBusy() {
    return Store.builder(directory).clock(clock).flushInterval(Duration.ofMillis(1)).open();
  }

  private static void inParallel(int threads, IntConsumer work) throws Exception {
    List<Callable<Object>> jobs = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int thread = i;
      jobs.add(Executors.callable(() -> work.accept(thread)));
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      for (Future<Object> job : pool.invokeAll(jobs)) {
        job.get();
      }
    } finally {
      pool.shutdown();
    }
  }
}
