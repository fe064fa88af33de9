package dev.tallyring.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.query.model.Examiner;
import dev.tallyring.query.model.Model;
import dev.tallyring.query.model.Write;
import dev.tallyring.query.model.Writes;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Retention;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterProperty;

/**
 * Random histories and random questions, against a model that forgets nothing. For a longer run, or
 * to repeat one seed, pass {@code -Dmodel.seeds=2000} or {@code -Dmodel.firstSeed=17}.
 */
class ModelTest {
  private static final int USUAL_SEEDS = 25;
  private static final int SEEDS = Integer.getInteger("model.seeds", USUAL_SEEDS);
  private static final long FIRST_SEED = Long.getLong("model.firstSeed", 1);

  private final Set<String> seen = new TreeSet<>();
  private int passedSeeds;

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.longs().between(FIRST_SEED, FIRST_SEED + SEEDS - 1);
  }

  @Property(generation = GenerationMode.EXHAUSTIVE, shrinking = ShrinkingMode.OFF)
  void answersAreExactOrSaySo(@ForAll("seeds") long seed) throws IOException {
    Path directory = Files.createTempDirectory("tallyring-model");
    try {
      live(new Random(new SplittableRandom(seed).nextLong()), directory, seed % 8 == 1);
      passedSeeds++;
    } finally {
      try (Stream<Path> files = Files.walk(directory)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  /** The property would hold of a library that called nothing exact, or a store that kept all. */
  @AfterProperty
  void everyOutcomeWasMet() {
    if (passedSeeds < USUAL_SEEDS) {
      return; // A failure here would hide that of the property.
    }
    for (String type : List.of("row", "sliding", "aligned", "plateau", "run")) {
      assertThat(seen).contains(type + " EXACT", type + " SECONDS_EXPIRED");
    }
    assertThat(seen)
        .contains(
            "row EDGE_CUTS_BUCKET",
            "sliding RANK_UNCERTAIN",
            "run RUN_POSSIBLE",
            "row DATA_MISSING",
            "percentile EXACT",
            "percentile ROUNDED",
            "ranked EXACT",
            "judged EXACT",
            "summed EXACT",
            "summed SECONDS_EXPIRED");
  }

  private void live(Random random, Path home, boolean outlastsDays) throws IOException {
    Writes writes = outlastsDays ? Writes.overDecades(random) : new Writes(random);
    Supplier<List<Write>> batches =
        outlastsDays || random.nextBoolean() ? writes::next : Writes.ofDifferentAges(random);
    InstantSource clock = InstantSource.fixed(outlastsDays ? Writes.NOW : writes.clock());
    Duration day = Duration.ofDays(1);
    Retention retention = outlastsDays ? new Retention(day, day, day, day) : writes.retention();
    Model model = new Model();
    Path directory = home.resolve("store");
    for (int openings = 1 + random.nextInt(3); openings > 0; openings--) {
      try (Store store =
          Store.builder(directory).clock(clock).retention(retention).withoutThread().open()) {
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
          List<Write> batch = batches.get();
          write(batch, store, random);
          model.add(batch);
          if (random.nextInt(10) == 0) {
            store.keep(writes.retention());
          }
        }
        examine(store, model, random);
        if (random.nextInt(3) == 0) {
          store.flush();
          directory = asIfKilled(directory, home.resolve("killed-" + openings));
        }
      }
    }
    try (Store reader = Store.builder(directory).clock(clock).openReadOnly()) {
      examine(reader, model, random);
    }
  }

  /** Copies the files of an open store, which is what a killed writer leaves. */
  private static Path asIfKilled(Path directory, Path copy) throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file :
          files.filter(file -> !file.getFileName().toString().contains("lock")).toList()) {
        Files.copy(file, copy.resolve(directory.relativize(file)));
      }
    }
    return copy;
  }

  private static void write(
      List<Write> writes, Store store, Random random) { // A load refuses the future.
    if (random.nextBoolean() && store.clock().instant().equals(Writes.NOW)) {
      try (BulkLoad load = store.bulkLoad()) {
        BulkLoad.Batch batch = load.newBatch();
        writes.forEach(write -> write.loadIn(batch));
        load.commit();
      }
      return;
    }
    for (Write write : writes) {
      write.recordIn(store);
      if (random.nextInt(200) == 0) {
        store.maintain();
      }
    }
  }

  private void examine(Store store, Model model, Random random) {
    try (Snapshot snapshot = store.snapshot()) {
      new Examiner(snapshot, model, random, (type, how) -> seen.add(type + " " + how)).examine(4);
    }
  }
}
