package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tallyring.store.internal.state.Verifier;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RepairTest {
  private final ManualClock clock = new ManualClock();
  private final SimulatedDisk disk = SampleStore.write();
  private final Model model = SampleStore.model();

  @ParameterizedTest
  @CsvSource({
    "SECOND, 2, 'the seconds from 2024-03-01T10:00:00Z to 2024-03-01T11:00:00Z are lost', true",
    "MINUTE, 24, 'the minutes from 2024-02-29T12:00:00Z to 2024-02-29T13:00:00Z are lost', true",
    "HOUR, 240, 'Coarser tiers still have their sums and peaks', true",
    "DAY, 16000, 'is lost, and answers about that time are no longer exact', false"
  })
  void saysWhatASegmentCostAndKeepsTheRest(Tier tier, int hoursAgo, String loss, boolean complete) {
    long second = SampleStore.NOW_SECOND - hoursAgo * 3_600L;
    String name = damage(disk, named("-" + tier + "-" + second / tier.segmentSeconds() + "."));
    byte[] damaged = disk.content(name);
    assertThat(repair(disk).losses()).singleElement().asString().startsWith(name).contains(loss);
    assertThat(disk.content(name + ".damaged")).isEqualTo(damaged);
    try (Store store = disk.builder(clock).openReadOnly();
        Snapshot snapshot = store.snapshot()) {
      assertThat(snapshot.resolutionAt(second).complete()).isEqualTo(complete);
      forgetWhatIsMarkedLost(model, snapshot);
      model.check(snapshot);
    }
  }

  @Test
  void rebuildsCoarseSegmentsFromFinerOnes() {
    SimulatedDisk young = new SimulatedDisk();
    try (Store store = young.builder(clock).open()) {
      store.counter("events").add(5);
      store.keep(Retention.DEFAULT);
    }
    young.names().stream()
        .filter(name -> name.matches(".*-(minute|hour|day)-.*"))
        .forEach(name -> young.plant(name, null));
    assertThat(repair(young).losses())
        .hasSize(3)
        .allMatch(loss -> loss.contains("nothing is lost"));
    try (Store store = young.builder(clock).openReadOnly()) {
      assertThat(Reads.total(store, "events")).isEqualTo(5);
    }
  }

  @Test
  void keepsAJournalUpToItsDamage() {
    String name = damage(disk, named(".journal"));
    assertThatThrownBy(disk.builder(clock)::open).isInstanceOf(DamageException.class);
    assertThat(repair(disk).losses()).singleElement().asString().startsWith(name);
    // Of three frames, the first is before the damage.
    for (Kind kind : Kind.values()) {
      model.delete(kind, "b", SampleStore.NOW_SECOND, Snapshot.END_OF_TIME_SECOND);
      model.delete(kind, "\u00fc", SampleStore.NOW_SECOND, Snapshot.END_OF_TIME_SECOND);
    }
    try (Store store = disk.builder(clock).open();
        Snapshot snapshot = store.snapshot()) {
      model.check(snapshot);
      assertThat(snapshot.resolutionAt(SampleStore.NOW_SECOND).complete()).isFalse();
    }
  }

  @Test
  void dropsDamagedNotesAndNoData() {
    damage(disk, named(".notes"));
    assertThat(repair(disk).losses()).singleElement().asString().contains("no data is lost");
    try (Store store = disk.builder(clock).open();
        Snapshot snapshot = store.snapshot()) {
      model.check(snapshot);
      assertThat(snapshot.note("counter", "file")).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {".manifest", ".catalog"})
  void changesNothingWithoutTheManifestOrTheCatalog(String suffix) {
    String name = damage(disk, named(suffix));
    disk.watch(step -> assertThat(step.changesDisk()).as(step.toString()).isFalse());
    assertThatThrownBy(disk.builder(clock)::repair)
        .isInstanceOf(DamageException.class)
        .hasMessageContaining(name);
  }

  @Test
  void canBeRepeatedAfterAPowerCutAtAnyStep() {
    damage(disk, named("-minute-"));
    Random random = new Random(0);
    List<SimulatedDisk> images = new ArrayList<>();
    disk.watch(
        step -> {
          if (step.changesDisk()) {
            images.add(disk.afterPowerCut(random));
          }
        });
    repair(disk);
    assertThat(images).hasSizeGreaterThan(10);
    for (SimulatedDisk image : images) {
      repair(image);
      try (Store store = image.builder(clock).openReadOnly();
          Snapshot snapshot = store.snapshot()) {
        model.check(snapshot);
      }
    }
  }

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void losesOnlyWhatItMarksAndWritesOn(long seed) {
    Random random = new Random(seed);
    Workload workload = new Workload(random);
    SimulatedDisk aged = new SimulatedDisk();
    Model truth = new Model();
    Retention retention = Workload.TIGHT.with(Tier.SECOND, Duration.ofHours(random.nextInt(1, 6)));
    try (Store store = aged.builder(workload).retention(retention).open()) {
      live(store, workload, truth, 12);
    }
    List<String> segments = new ArrayList<>(aged.names());
    segments.removeIf(name -> !name.endsWith(".segment"));
    Collections.shuffle(segments, random);
    List<String> damaged = segments.subList(0, random.nextInt(1, 4));
    damaged.forEach(name -> damage(aged, name));

    assertThat(repair(aged).losses()).hasSameSizeAs(damaged);
    try (Store store = aged.builder(workload).open()) {
      try (Snapshot snapshot = store.snapshot()) {
        forgetWhatIsMarkedLost(truth, snapshot);
        for (Metric metric : snapshot.metrics()) {
          deleteRemains(store, snapshot, snapshot.select(metric.name()).orElseThrow());
        }
      }
      check(truth, store);
      live(store, workload, truth, 4);
      check(truth, store);
    }
  }

  /**
   * A coarser tier may still have a part of a lost hour. No model can say which, so this checks
   * that the tiers agree on it, and deletes it.
   */
  private static void deleteRemains(Store store, Snapshot snapshot, Selection all) {
    long total = 0;
    for (Resolution stretch : stretches(snapshot)) {
      long amount = Reads.total(all, stretch.finest(), stretch.startSecond(), stretch.endSecond());
      total += amount;
      if (amount > 0 && !stretch.complete()) {
        store.delete(
            all,
            Instant.ofEpochSecond(stretch.startSecond()),
            Instant.ofEpochSecond(stretch.endSecond()));
      }
    }
    assertThat(Reads.total(all, Tier.DAY)).isEqualTo(total);
  }

  private static List<Resolution> stretches(Snapshot snapshot) {
    List<Resolution> stretches = new ArrayList<>();
    for (long second = 0; second < Snapshot.END_OF_TIME_SECOND; ) {
      Resolution stretch = snapshot.resolutionAt(second);
      stretches.add(stretch);
      second = stretch.endSecond();
    }
    return stretches;
  }

  private static void check(Model model, Store store) {
    try (Snapshot snapshot = store.snapshot()) {
      model.check(snapshot);
    }
  }

  private static void live(Store store, Workload workload, Model truth, int leaps) {
    for (int leap = 0; leap < leaps; leap++) {
      workload.leap();
      for (int count = 0; count < 5; count++) {
        Model.Write write = workload.write();
        write.recordIn(store);
        truth.add(write);
      }
      store.maintain();
    }
  }

  private static void forgetWhatIsMarkedLost(Model model, Snapshot snapshot) {
    for (Resolution stretch : stretches(snapshot)) {
      if (!stretch.complete()) {
        for (Kind kind : Kind.values()) {
          for (String series : List.of("a", "b", "c")) {
            model.delete(kind, series, stretch.startSecond(), stretch.endSecond());
          }
        }
      }
    }
  }

  private Findings repair(SimulatedDisk damaged) {
    Findings findings = damaged.builder(clock).repair();
    assertThat(Verifier.run(damaged).damage()).isEmpty();
    assertThat(damaged.openFiles()).isEmpty();
    return findings;
  }

  private String named(String part) {
    return disk.names().stream().filter(name -> name.contains(part)).findFirst().orElseThrow();
  }

  private static String damage(SimulatedDisk disk, String name) {
    byte[] content = disk.content(name);
    content[content.length / 2] ^= 1;
    disk.plant(name, content);
    return name;
  }
}
