package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tallyring.store.Promises.Fate;
import dev.tallyring.store.SimulatedDisk.Action;
import dev.tallyring.store.SimulatedDisk.Step;
import dev.tallyring.store.internal.state.Verifier;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stops a {@link Host} before every step that changes the disk, and opens what is left. */
class PowerCutTest {
  private static final int IMAGES = Integer.getInteger("images", 1_000);
  private static final long FIRST_SEED = Long.getLong("seed", 0);

  /** Every stop is cut and checked. One in so many is also written to again, and killed. */
  private static final int THOROUGH_EVERY = Integer.getInteger("thoroughEvery", 1);

  /** A moment of a run: the disk with its page cache, and what had been promised by then. */
  private record Stop(String where, SimulatedDisk disk, Promises promises, Instant time) {}

  @Test
  void keepsWhatWasPromised() {
    long startNanos = System.nanoTime();
    int images = 0;
    for (long seed = FIRST_SEED; images < IMAGES; seed++) {
      images += cutEverywhere(new SimulatedDisk(), seed, Host::longLife);
      long seconds = (System.nanoTime() - startNanos) / 1_000_000_000;
      System.out.println(images + " power cuts in " + seconds + " s, up to seed " + seed);
    }
  }

  /** Two journals differ in one block, and the power cut shows the older one's in the newer. */
  @Test
  void aStaleBlockDoesNotPassForPartOfAFrame() {
    SimulatedDisk stale = flushed(5);
    SimulatedDisk disk = flushed(6);
    String name = disk.names().stream().filter(n -> n.endsWith(".journal")).findAny().orElseThrow();
    byte[] torn = stale.content(name);
    byte[] written = disk.content(name);
    assertThat(torn).hasSameSizeAs(written).isNotEqualTo(written);
    int checksumAt = torn.length - Integer.BYTES;
    System.arraycopy(written, checksumAt, torn, checksumAt, Integer.BYTES);
    disk.plant(name, torn);
    try (Store store = disk.builder(InstantSource.system()).openReadOnly();
        Snapshot snapshot = store.snapshot()) {
      assertThat(snapshot.select("counter")).isEmpty();
    }
  }

  private static SimulatedDisk flushed(long amount) {
    SimulatedDisk disk = new SimulatedDisk();
    try (Store store = disk.builder(new ManualClock()).syncInterval(Duration.ofDays(1)).open()) {
      store.counter("counter").add(amount);
      store.flush();
      return disk.afterKill();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "SYNC, .journal",
    "SYNC, .segment",
    "SYNC, .catalog",
    "SYNC, .notes",
    "SYNC, .manifest.new",
    "SYNC_DIRECTORY, ''"
  })
  void noticesAMissingSync(Action action, String suffix) {
    SimulatedDisk disk = new SimulatedDisk();
    disk.skipSyncs(step -> step.is(action, suffix));
    assertThatThrownBy(() -> cutEverywhere(disk, 0, Host::life))
        .hasMessageStartingWith("Seed 0, step");
  }

  /** Returns how many images of a power cut it checked. */
  private static int cutEverywhere(
      SimulatedDisk disk, long seed, Function<Host, List<Runnable>> life) {
    List<Stop> stops = run(disk, seed, life);
    IntPredicate thorough = index -> (seed + index) % THOROUGH_EVERY == 0;
    IntStream.range(0, stops.size())
        .parallel()
        .mapToObj(i -> faultAt(stops.get(i), new Random(seed << 20 | i), thorough.test(i)))
        .flatMap(Optional::stream)
        .findFirst()
        .ifPresent(
            fault -> {
              throw fault;
            });
    return stops.size() + (int) IntStream.range(0, stops.size()).filter(thorough).count();
  }

  private static Optional<AssertionError> faultAt(Stop stop, Random random, boolean thorough) {
    try {
      SimulatedDisk disk = stop.disk().afterPowerCut(random);
      Promises found = reopen(disk, stop.promises(), Fate.POWER_CUT);
      if (thorough) {
        checkWritingGoesOn(disk, found, stop.time(), random);
        checkKillAndThenPowerCut(stop, random);
      }
      return Optional.empty();
    } catch (AssertionError | StoreException e) {
      return Optional.of(new AssertionError(stop.where() + ": " + e.getMessage(), e));
    }
  }

  private static List<Stop> run(
      SimulatedDisk disk, long seed, Function<Host, List<Runnable>> life) {
    Promises promises = new Promises();
    Host host = new Host(disk, promises, seed);
    List<Stop> stops = new ArrayList<>();
    disk.watch(
        step -> {
          host.meddle(step);
          if (step.changesDisk()) {
            stops.add(
                new Stop(
                    describe(seed, stops.size(), step),
                    disk.afterKill(),
                    promises.copy(),
                    host.now()));
          }
        });
    life.apply(host).forEach(Runnable::run);
    stops.add(new Stop("Seed " + seed + ", step last", disk.afterKill(), promises, host.now()));
    assertThat(host.reported()).isEmpty();
    assertThat(disk.openFiles()).isEmpty();
    try (Store reader = disk.builder(InstantSource.system()).openReadOnly();
        Snapshot snapshot = reader.snapshot()) {
      long first = snapshot.select("signs").orElseThrow().metric().firstSecond();
      assertThat(snapshot.resolutionAt(first).finest()).as("expiry").isGreaterThan(Tier.SECOND);
    }
    return stops;
  }

  private static String describe(long seed, int index, Step step) {
    return "Seed " + seed + ", step " + index + ", before " + step;
  }

  private static void checkWritingGoesOn(
      SimulatedDisk disk, Promises found, Instant time, Random random) {
    assertThat(Verifier.run(disk).damage()).isEmpty();
    Host next = new Host(disk, found, random.nextLong());
    next.resumeAt(time);
    next.open();
    next.record();
    next.close();
    reopen(disk, found, Fate.ALIVE);
  }

  /** A killed writer leaves unsynced files, and the next one must not build on them as they are. */
  private static void checkKillAndThenPowerCut(Stop stop, Random random) {
    SimulatedDisk disk = stop.disk().afterKill();
    try (Store store = disk.builder(InstantSource.system()).open();
        Snapshot snapshot = store.snapshot()) {
      stop.promises().check(snapshot, Fate.KILLED);
      store.sync();
      reopen(disk.afterPowerCut(random), stop.promises().settledAs(snapshot), Fate.POWER_CUT);
    }
  }

  private static Promises reopen(SimulatedDisk disk, Promises promises, Fate fate) {
    try (Store store = disk.builder(InstantSource.system()).open();
        Snapshot snapshot = store.snapshot()) {
      promises.check(snapshot, fate);
      return promises.settledAs(snapshot);
    }
  }
}
