package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tallyring.store.SimulatedDisk.Action;
import dev.tallyring.store.internal.StoreBuilder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One directory with a writer, readers, would-be writers, or somebody else's files. */
class SharingTest {
  /** Runs a command as a user who may read everything, the class path too, and write nothing. */
  private static final List<String> AS_READER =
      List.of(
          "setpriv",
          "--reuid=65534",
          "--regid=65534",
          "--clear-groups",
          "--inh-caps=+dac_read_search",
          "--ambient-caps=+dac_read_search");

  @TempDir Path directory;

  /** For each number that it is sent, checks snapshots until one has that many writes. */
  static final class Reader {
    public static void main(String[] args) {
      Path directory = Path.of(args[0]);
      System.out.println(Files.isWritable(directory) ? "may write" : "may not write");
      try (Store store = Store.openReadOnly(directory);
          Scanner input = new Scanner(System.in, StandardCharsets.UTF_8)) {
        for (long seen = 0; input.hasNextLong(); System.out.println(seen)) {
          for (long wanted = input.nextLong(); seen < wanted; ) {
            long now = SteadyWriter.check(store);
            assertThat(now).isGreaterThanOrEqualTo(seen);
            seen = now;
          }
        }
      }
    }
  }

  /** Holds the store until its input ends, or says why it cannot. */
  static final class Holder {
    public static void main(String[] args) throws IOException {
      try (Store store = Store.open(Path.of(args[0]))) {
        store.counter("events").increment();
        store.flush();
        System.out.println("open");
        System.in.readAllBytes();
      } catch (StoreException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  @Test
  void aReaderInAnotherProcessFollowsSealsExpiryAndLoads() throws IOException {
    follow(List.of(), "may write");
  }

  @Test
  void aReaderNeedsNoPermissionToWrite() throws Exception {
    String[] probe = Stream.concat(AS_READER.stream(), Stream.of("true")).toArray(String[]::new);
    assumeTrue(Child.succeeds(probe), "Changing the user takes root and setpriv.");
    follow(AS_READER, "may not write");
  }

  private void follow(List<String> launcher, String permission) throws IOException {
    try (SteadyWriter writer = new SteadyWriter(directory);
        Child reader = new Child(launcher, Reader.class, directory, "-XX:-UsePerfData")) {
      assertThat(reader.readLine()).isEqualTo(permission);
      for (long count = 70; count <= 420; count += 70) {
        reader.send(count);
        while (writer.count() < count) {
          writer.step();
        }
        // Nobody flushes but the store's own thread.
        assertThat(reader.readLine()).isEqualTo(String.valueOf(count));
      }
      assertThat(reader.finish()).isEmpty();
    }
  }

  @Test
  void aReaderStartsAgainWhenTheWriterHasJustRemovedASegment() {
    SimulatedDisk disk = SampleStore.write();
    ManualClock clock = SampleStore.clock();
    try (Store writer = disk.builder(clock).open()) {
      disk.watch(
          step -> {
            if (step.is(Action.OPEN, ".segment")) {
              disk.watch(next -> {});
              writer.keep(Workload.TIGHT);
              assertThat(disk.names()).doesNotContain(step.name());
            }
          });
      try (Store reader = disk.builder(clock).openReadOnly();
          Snapshot snapshot = reader.snapshot()) {
        assertThat(snapshot.retention()).isEqualTo(Workload.TIGHT);
        SampleStore.model().check(snapshot);
      }
    }
    assertThat(disk.openFiles()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {".journal", ".segment"})
  void aReaderStartsAgainWhenARealFileGoesJustBeforeItIsOpened(String suffix) {
    ManualClock clock = new ManualClock();
    try (Store writer = Store.builder(directory).clock(clock).withoutThread().open()) {
      writer.counter("gone").increment();
      writer.keep(Workload.TIGHT);
      writer.counter("events").increment();
      writer.flush();
      AtomicBoolean first = new AtomicBoolean(true);
      WatchedDisk.Watcher removing =
          (method, arguments) -> {
            if (method.matches("open|map")
                && arguments[0].toString().endsWith(suffix)
                && first.getAndSet(false)) {
              try (Snapshot snapshot = writer.snapshot()) {
                writer.delete(snapshot.select("gone").orElseThrow());
              }
              assertThat(directory.resolve(arguments[0].toString())).doesNotExist();
            }
          };
      try (Store reader = new StoreBuilder(WatchedDisk.at(directory, removing)).openReadOnly()) {
        assertThat(first).isFalse();
        assertThat(Reads.total(reader, "events")).isEqualTo(1);
        assertThat(Reads.total(reader, "gone")).isZero();
      }
    }
  }

  @Test
  void aSecondWriterIsToldWhoHoldsTheStoreUntilThatOneIsKilled() throws IOException {
    try (Child holder = new Child(Holder.class, directory)) {
      assertThat(holder.readLine()).isEqualTo("open");
      assertThatThrownBy(() -> Store.open(directory))
          .isInstanceOf(StoreException.class)
          .hasMessageContainingAll(
              directory.toString(), "process " + holder.pid(), System.getProperty("user.name"));
      holder.kill();
    }
    try (Store store = Store.open(directory)) {
      assertThat(Reads.total(store, "events")).isEqualTo(1);
    }
  }

  @Test
  void theLockOutlastsARefusedOpenAndAReaderInTheSameProcess() throws IOException {
    try (Store store = Store.open(directory)) {
      assertThatThrownBy(() -> Store.open(directory)).hasMessageContaining("this process");
      assertThatThrownBy(() -> Store.repair(directory.resolve(".")))
          .hasMessageContaining("this process");
      Store.openReadOnly(directory).close();
      assertThat(Store.verify(directory).damage()).isEmpty();
      assertLockedAgainstOthers();
      assertThat(store.health().isHealthy()).isTrue();
    }
  }

  @Test
  void anInterruptedCallerHarmsNothingAndKeepsItsFlag(@TempDir Path copy) throws IOException {
    Thread.currentThread().interrupt();
    try (Store store = Store.open(directory)) {
      List<Runnable> calls =
          List.of(
              () -> store.counter("events", "series", "new").increment(),
              store::sync,
              () -> assertThat(Reads.total(store, "events")).isEqualTo(1),
              () -> store.keep(Workload.TIGHT),
              () -> store.backup(copy),
              () -> assertThat(Store.verify(directory).damage()).isEmpty(),
              () -> store.counter("events").increment(),
              store::sync);
      for (Runnable call : calls) {
        call.run();
        assertThat(Thread.currentThread().isInterrupted()).isTrue();
      }
      assertThat(Thread.interrupted()).isTrue();
      assertLockedAgainstOthers();
      assertThat(store.health().isHealthy()).isTrue();
      Thread.currentThread().interrupt();
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    try (Store reader = Store.openReadOnly(directory)) {
      assertThat(Reads.total(reader, "events")).isEqualTo(2);
    }
  }

  private void assertLockedAgainstOthers() throws IOException {
    try (Child other = new Child(Holder.class, directory)) {
      assertThat(other.finish())
          .singleElement()
          .asString()
          .contains("open for writing in process " + ProcessHandle.current().pid());
    }
  }

  @Test
  void aDirectoryWithOtherThingsIsNotTakenOver() throws IOException {
    Files.writeString(directory.resolve("notes.txt"), "mine");
    Map<String, String> before = Reads.files(directory);
    for (Consumer<Path> use :
        List.<Consumer<Path>>of(Store::open, Store::openReadOnly, Store::verify, Store::repair)) {
      assertThatThrownBy(() -> use.accept(directory))
          .hasMessageContainingAll("not a Tallyring store", "notes.txt");
    }
    assertThatThrownBy(() -> Store.open(directory.resolve("notes.txt")))
        .hasMessageContaining("is not a directory");
    assertThat(Reads.files(directory)).isEqualTo(before);
  }

  @Test
  void onlyAWriterCreatesAStore() {
    Path absent = directory.resolve("absent");
    for (Consumer<Path> use :
        List.<Consumer<Path>>of(Store::openReadOnly, Store::verify, Store::repair)) {
      assertThatThrownBy(() -> use.accept(absent)).hasMessageContaining("There is no store");
    }
    assertThat(absent).doesNotExist();
  }
}
