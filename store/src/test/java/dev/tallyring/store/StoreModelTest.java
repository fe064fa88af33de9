package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Does everything that a store can do, in a seeded order, and compares it with the model. */
class StoreModelTest {
  private static final int STEPS = 40;

  @TempDir Path temporary;
  private final Model model = new Model();
  private Random random;
  private Workload workload;
  private Path directory;
  private Store store;
  private Store reader;
  private int copies;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("seeds", 10));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithTheModel(long seed) {
    random = new Random(seed);
    workload = new Workload(random);
    directory = temporary.resolve("store");
    open();
    try {
      store.keep(Workload.TIGHT);
      for (int step = 1; step <= STEPS; step++) {
        step();
        if (step % 5 == 0) {
          store.flush();
          try (Snapshot snapshot = (random.nextBoolean() ? store : reader).snapshot()) {
            model.check(snapshot);
          }
        }
      }
      assertThat(store.health().isHealthy()).isTrue();
      assertThat(Store.verify(directory).damage()).isEmpty();
    } finally {
      close();
    }
  }

  private void step() {
    switch (random.nextInt(21)) {
      case 0, 1, 2, 3 -> writes().forEach(write -> write.recordIn(store));
      case 4, 5 -> load();
      case 6, 7, 8, 9 -> {
        workload.leap();
        writes().forEach(write -> write.recordIn(store));
        store.maintain();
      }
      case 10 -> store.sync();
      case 11 -> restart();
      case 12 -> {
        Duration kept = Duration.ofHours(random.nextInt(1, 50));
        store.keep(Workload.TIGHT.with(Tier.values()[random.nextInt(3)], kept));
      }
      case 13 -> delete();
      case 14 -> moveByBackup();
      case 15 -> record(workload::ahead);
      case 16 -> record(workload::old);
      case 17 -> keepOneMetric();
      case 18 -> limitTheSize();
      case 19 -> {
        for (int minute = 0; minute < 10; minute++) {
          workload.advance(Duration.ofSeconds(40));
          record(workload::write);
          restart();
        }
      }
      default -> moveByDump();
    }
  }

  private void restart() {
    store.close();
    store = Store.builder(directory).clock(workload).withoutThread().open();
  }

  private void record(Supplier<Model.Write> writes) {
    for (int count = 0; count < 3; count++) {
      Model.Write write = writes.get();
      write.recordIn(store);
      model.add(write);
    }
  }

  private RetentionPolicy policy() {
    try (Snapshot snapshot = store.snapshot()) {
      return snapshot.retentionPolicy();
    }
  }

  private void keepOneMetric() {
    Retention kept =
        Workload.TIGHT.with(
            Tier.values()[random.nextInt(3)], Duration.ofHours(random.nextInt(1, 200)));
    store.keep(policy().with(workload.kind().toString().charAt(0) + "*", kept));
  }

  /** The model's metrics are small, so a neighbour takes the room that they have to give up. */
  private void limitTheSize() {
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Series bulk = load.newBatch().series("bulk", Kind.COUNTER, Map.of());
      for (int minute = 0; minute < 3_000; minute++) {
        bulk.add(workload.millis() - minute * 60_000L, random.nextLong(1L << 45));
      }
      load.commit();
    }
    store.keep(policy().withMaxBytes(RetentionPolicy.MIN_BYTES));
    assertThat(Arrays.stream(directory.toFile().listFiles()).mapToLong(file -> file.length()).sum())
        .isLessThanOrEqualTo(RetentionPolicy.MIN_BYTES);
    store.keep(policy().withMaxBytes(RetentionPolicy.UNLIMITED));
  }

  private List<Model.Write> writes() {
    List<Model.Write> writes = new ArrayList<>();
    for (int count = random.nextInt(25); count > 0; count--) {
      writes.add(workload.write());
    }
    writes.forEach(model::add);
    return writes;
  }

  private void load() {
    try (BulkLoad abandoned = store.bulkLoad()) {
      workload.write().addTo(abandoned.newBatch());
    }
    try (BulkLoad load = store.bulkLoad()) {
      List<BulkLoad.Batch> batches = List.of(load.newBatch(), load.newBatch());
      long position = 0;
      for (Model.Write write : writes()) {
        BulkLoad.Batch batch = batches.get(random.nextInt(2));
        batch.position(position++);
        write.addTo(batch);
      }
      load.commit(ForkJoinPool.commonPool());
    }
  }

  private void delete() {
    Kind kind = workload.kind();
    String series = workload.series();
    long from = workload.edge(workload.time() / 1000);
    long to = Math.max(from, workload.edge(workload.time() / 1000));
    try (Snapshot snapshot = store.snapshot()) {
      Selection all = snapshot.select(kind.toString()).orElse(null);
      if (all != null) {
        store.delete(
            all.where("s", series), Instant.ofEpochSecond(from), Instant.ofEpochSecond(to));
        model.delete(kind, series, from, to);
      }
    } catch (IllegalArgumentException e) {
      assertThat(e).hasMessageStartingWith("Nothing was deleted");
    }
  }

  private void moveByBackup() {
    store.flush();
    directory = temporary.resolve("copy" + copies++);
    (random.nextBoolean() ? store : reader).backup(directory);
    close();
    open();
  }

  private void moveByDump() {
    List<Entry> entries = new ArrayList<>();
    try (Snapshot snapshot = store.snapshot()) {
      for (Metric metric : snapshot.metrics()) {
        snapshot.select(metric.name()).orElseThrow().dump(entries::add);
      }
    }
    close();
    directory = temporary.resolve("copy" + copies++);
    open();
    try (BulkLoad load = store.bulkLoad()) {
      entries.forEach(load.newBatch()::restore);
      load.keep(Workload.TIGHT);
      load.commit();
    }
  }

  private void open() {
    store = Store.builder(directory).clock(workload).withoutThread().open();
    reader = Store.openReadOnly(directory);
  }

  private void close() {
    reader.close();
    store.close();
  }
}
