package dev.tallyring.query.model;

import static dev.tallyring.query.model.Writes.pick;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.query.Query;
import dev.tallyring.query.Question;
import dev.tallyring.query.Step;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Retention;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Stores that overflow, drop events and have wild neighbours, against the events as they were
 * recorded. For a longer run, pass {@code -Dmodel.seeds=200}.
 */
class HardshipTest {
  private static final int SEEDS = Integer.getInteger("model.seeds", 10);
  private static final long YEAR_MILLIS = 365 * 86_400_000L;

  @TempDir Path home;
  private final Set<String> seen = new TreeSet<>();

  @Test
  void noExactRowIsWrongAfterOverflowAndDrops() {
    for (int seed = 1; seed <= SEEDS; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Writes writes = new Writes(random);
      Supplier<List<Write>> batches = Writes.ofDifferentAges(random);
      Store.Builder builder =
          builder("hard-" + seed, writes.clock(), writes.retention())
              .maxSeries(pick(random, 1, 2, 3, 1_000));
      Model recorded = new Model();
      Outages outages = new Outages();
      for (int openings = 2; openings > 0; openings--) {
        try (Store store = builder.open()) {
          List<Write> batch = batches.get();
          outages.survivorsOf(batch, random).forEach(write -> write.recordIn(store));
          recorded.add(batch);
          dropOne(store, recorded, random);
          examine(store, outages, recorded, random, seed);
        }
      }
      try (Store reader = builder.openReadOnly()) {
        examine(reader, outages, recorded, random, seed);
      }
    }
    for (String type :
        List.of("row", "sliding", "ranked", "run", "activity", "percentile", "summed")) {
      assertThat(seen)
          .contains(type + " EXACT", type + " SERIES_OVERFLOW", type + " EVENTS_DROPPED");
    }
  }

  /** Records a count that the metric's sum has no room for. The model takes it as merely large. */
  private static void dropOne(Store store, Model recorded, Random random) {
    List<Write> counts = recorded.only(Kind.COUNTER, labels -> true).writes();
    if (!counts.isEmpty() && random.nextInt(4) == 0) {
      Write near = counts.get(random.nextInt(counts.size()));
      near.recordIn(store); // The sum must not be 0, whatever the outages have taken.
      recorded.add(List.of(near));
      store.flush();
      long dropped = store.health().droppedEvents();
      new Write(Kind.COUNTER, near.node(), near.zone(), near.millis(), 0, Long.MAX_VALUE)
          .recordIn(store);
      store.flush();
      assertThat(store.health().droppedEvents()).isGreaterThan(dropped);
      recorded.add(
          List.of(new Write(Kind.COUNTER, near.node(), near.zone(), near.millis(), 0, 1L << 40)));
    }
  }

  private void examine(Store store, Outages outages, Model recorded, Random random, int seed) {
    try (Snapshot snapshot = outages.rememberedBy(store.snapshot())) {
      Model known = new Model(); // A metric that lost all its events cannot be asked about.
      snapshot
          .metrics()
          .forEach(metric -> known.add(recorded.only(metric.kind(), labels -> true).writes()));
      new Examiner(snapshot, known, random, (type, how) -> seen.add(type + " " + how)).examine(3);
    } catch (AssertionError e) {
      throw new AssertionError("Seed " + seed + ", " + e.getMessage(), e);
    }
  }

  @Test
  void aNeighbourChangesNoAnswer() {
    for (int seed = 1; seed <= SEEDS; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Writes writes = new Writes(random);
      Instant clock = writes.clock();
      Retention retention = writes.retention();
      Store.Builder alone = builder("alone-" + seed, clock, retention).maxSeries(300);
      Store.Builder crowded = builder("crowded-" + seed, clock, retention).maxSeries(300);
      Model recorded = new Model();
      for (int openings = 3; openings > 0; openings--) {
        List<Write> batch = writes.next();
        recorded.add(batch);
        try (Store one = alone.open();
            Store other = crowded.open()) {
          misbehave(other, batch.isEmpty() ? clock.toEpochMilli() : batch.get(0).millis(), random);
          batch.forEach(write -> write.recordIn(one));
          batch.forEach(write -> write.recordIn(other));
        }
      }
      try (Store one = alone.openReadOnly();
          Store other = crowded.openReadOnly();
          Snapshot snapshot = one.snapshot()) {
        for (Inquiry inquiry : inquiries(snapshot, recorded, random)) {
          Query query = inquiry.query().allowNoSeries();
          for (Question<?> question :
              List.of(
                  query.aggregate().step(Step.parse(inquiry.randomStep(random))),
                  query.peaks(),
                  query.runs().above(2))) {
            assertThat(question.list(other))
                .as("Seed %s, %s", seed, inquiry)
                .isEqualTo(question.list(one));
          }
        }
      }
    }
  }

  /** Runaway labels, a dropped event, a long lease, and data of other years. */
  private static void misbehave(Store store, long millis, Random random) {
    for (int key = 0; key < 400; key++) {
      store.counter("logins", "key", "k" + random.nextLong()).addAt(millis + key * 60_000L, 1);
    }
    store.flush();
    store.counter("logins").addAt(millis, Long.MAX_VALUE);
    store.spans("leases").addAt(millis, millis + random.nextLong(YEAR_MILLIS / 12));
    store
        .gauge("stray")
        .recordAt(millis + random.nextLong(-20 * YEAR_MILLIS, 7_000 * YEAR_MILLIS), 1);
  }

  private static List<Inquiry> inquiries(Snapshot snapshot, Model recorded, Random random) {
    List<Inquiry> inquiries = new ArrayList<>();
    for (Metric metric : snapshot.metrics()) {
      for (int i = 0; i < 6; i++) {
        Inquiry inquiry = Inquiry.random(random, recorded, metric);
        // Where every series has overflowed, none has the label to group by.
        if (snapshot.select(metric.name()).orElseThrow().labelNames().contains("node")) {
          inquiries.add(inquiry);
        }
      }
    }
    return inquiries;
  }

  private Store.Builder builder(String name, Instant clock, Retention retention) {
    return Store.builder(home.resolve(name))
        .clock(InstantSource.fixed(clock))
        .retention(retention)
        .withoutThread()
        .onError(error -> {});
  }
}
