package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A healthy disk loses nothing, and what a failing one loses is remembered. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DropsTest {
  private static final long START = ManualClock.START_SECOND;
  private static final long HOUR = 3_600;

  @TempDir Path directory;
  private final ManualClock clock = new ManualClock();
  private final SimulatedDisk disk = new SimulatedDisk();

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFastBackfillLosesNothingAndCostsThePresentNothing(boolean withThread) {
    Store.Builder builder = Store.builder(directory).clock(clock).bufferBytes(1 << 14);
    int count = 300_000;
    try (Store store = (withThread ? builder : builder.withoutThread()).open()) {
      Gauge old = store.gauge("old");
      Counter live = store.counter("live");
      Random random = new Random(1);
      for (int i = 1; i <= count; i++) {
        old.recordAt((START - i) * 1000, random.nextDouble());
        live.increment();
        if (i % 1_000 == 0) {
          // A few frames, where the whole backfill would take megabytes.
          assertThat(store.health().bufferedBytes()).isLessThan(1_000_000);
        }
      }
      assertThat(store.health().isHealthy()).isTrue();
    }
    try (Store reader = Store.openReadOnly(directory)) {
      assertThat(Reads.total(reader, "old")).isEqualTo(count);
      assertThat(Reads.total(reader, "live")).isEqualTo(count);
      assertThat(isComplete(reader, "old", START - count)).isTrue();
    }
  }

  @Test
  void thePresentNeitherWaitsNorIsDroppedWhileABackfillWaitsForTheDisk() throws Exception {
    Semaphore hanging = new Semaphore(0);
    Semaphore released = new Semaphore(0);
    try (Store store = disk.builder(clock).bufferBytes(1 << 10).open()) {
      disk.watch(
          step -> {
            disk.watch(next -> {});
            hanging.release();
            released.acquireUninterruptibly();
          });
      Counter old = store.counter("old");
      Thread backfill =
          new Thread(
              () ->
                  IntStream.range(100, 200_100)
                      .forEach(i -> old.addAt((START - i) * 1000, 1 + i % 7)));
      backfill.start();
      hanging.acquire();
      Counter live = store.counter("live");
      for (int i = 0; i < 300_000; i++) {
        live.addAt(clock.millis() - i % 2 * 1000L, 1);
      }
      released.release();
      backfill.join();
      assertThat(store.health().isHealthy()).isTrue();
      assertThat(Reads.total(store, "live")).isEqualTo(300_000);
    }
  }

  @Test
  void theSecondsOfAnOutageStayInexactInEveryCopyOfTheStore() {
    List<SimulatedDisk> copies = new ArrayList<>();
    try (Store store = disk.builder(clock).bufferBytes(1).open()) {
      Counter events = store.counter("events");
      events.increment();
      store.counter("neighbour").increment();
      store.sync();
      disk.watch(
          step -> {
            if (step.changesDisk()) {
              throw new IOException("No space left on device");
            }
          });
      events.increment();
      store.maintain();
      clock.advance(Duration.ofHours(2));
      for (int second = 0; second < 50; second++) {
        events.increment();
        store.gauge("unborn").record(1);
        clock.tick();
        store.maintain();
      }
      assertThat(store.health().droppedEvents()).isEqualTo(100);
      assertThat(store.health().bufferedBytes()).isLessThan(2_000);
      assertLostOnlyAfterTwoHours(store, "events");
      assertThat(isComplete(store, "neighbour", START + 2 * HOUR)).isTrue();
      store.backup(directory);
      disk.watch(step -> {});
      store.sync();
      copies.add(disk.afterPowerCut(new Random(0)));
    }
    copies.add(disk);
    clock.advance(Duration.ofHours(2));
    for (SimulatedDisk copy : copies) {
      try (Store store = copy.builder(clock).open()) {
        store.gauge("unborn").record(1);
        store.maintain();
        assertLostOnlyAfterTwoHours(store, "events");
        assertLostOnlyAfterTwoHours(store, "unborn");
      }
    }
    try (Store backup = Store.openReadOnly(directory)) {
      assertLostOnlyAfterTwoHours(backup, "events");
    }
  }

  @Test
  void aSpanThatEndsWhileItsStoreClosesLeavesNoMark() {
    SimulatedDisk simulated = new SimulatedDisk();
    ManualClock time = new ManualClock();
    try (Store store = simulated.builder(time).flushInterval(Duration.ofMillis(1)).open()) {
      Spans.Span span = store.spans("open").open();
      time.tick();
      store.flush();
      simulated.watch(
          step -> {
            if (step.is(SimulatedDisk.Action.CREATE, ".segment")) {
              time.tick();
              span.close();
              // Long enough for the last seal to flush once more.
              for (long start = System.nanoTime(); System.nanoTime() - start < 2_000_000; ) {
                Thread.onSpinWait();
              }
            }
          });
    }
    try (Store reader = simulated.builder(time).openReadOnly();
        Snapshot snapshot = reader.snapshot()) {
      assertThat(Reads.total(snapshot, "open")).isEqualTo(1);
      assertThat(snapshot.resolutionAt(ManualClock.START_SECOND).complete()).isTrue();
    }
  }

  @Test
  void aSumThatWouldOverflowLeavesItsTimeInexact() {
    try (Store store = disk.builder(clock).open()) {
      store.counter("bytes").add(Long.MAX_VALUE);
      store.flush();
      clock.advance(Duration.ofHours(2));
      store.counter("bytes").add(1);
      store.spans("open").addAt(START * 1000, START * 1000 + 1_000);
      store.spans("open").addAt(clock.millis(), clock.millis() + 5_000, Long.MAX_VALUE);
    }
    try (Store reader = disk.builder(clock).openReadOnly()) {
      assertLostOnlyAfterTwoHours(reader, "bytes");
      assertLostOnlyAfterTwoHours(reader, "open");
    }
  }

  private static void assertLostOnlyAfterTwoHours(Store store, String metric) {
    long outage = START + 2 * HOUR;
    assertThat(
            LongStream.of(START, outage - 1, outage, outage + 50)
                .mapToObj(second -> isComplete(store, metric, second)))
        .containsExactly(true, true, false, true);
  }

  private static boolean isComplete(Store store, String metric, long second) {
    try (Snapshot snapshot = store.snapshot()) {
      return !snapshot.select(metric).orElseThrow().hasDropped(second, second + 1);
    }
  }
}
