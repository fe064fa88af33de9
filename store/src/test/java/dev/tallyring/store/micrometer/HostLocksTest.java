package dev.tallyring.store.micrometer;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Measurement;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Statistic;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A host whose getters are synchronized, and which registers meters while it holds that lock. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HostLocksTest extends RegistryFixture {
  private final Object hostLock = new Object();
  private volatile CompletableFuture<Void> asked = new CompletableFuture<>();
  private long served = 1_000;

  private long served() {
    asked.complete(null);
    synchronized (hostLock) {
      return served;
    }
  }

  @ParameterizedTest
  @CsvSource({"counter,false", "counter,true", "timer,false", "custom,false", "custom,true"})
  void registeringAndRemovingNeitherDeadlockNorLoseCounts(String type, boolean composite)
      throws InterruptedException {
    MeterRegistry meters =
        composite ? new CompositeMeterRegistry(clock, List.of(registry)) : registry;
    CompletableFuture<Meter> meter = new CompletableFuture<>();
    race(meters, "first", () -> meter.complete(register(type, meters)));
    while (Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().equals("tallyring-meter-call"))) {
      Thread.sleep(1);
    }
    served += 7;
    race(meters, "second", () -> meters.remove(meter.join()));
    registry.close();

    assertThat(seconds(1, "served.count")).containsExactly(7);
  }

  @Test
  void moreBlockedFunctionsThanThreadsStillGetTheirLastReading() {
    for (int i = 0; i < 70; i++) {
      FunctionCounter.builder("served", this, HostLocksTest::served)
          .tag("n", "" + i)
          .register(registry);
    }
    synchronized (hostLock) {
      served += 2;
      registry.clear();
    }
    registry.close();

    assertThat(seconds(1, "served")).containsExactly(140);
  }

  @Test
  void aListenerThatTakesTheHostsLockDoesNotDeadlock() throws InterruptedException {
    store.gauge("orders").record(1);
    registry.config().onMeterRegistrationFailed((id, reason) -> served());
    race(registry, "other", () -> registry.counter("orders").increment());

    assertThat(seconds(1, "orders.counter")).containsExactly(1);
  }

  /** Holds the host's lock until {@code action} has asked for it, and then needs Micrometer's. */
  private void race(MeterRegistry meters, String newMeter, Runnable action)
      throws InterruptedException {
    Thread other = new Thread(action);
    other.setDaemon(true);
    synchronized (hostLock) {
      asked = new CompletableFuture<>();
      other.start();
      asked.join();
      meters.counter(newMeter).increment();
    }
    other.join();
  }

  private Meter register(String type, MeterRegistry meters) {
    DoubleSupplier reading = this::served;
    return switch (type) {
      case "counter" ->
          FunctionCounter.builder("served.count", this, HostLocksTest::served).register(meters);
      case "timer" ->
          FunctionTimer.builder(
                  "served.count", this, HostLocksTest::served, it -> 0, TimeUnit.SECONDS)
              .register(meters);
      default ->
          Meter.builder(
                  "served", Meter.Type.OTHER, List.of(new Measurement(reading, Statistic.COUNT)))
              .register(meters);
    };
  }
}
