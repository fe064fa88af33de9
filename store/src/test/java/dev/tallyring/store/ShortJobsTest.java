package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs that flush and end without closing the store. */
class ShortJobsTest {
  private final ManualClock clock = new ManualClock();

  /** Reads, repairs and opens a store, and prints its count each time. */
  static final class Opener {
    public static void main(String[] args) {
      Path directory = Path.of(args[0]);
      try (Store reader = Store.openReadOnly(directory)) {
        System.out.println(Reads.total(reader, "job"));
      }
      System.out.println(Store.repair(directory).damage().size());
      try (Store store = Store.open(directory)) {
        System.out.println(Reads.total(store, "job"));
      }
    }
  }

  private SimulatedDisk runJob(SimulatedDisk disk) {
    try (Store store = disk.builder(clock).open()) {
      store.counter("job").increment();
      store.flush();
      clock.advance(Duration.ofMinutes(5));
      return disk.afterKill();
    }
  }

  private static long journals(Collection<String> names) {
    return names.stream().filter(name -> name.endsWith(".journal")).count();
  }

  @Test
  void leaveAFewJournalsAtMost() {
    SimulatedDisk disk = new SimulatedDisk();
    for (int run = 0; run < 40; run++) {
      disk = runJob(disk);
      assertThat(journals(disk.names())).isBetween(1L, 4L);
    }
    try (Store reader = disk.builder(clock).openReadOnly()) {
      assertThat(Reads.total(reader, "job")).isEqualTo(40);
    }
  }

  @Test
  void changesThatKeepFailingLeaveAFewJournalsAtMost() {
    SimulatedDisk disk = new SimulatedDisk();
    try (Store store = disk.builder(clock).open()) {
      disk.watch(ShortJobsTest::failSegments);
      for (int run = 0; run < 30; run++) {
        store.counter("job").increment();
        store.sync();
        assertThatThrownBy(() -> store.keep(Workload.TIGHT)).hasMessageContaining("No seal works");
      }
      assertThat(journals(disk.names())).isLessThan(7);
      disk.watch(step -> {});
      store.keep(Workload.TIGHT);
      assertThat(Reads.total(store, "job")).isEqualTo(30);
    }
  }

  private static void failSegments(SimulatedDisk.Step step) throws IOException {
    if (step.is(SimulatedDisk.Action.CREATE, ".segment")) {
      throw new IOException("No seal works.");
    }
  }

  @Test
  void manyJournalsNeedFewDescriptors(@TempDir Path directory) throws Exception {
    assumeTrue(Child.succeeds("sh", "-c", "ulimit -n 100"));
    SimulatedDisk disk = new SimulatedDisk();
    for (int run = 0; run < 120; run++) {
      disk.watch(ShortJobsTest::failSegments);
      disk = runJob(disk);
    }
    assertThat(journals(disk.names())).isEqualTo(120);
    for (String name : disk.names()) {
      Files.write(directory.resolve(name), disk.content(name));
    }
    List<String> limited = List.of("sh", "-c", "ulimit -n 100 && exec \"$@\"", "sh");
    try (Child child = new Child(limited, Opener.class, directory)) {
      assertThat(child.finish()).containsExactly("120", "0", "120");
    }
    assertThat(journals(Reads.files(directory).keySet())).isZero();
  }
}
