package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Model.Write;
import dev.tallyring.store.Promises.Change;
import dev.tallyring.store.Promises.Fate;
import dev.tallyring.store.Promises.State;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A seeded application on a simulated disk, which notes what each call has promised it. */
final class Host {
  private static final Retention FIRST_RETENTION =
      Workload.TIGHT.with(Tier.SECOND, Duration.ofHours(1));

  private final SimulatedDisk disk;
  private final Promises promises;
  private final Random random;
  private final Workload workload;
  private final List<StoreException> reported = new ArrayList<>();
  private Store store;
  private boolean sealing;

  Host(SimulatedDisk disk, Promises promises, long seed) {
    this.disk = disk;
    this.promises = promises;
    random = new Random(seed);
    workload = new Workload(random);
  }

  /** The open store, or null. */
  Store store() {
    return store;
  }

  Instant now() {
    return workload.instant();
  }

  /** Sets the clock forward to where an earlier host's stopped. */
  void resumeAt(Instant time) {
    workload.advance(Duration.between(now(), time));
  }

  /** What the error handler was told. */
  List<StoreException> reported() {
    return reported;
  }

  /** Everything that writes to a store, in a seeded order, over months of the store's clock. */
  List<Runnable> life() {
    List<Runnable> acts = new ArrayList<>();
    acts.add(() -> recordAnd(this::flush));
    acts.add(() -> recordAnd(this::sync));
    acts.add(() -> recordAnd(this::restart));
    for (int hours : new int[] {1, 1, 24, 40 * 24, 40 * 24}) {
      acts.add(() -> recordAnd(() -> sealAfter(Duration.ofHours(hours))));
    }
    acts.add(() -> recordAnd(this::load));
    acts.add(this::load);
    acts.add(this::keep);
    acts.add(this::delete);
    Collections.shuffle(acts, random);
    acts.add(0, this::open);
    acts.add(this::close);
    return acts;
  }

  /**
   * Adds what merges, thins and gives up segments: seals within an hour, times far from the clock,
   * a metric with roll-ups, retention by metric and a size limit.
   */
  List<Runnable> longLife() {
    List<Runnable> more = new ArrayList<>();
    more.add(() -> IntStream.range(0, 8).forEach(unused -> restartSoon()));
    more.add(() -> record(List.of(workload.ahead(60_000), workload.old())));
    more.add(this::loadBulk);
    more.add(() -> recordAnd(() -> sealAfter(Duration.ofDays(1))));
    more.add(this::limit);
    Collections.shuffle(more, random);
    List<Runnable> acts = life();
    acts.addAll(acts.size() - 1, more);
    return acts;
  }

  private void restartSoon() {
    workload.advance(Duration.ofSeconds(random.nextInt(90)));
    record(List.of(workload.write()));
    restart();
  }

