package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A gauge's samples are counted by size in every tier, whatever they are. */
class HistogramTest {
  private static final long DAY = 19_000L * 86_400;
  private static final double[] ODD = {
    0.0,
    -0.0,
    Double.MIN_VALUE,
    -Double.MIN_VALUE,
    Double.MIN_NORMAL,
    1e-310,
    1,
    2,
    -4,
    Double.MAX_VALUE,
    -Double.MAX_VALUE
  };

  @TempDir Path directory;

  private final Random random = new Random(1);

  @Test
  void aBinIncludesItsOuterBound() {
    Histogram histogram = Histogram.of(-2, 0, 1, Math.nextUp(1.0), 10);
    List<String> bins = new ArrayList<>();
    for (int bin = 0; bin < histogram.size(); bin++) {
      bins.add(histogram.sign(bin) + " " + histogram.index(bin));
    }
    assertThat(bins).containsExactly("-1 32", "0 0", "1 0", "1 1", "1 107");
    assertThat(histogram.relativeError()).isBetween(0.0108, 0.0109);
  }

  @Test
  void theScaleDropsNoFurtherThanItMustAndInAnyOrder() {
    double[] samples = DoubleStream.generate(this::anyDouble).limit(20_000).toArray();
    Histogram whole = Histogram.of(samples);
    Histogram added = Histogram.of();
    for (int from = 0; from < samples.length; from += 1_000) {
      added = added.plus(Histogram.of(Arrays.copyOfRange(samples, from, from + 1_000)));
    }
    Histograms.check(whole, samples);
    Histograms.check(added, samples);
    assertThat(added.scale()).isEqualTo(whole.scale()).isLessThan(Histogram.FULL_SCALE);
    assertThat(whole.size()).isBetween(Histogram.MAX_BINS / 2, Histogram.MAX_BINS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"latencies", "signed", "odd", "any", "equal"})
  void everyTierCountsTheSamplesAndSoDoesARestoredCopy(String sort) {
    DoubleSupplier next =
        switch (sort) {
          case "latencies" -> () -> Math.round(30 * Math.exp(2 * random.nextGaussian())) / 1e3;
          case "signed" -> random::nextGaussian;
          case "odd" -> () -> ODD[random.nextInt(ODD.length)];
          case "any" -> this::anyDouble;
          default -> () -> 0.25;
        };
    double[] samples = DoubleStream.generate(next).limit(30_000).toArray();
    try (Store store = Store.open(directory.resolve("a"));
        Store copy = Store.open(directory.resolve("b"))) {
      try (BulkLoad load = store.bulkLoad()) {
        BulkLoad.Batch batch = load.newBatch();
        for (int i = 0; i < samples.length; i++) {
          // Half of them share a second, and the others have rows of all sizes.
          long millis =
              DAY * 1000
                  + (i < samples.length / 2 ? 0 : (long) (600_000 * random.nextExponential()));
          String series = "s" + random.nextInt(5);
          if (i % 3 == 0) {
            batch.series("took", Kind.GAUGE, Map.of("s", series)).record(millis, samples[i]);
          } else {
            store.gauge("took", "s", series).recordAt(millis, samples[i]);
          }
        }
        load.commit();
      }
      restore(dump(store), copy);
      for (Tier tier : Tier.values()) {
        Histograms.check(histogramOfTheDay(store, tier), samples);
        Histograms.check(histogramOfTheDay(copy, tier), samples);
      }
    }
  }

  @Test
  void anEntryWithoutBucketsIsOfFormat1AndOneWithWrongOnesIsRefused() {
    try (Store store = Store.open(directory)) {
      DoubleStream.of(1, 2, 2, 4).forEach(value -> store.gauge("took").recordAt(DAY * 1000, value));
      Entry entry = dump(store).get(0);
      assertThat(entry.fields())
          .containsAllEntriesOf(Map.of("bucket_0", 1L, "bucket_32", 2L, "bucket_64", 1L));
      for (Consumer<Map<String, Number>> change :
          List.<Consumer<Map<String, Number>>>of(
              fields -> fields.put("bucket_32", 3L),
              fields -> fields.remove("bucket_32"),
              fields -> fields.put("bucket_65", fields.remove("bucket_64")),
              fields -> fields.put("bucket_63", fields.remove("bucket_64")),
              fields -> fields.put("bucket_x", 1L),
              fields -> fields.put("scale", 6L),
              fields -> fields.put("no_buckets", 3L))) {
        assertThatThrownBy(() -> restore(List.of(changed(entry, change)), store))
            .isInstanceOf(IllegalArgumentException.class);
      }
      restore(
          List.of(
              changed(
                  entry, fields -> fields.keySet().removeIf(name -> name.startsWith("bucket")))),
          store);
      assertThat(histogramOfTheDay(store, Tier.DAY).status()).isEqualTo(Histogram.Status.FORMAT_1);
      assertThat(dump(store).get(0).fields()).containsEntry("no_buckets", 2L);
    }
  }

