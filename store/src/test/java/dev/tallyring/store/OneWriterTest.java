package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tallyring.store.SharingTest.Holder;
import dev.tallyring.store.internal.StoreBuilder;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.state.Verifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hosts that harm their own lock, and writers that wait for it. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OneWriterTest {
  private static final String LOCK = "tallyring.lock";
  private static final String OWNER = "tallyring.owner";

  @TempDir Path directory;

  private Store open() {
    return Store.builder(directory).withoutThread().open();
  }

  private String otherProcess(Path at) throws IOException {
    try (Child other = new Child(Holder.class, at)) {
      return String.join("\n", other.finish());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", LOCK, OWNER, LOCK + " " + OWNER})
  void refusesOthersAfterTheHostHasReadItsFilesAndDeleted(String deleted) throws IOException {
    assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")));
    try (Store store = open()) {
      store.counter("events").increment();
      store.sync();
      for (String name : Reads.files(directory).keySet()) {
        if (deleted.contains(name)) {
          Files.delete(directory.resolve(name));
        }
      }
      assertThat(otherProcess(directory))
          .contains("open for writing in process " + ProcessHandle.current().pid());
      assertThatThrownBy(this::open).isInstanceOf(StoreLockedException.class);
      store.counter("events").increment();
      store.keep(Workload.TIGHT);
      assertThat(store.health().isHealthy()).isTrue();
      assertThat(Reads.files(directory)).containsKeys(LOCK, OWNER);
    }
    assertThat(otherProcess(directory)).isEqualTo("open");
    try (Store store = open()) {
      assertThat(Reads.total(store, "events")).isEqualTo(3);
    }
  }

  @Test
  void refusesOthersAfterCopiesHaveReplacedItsFiles(@TempDir Path aside) throws IOException {
    assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")));
    try (Store store = open()) {
      for (String name : List.of(LOCK, OWNER)) {
        Path copy = Files.copy(directory.resolve(name), aside.resolve(name));
        Files.move(copy, directory.resolve(name), StandardCopyOption.REPLACE_EXISTING);
      }
      assertThat(otherProcess(directory)).contains("open for writing");
      assertThatThrownBy(this::open).isInstanceOf(StoreLockedException.class);
      store.counter("events").increment();
      store.sync();
    }
    assertThat(otherProcess(directory)).isEqualTo("open");
  }

  /** A first import that fails removes the store that it made. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneWhoWaitedForAStoreThatIsGoneMakesItAnewIfItMay(boolean mustExist) throws IOException {
    Path store = directory.resolve("store");
    Store.open(store).close();
    AtomicBoolean first = new AtomicBoolean(true);
    Disk disk =
        WatchedDisk.at(
            store,
            (method, arguments) -> {
              if (method.equals("lock") && first.getAndSet(false)) {
                Files.move(store, directory.resolve("removed"));
                throw new StoreLockedException("Not yet.");
              }
            });
    StoreBuilder patient = new StoreBuilder(disk).waitForLock(Duration.ofDays(1));
    if (mustExist) {
      assertThatThrownBy(patient.mustExist()::open).hasMessageContaining("no store");
    } else {
      patient.open().close();
      assertThat(Store.verify(store).damage()).isEmpty();
    }
  }

  @Test
  void takesTheKernelsLockAgainForThoseWhoCannotSeeItsProcess() throws IOException {
    try (Store store = open()) {
      Reads.files(directory);
      store.maintain();
      Files.writeString(directory.resolve(OWNER), "");
      assertThat(otherProcess(directory)).contains("open for writing");
    }
  }

  @Test
  void doesNotLockACopyOfItsDirectory(@TempDir Path copy) throws IOException {
    try (Store store = open()) {
      store.sync();
      for (String name : Reads.files(directory).keySet()) {
        Files.copy(directory.resolve(name), copy.resolve(name));
      }
      assertThat(otherProcess(copy)).isEqualTo("open");
    }
  }

  /** Emptying the owner file makes the writer as invisible as one in another container. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void stopsLoudlyOnceReplacedAndLeavesItsSuccessorsData(boolean noTrace) throws IOException {
    List<StoreException> reported = new ArrayList<>();
    Store store = Store.builder(directory).withoutThread().onError(reported::add).open();
    store.counter("events").add(10);
    store.sync();
    Reads.files(directory);
    Files.writeString(directory.resolve(OWNER), "");
    assertThat(otherProcess(directory)).isEqualTo("open");
    if (noTrace) {
      Files.delete(directory.resolve(OWNER));
    }

    store.counter("events").add(100);
    store.maintain();
    assertThat(reported).singleElement().asString().contains("stores nothing more");
    assertThat(store.health().isHealthy()).isFalse();
    for (Runnable write :
        List.<Runnable>of(store::flush, () -> store.keep(Workload.TIGHT), store::close)) {
      assertThatThrownBy(write::run).hasMessageContaining("stores nothing more");
    }
    assertThat(Store.verify(directory).damage()).isEmpty();
    try (Store next = open()) {
      assertThat(Reads.total(next, "events")).isEqualTo(11);
    }
  }

  @Test
  void changesNothingFromTheStepAtWhichItIsReplaced() {
    ManualClock clock = new ManualClock();
    for (int step = 0; ; step++) {
      SimulatedDisk disk = new SimulatedDisk();
      Store first = disk.builder(clock).open();
      first.counter("first").increment();
      first.sync();
      AtomicInteger left = new AtomicInteger(step);
      disk.watch(
          next -> {
            // A step that has passed its check is past stopping, so the successor comes between.
            boolean checked = next.changesDisk() && next.action() != SimulatedDisk.Action.SYNC;
            if (!checked && left.getAndDecrement() == 0) {
              disk.watch(later -> {});
              disk.breakLock();
              try (Store second = disk.builder(clock).open()) {
                second.counter("second").increment();
              }
            }
          });
      try (first) {
        first.keep(Workload.TIGHT);
      } catch (StoreException e) {
        assertThat(left.get()).isNegative();
      }
      disk.watch(later -> {});
      if (left.get() >= 0) {
        assertThat(step).isGreaterThan(10);
        return;
      }
      assertThat(Verifier.run(disk).damage()).as("step %d", step).isEmpty();
      try (Store reader = disk.builder(clock).openReadOnly()) {
        assertThat(Reads.total(reader, "first")).isEqualTo(1);
        assertThat(Reads.total(reader, "second")).isEqualTo(1);
      }
    }
  }

  @Test
  void waitsForTheLockUntilItIsFreeOrTheTimeIsUpOrItIsInterrupted() throws Exception {
    Store.Builder patient = Store.builder(directory).waitForLock(Duration.ofDays(1));
    try (Child holder = new Child(Holder.class, directory)) {
      assertThat(holder.readLine()).isEqualTo("open");
      assertThatThrownBy(Store.builder(directory).waitForLock(Duration.ofMillis(60))::open)
          .isInstanceOf(StoreLockedException.class);
      Thread.currentThread().interrupt();
      assertThatThrownBy(patient::open).isInstanceOf(StoreLockedException.class);
      assertThat(Thread.interrupted()).isTrue();

      CompletableFuture<Store> next = new CompletableFuture<>();
      Thread waiter = new Thread(() -> next.completeAsync(patient::open, Runnable::run));
      waiter.start();
      while (waiter.getState() != Thread.State.TIMED_WAITING) {
        assertThat(next).isNotDone();
        Thread.sleep(1);
      }
      holder.finish();
      try (Store store = next.get()) {
        assertThat(Reads.total(store, "events")).isEqualTo(1);
      }
    }
  }
}