  /** Takes more room than {@link #limit} allows, so only its days are sure to stay. */
  private void loadBulk() {
    long[] amounts = random.longs(3_000, 1, 1L << 45).toArray();
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      for (int i = 0; i < amounts.length; i++) {
        batch
            .series("bulk", Kind.COUNTER, Map.of("half", "h" + i % 2, "id", "i" + i % 300))
            .add(workload.millis() - i * 2_000L, amounts[i]);
      }
      long total = Arrays.stream(amounts).sum();
      commit(new Change("bulk", snapshot -> hasBulk(snapshot, total), model -> {}), load::commit);
    }
  }

  private static boolean hasBulk(Snapshot snapshot, long total) {
    long found = Reads.total(snapshot, "bulk");
    assertThat(found).isIn(0L, total);
    return found == total;
  }

  private void limit() {
    RetentionPolicy policy =
        RetentionPolicy.DEFAULT
            .with(Workload.TIGHT)
            .with("g*", Retention.DEFAULT)
            .withMaxBytes(60_000);
    commit(
        new Change("limit", snapshot -> snapshot.retentionPolicy().equals(policy), model -> {}),
        () -> store.keep(policy));
  }

  void open() {
    // Intervals this long keep the machine's speed out of the run.
    Store.Builder builder =
        disk.builder(workload)
            .flushInterval(Duration.ofDays(1))
            .syncInterval(Duration.ofDays(1))
            .onError(reported::add);
    store = (promises.size() == 0 ? builder.retention(FIRST_RETENTION) : builder).open();
  }

  void close() {
    try {
      store.close();
      promises.synced();
    } catch (StoreException e) {
      promises.closeFailed();
      throw e;
    } finally {
      store = null;
    }
  }

  private void restart() {
    close();
    open();
  }

  void flush() {
    store.flush();
    promises.flushed();
  }

  void sync() {
    store.sync();
    promises.synced();
  }

  void check() {
    try (Snapshot snapshot = store.snapshot()) {
      promises.check(snapshot, Fate.ALIVE);
    }
  }

  /** Leaves frames in every state before {@code next}: synced, flushed and on the heap. */
  private void recordAnd(Runnable next) {
    if (random.nextBoolean()) {
      record();
      (random.nextBoolean() ? (Runnable) this::flush : (Runnable) this::sync).run();
    }
    record();
    next.run();
  }

  void record() {
    record(writes());
  }

  private void record(List<Write> writes) {
    String name = "recording " + promises.size();
    writes.forEach(write -> write.recordIn(store));
    store.counter("signs", "of", name).increment();
    promises.add(
        new Change(name, snapshot -> hasSign(snapshot, name), adding(writes)), State.RECORDED);
  }

  void sealAfter(Duration time) {
    store.maintain();
    workload.advance(time);
    sealing = true;
    store.maintain();
    sealing = false;
  }

  /** Once in a seal, does what another thread may do while a segment is written. */
  void meddle(SimulatedDisk.Step step) {
    if (sealing && step.is(SimulatedDisk.Action.WRITE, ".segment")) {
      sealing = false;
      recordAnd(this::flush);
    }
  }

  private void load() {
    String name = "load " + promises.size();
    List<Write> writes = writes();
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      writes.forEach(write -> write.addTo(batch));
      batch.series("signs", Kind.COUNTER, Map.of("of", name)).add(workload.millis(), 1);
      load.putNote("signs", name, new byte[] {1});
      commit(new Change(name, snapshot -> hasLoad(snapshot, name), adding(writes)), load::commit);
    }
  }

  private void keep() {
    commit(
        new Change("keep", snapshot -> snapshot.retention().equals(Workload.TIGHT), model -> {}),
        () -> store.keep(Workload.TIGHT));
  }

  /** Deletes two series, one of which is there only to show whether that happened. */
  private void delete() {
    Kind kind = workload.kind();
    Set<String> doomed = Set.of("doomed", workload.series());
    long now = workload.millis();
    record(List.of(new Write(kind, "doomed", now, now + 1_000, 1, 1)));
    sync();
    long from = random.nextBoolean() ? 0 : Tier.DAY.floor(now / 1000);
    long to = Tier.DAY.ceil(now / 1000 + 2);
    try (Snapshot before = store.snapshot()) {
      Selection series = before.select(kind.toString()).orElseThrow().where("s", doomed::contains);
      commit(
          new Change(
              "delete",
              snapshot -> !has(snapshot, kind.toString(), "s", "doomed"),
              model -> doomed.forEach(name -> model.delete(kind, name, from, to))),
          () -> store.delete(series, Instant.ofEpochSecond(from), Instant.ofEpochSecond(to)));
    }
  }

  private void commit(Change change, Runnable call) {
    promises.add(change, State.UNSURE);
    try {
      call.run();
    } catch (StoreException e) {
      promises.set(change, State.FAILED);
      throw e;
    }
    promises.set(change, State.SYNCED);
    promises.synced();
  }

  private List<Write> writes() {
    List<Write> writes = new ArrayList<>();
    for (int count = 0; count < 3; count++) {
      writes.add(workload.write());
    }
    return writes;
  }

  private static Consumer<Model> adding(List<Write> writes) {
    return model -> writes.forEach(model::add);
  }

  private static boolean hasLoad(Snapshot snapshot, String name) {
    boolean landed = hasSign(snapshot, name);
    assertThat(snapshot.note("signs", name).isPresent())
        .as("the note of " + name)
        .isEqualTo(landed);
    return landed;
  }

  private static boolean hasSign(Snapshot snapshot, String name) {
    return has(snapshot, "signs", "of", name);
  }

  private static boolean has(Snapshot snapshot, String metric, String label, String value) {
    return snapshot.select(metric).filter(all -> all.where(label, value).size() > 0).isPresent();
  }
}