  @Test
  void aGaugeCanOptOutAndTheStoreRemembersIt() {
    try (Store store = Store.open(directory)) {
      store.gauge("took").recordAt(DAY * 1000, 1);
    }
    Store.builder(directory).withoutHistograms("to*").open().close();
    try (Store store = Store.open(directory)) {
      store.gauge("took").recordAt((DAY + 1) * 1000, 2);
      store.gauge("other").recordAt(DAY * 1000, 2);
      try (BulkLoad load = store.bulkLoad()) {
        load.newBatch().series("took", Kind.GAUGE, Map.of()).record((DAY + 2) * 1000, 3);
        load.commit();
      }
      try (Snapshot snapshot = store.snapshot()) {
        store.keep(snapshot.retentionPolicy().withHistograms("to*"));
      }
      store.gauge("took").recordAt((DAY + 3) * 1000, 4);
      try (Snapshot snapshot = store.snapshot()) {
        Buckets took =
            snapshot
                .select("took")
                .orElseThrow()
                .read(Tier.SECOND, DAY, DAY + 4, Detail.HISTOGRAMS);
        assertThat(
                IntStream.range(0, took.size())
                    .mapToObj(row -> took.histogram(row).status().name()))
            .containsExactly("COMPLETE", "OPTED_OUT", "OPTED_OUT", "COMPLETE");
        Histograms.check(
            snapshot
                .select("other")
                .orElseThrow()
                .read(Tier.DAY, DAY, DAY + 86_400, Detail.HISTOGRAMS)
                .histogram(0),
            2);
      }
      assertThat(histogramOfTheDay(store, Tier.DAY).status()).isEqualTo(Histogram.Status.OPTED_OUT);
    }
  }

  @Test
  void aReadThatDidNotAskForHistogramsHasNone() {
    try (Store store = Store.open(directory)) {
      store.gauge("took").recordAt(DAY * 1000, 1);
      try (Snapshot snapshot = store.snapshot()) {
        Buckets rows = snapshot.select("took").orElseThrow().read(Tier.SECOND, DAY, DAY + 1);
        assertThatThrownBy(() -> rows.histogram(0)).hasMessageContaining("Detail.HISTOGRAMS");
      }
    }
  }

  private double anyDouble() {
    return Math.scalb(random.nextDouble(-2, 2), random.nextInt(-1_070, 1_023));
  }

  private static Histogram histogramOfTheDay(Store store, Tier tier) {
    try (Snapshot snapshot = store.snapshot()) {
      Selection all = snapshot.select("took").orElseThrow();
      Buckets rows = all.read(tier, DAY, DAY + 86_400, Detail.HISTOGRAMS);
      Histogram sum = Histogram.of();
      for (int row = 0; row < rows.size(); row++) {
        sum = sum.plus(rows.histogram(row));
      }
      return sum;
    }
  }

  private static Entry changed(Entry entry, Consumer<Map<String, Number>> change) {
    Map<String, Number> fields = new HashMap<>(entry.fields());
    change.accept(fields);
    return new Entry(
        entry.metric(),
        entry.kind(),
        entry.labels(),
        false,
        entry.tier(),
        entry.startSecond(),
        fields);
  }

  private static List<Entry> dump(Store store) {
    List<Entry> entries = new ArrayList<>();
    try (Snapshot snapshot = store.snapshot()) {
      snapshot.select("took").orElseThrow().dump(entries::add);
    }
    return entries;
  }

  private static void restore(List<Entry> entries, Store store) {
    try (BulkLoad load = store.bulkLoad()) {
      entries.forEach(load.newBatch()::restore);
      load.commit();
    }
  }
}
