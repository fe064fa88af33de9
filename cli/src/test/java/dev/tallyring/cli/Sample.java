package dev.tallyring.cli;

import static dev.tallyring.cli.Cli.MARCH;

import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Retention;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Four days of random data of each kind, and the plain arrays to check answers against. In a store,
 * its first days are kept by the hour, later ones by the minute and the last hours by the second.
 */
final class Sample {
  static final int SECONDS = 4 * 86_400;
  static final long END = MARCH + SECONDS;
  static final List<String> NODES = List.of("a", "b", "c");

  /** A second of the first day, in which the counter's nodes add up to its highest value. */
  static final int SPIKE = 40_007;

  /** The counter {@code web.hits}, by node and second. */
  final long[][] hits = new long[NODES.size()][SECONDS];

  /** The level of the span {@code calls}, by node and second. */
  final long[][] calls = new long[NODES.size()][SECONDS];

  /** The gauge {@code heat}: at most one sample a second, else NaN. */
  final double[] heat = new double[SECONDS];

  /** Makes the data, and writes it to a new store. */
  Sample(long seed, Path directory) {
    Random random = new Random(seed);
    Arrays.fill(heat, Double.NaN);
    try (Store store = Store.builder(directory).withoutThread().open();
        BulkLoad load = store.bulkLoad()) {
      Duration year = Duration.ofDays(366);
      load.keep(new Retention(Duration.ofHours(2), Duration.ofDays(1), year, year));
      BulkLoad.Batch batch = load.newBatch();
      for (int node = 0; node < NODES.size(); node++) {
        Map<String, String> labels = Map.of("node", NODES.get(node));
        addHits(batch.series("web.hits", Kind.COUNTER, labels), hits[node], random);
        addCalls(batch.series("calls", Kind.SPAN, labels), calls[node], random);
      }
      BulkLoad.Series samples = batch.series("heat", Kind.GAUGE, Map.of());
      for (int second = 0; second < SECONDS; second += 1 + random.nextInt(80)) {
        heat[second] = random.nextGaussian() * 30;
        samples.record((MARCH + second) * 1_000 + random.nextInt(1_000), heat[second]);
      }
      load.commit();
    }
  }

  /** Writes a store of names that need escapes or clash once respelled, and of extreme samples. */
  static void writeOddNames(Path directory) {
    try (Store store = Store.builder(directory).withoutThread().open()) {
      store.counter("a.b", "k 1", "=1,\"x\"\n\033").addAt(MARCH * 1_000, 3);
      store.gauge("a_b").recordAt(MARCH * 1_000, -0.0);
      store.gauge("a_b").recordAt((MARCH + 1) * 1_000, Double.MIN_VALUE);
      store.gauge("a_b").recordAt((MARCH + 2) * 1_000, Double.MAX_VALUE);
    }
  }

  static long sum(long[] seconds, int from, int to) {
    return Arrays.stream(seconds, from, to).sum();
  }

  /** Each second, for all nodes together. */
  static long[] total(long[][] nodes) {
    long[] total = new long[nodes[0].length];
    Arrays.setAll(total, second -> Arrays.stream(nodes).mapToLong(node -> node[second]).sum());
    return total;
  }

  private static void addHits(BulkLoad.Series series, long[] seconds, Random random) {
    for (int second = 0; second < SECONDS; second += 1 + random.nextInt(60)) {
      seconds[second] = random.nextLong(1, 21);
    }
    seconds[SPIKE] = random.nextLong(300, 400);
    seconds[SPIKE + 10 + random.nextInt(40)] = 400; // Each node's own peak is another second.
    seconds[SECONDS - 1] = 1;
    for (int second = 0; second < SECONDS; second++) {
      if (seconds[second] > 0) {
        series.add((MARCH + second) * 1_000, seconds[second]);
      }
    }
  }

  private static void addCalls(BulkLoad.Series series, long[] levels, Random random) {
    for (int call = 0; call < 300; call++) {
      int start = random.nextInt(SECONDS - 1);
      int end = Math.min(SECONDS, start + 1 + random.nextInt(3_000));
      series.addSpan((MARCH + start) * 1_000, (MARCH + end) * 1_000, 1);
      for (int second = start; second < end; second++) {
        levels[second]++;
      }
    }
  }
}
