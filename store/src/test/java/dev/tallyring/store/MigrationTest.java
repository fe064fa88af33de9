package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Model.Write;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.state.Verifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A store of format 1 moves on at its first write, and is whole wherever the power fails. */
class MigrationTest {
  private static final int CUTS_PER_STEP = 3;
  private static final long NOW_MILLIS = SampleStore.NOW_SECOND * 1_000;
  private static final InstantSource CLOCK = InstantSource.fixed(Instant.ofEpochMilli(NOW_MILLIS));

  /** Each leaves the sample's metrics as they were, so that one model fits every step. */
  @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture nothing.
  enum FirstWrite {
    CLOSE(store -> {}),
    SYNC(
        store -> {
          store.counter("new").increment();
          store.sync();
        }),
    LOAD(
        store -> {
          try (BulkLoad load = store.bulkLoad()) {
            load.newBatch().series("new", Kind.GAUGE, Map.of()).record(NOW_MILLIS, 1);
            load.commit();
          }
        }),
    KEEP(store -> store.keep(SampleStore.RETENTION.with(Tier.DAY, Duration.ofDays(10_000))));

    final Consumer<Store> action;

    FirstWrite(Consumer<Store> action) {
      this.action = action;
    }
  }

  @ParameterizedTest
  @EnumSource
  void losesNothingToAPowerCutAtAnyStep(FirstWrite write) throws IOException {
    SimulatedDisk disk = formatOne();
    List<SimulatedDisk> stops = new ArrayList<>();
    disk.watch(
        step -> {
          if (step.changesDisk()) {
            stops.add(disk.afterKill());
          }
        });
    try (Store store = disk.builder(CLOCK).open()) {
      write.action.accept(store);
    }
    stops.add(disk.afterKill());
    assertThat(stops.stream().map(MigrationTest::version).distinct())
        .containsExactly(1, FileType.FORMAT_VERSION);

    Random random = new Random(write.ordinal());
    for (SimulatedDisk stop : stops) {
      for (int cut = 0; cut < CUTS_PER_STEP; cut++) {
        checkWholeAndWritable(stop.afterPowerCut(random));
      }
    }
  }

  private static void checkWholeAndWritable(SimulatedDisk disk) {
    Model model = SampleStore.model().storedInFormat1();
    check(disk, model);
    try (Store store = disk.builder(CLOCK).open()) {
      for (Kind kind : Kind.values()) {
        Write write = new Write(kind, "b", NOW_MILLIS, NOW_MILLIS + 5_000, 7, 2.5);
        write.recordIn(store);
        model.add(write);
      }
    }
    assertThat(version(disk)).isEqualTo(FileType.FORMAT_VERSION);
    check(disk, model);
  }

  private static void check(SimulatedDisk disk, Model model) {
    assertThat(Verifier.run(disk).damage()).isEmpty();
    try (Store store = disk.builder(CLOCK).openReadOnly();
        Snapshot snapshot = store.snapshot()) {
      model.check(snapshot);
      assertThat(snapshot.note("counter", "file").orElseThrow()).containsExactly(1, 2, 3);
    }
  }

  private static int version(SimulatedDisk disk) {
    return disk.content("tallyring.manifest")[4];
  }

  private static SimulatedDisk formatOne() throws IOException {
    SimulatedDisk disk = new SimulatedDisk();
    try (Stream<Path> files = Files.list(FormatTest.FORMAT_1)) {
      for (Path file : files.toList()) {
        disk.plant(file.getFileName().toString(), Files.readAllBytes(file));
      }
    }
    return disk;
  }
}
