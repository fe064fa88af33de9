package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tallyring.store.internal.StoreBuilder;
import dev.tallyring.store.internal.io.RetryingDisk;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Windows' refusals of files that another process has open, on the simulated disk. */
class SharingViolationTest {
  private final ManualClock clock = new ManualClock();
  private final SimulatedDisk disk = new SimulatedDisk();
  private final Store.Builder builder =
      new StoreBuilder(new RetryingDisk(disk)).clock(clock).withoutThread();

  @Test
  void aWriterAndAReaderOutlastARefusalOfEveryNamedStep() {
    List<IOException> refusals =
        List.of(
            new AccessDeniedException("file"),
            new FileSystemException("file", null, "Der Prozess kann nicht auf die Datei zugreifen"),
            new FileNotFoundException("file (in use)"));
    Set<SimulatedDisk.Action> named =
        Set.of(SimulatedDisk.Action.OPEN, SimulatedDisk.Action.CREATE, SimulatedDisk.Action.RENAME);
    AtomicInteger tries = new AtomicInteger();
    disk.watch(
        step -> {
          if (named.contains(step.action()) && tries.incrementAndGet() % 2 == 1) {
            throw refusals.get(tries.get() % refusals.size());
          }
        });
    try (Store store = builder.open();
        Store reader = builder.openReadOnly()) {
      for (int hour = 1; hour <= 3; hour++) {
        store.counter("events").increment();
        store.sync();
        clock.advance(Duration.ofHours(1));
        store.maintain();
        assertThat(store.health().isHealthy()).isTrue();
        assertThat(Reads.total(reader, "events")).isEqualTo(hour);
      }
    }
    assertThat(tries.get()).isGreaterThan(50);
  }

  @Test
  void aRefusalThatLastsIsReported() {
    try (Store store = builder.open()) {
      AtomicBoolean refusing = new AtomicBoolean(true);
      disk.watch(
          step -> {
            if (refusing.get() && step.action() == SimulatedDisk.Action.CREATE) {
              throw new AccessDeniedException(step.name());
            }
          });
      assertThatThrownBy(() -> store.keep(Workload.TIGHT))
          .hasMessageContaining("permission denied");
      refusing.set(false);
    }
  }
}
