package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.BYTES;

import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.benchmarks.engine.Engine;
import dev.tallyring.benchmarks.engine.Model;
import dev.tallyring.benchmarks.engine.Product;
import dev.tallyring.benchmarks.engine.Question;
import dev.tallyring.benchmarks.engine.RrdFile;
import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.benchmarks.harness.Trees;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Query;
import dev.tallyring.query.Row;
import dev.tallyring.store.Gauge;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Bytes on disk. */
final class Sizes {
  private Sizes() {}

  static void store(Bench bench) throws IOException {
    String work = "Size of the store, all tiers";
    double ours = bytesOf(bench, Product.TALLYRING);
    bench.report.compare(
        work, BYTES, ours, "DuckDB", bytesOf(bench, Product.DUCKDB), Target.atMostBytes(4.62e6));
    bench.report.compare(work, BYTES, ours, "rrd4j", bytesOf(bench, Product.RRD4J), Target.NONE);
    bench.report.note(
        "Sizes are the files' lengths. Tallyring has the default retention. DuckDB holds every"
            + " second and no summaries. rrd4j has six files with room for the same retention.");
  }

  private static double bytesOf(Bench bench, Product product) throws IOException {
    Path data = bench.dataOf(product);
    try (Engine engine = product.open(data)) {
      new Model(bench.counts()).check(engine, Question.RANGE);
    }
    return (double) Trees.bytes(data);
  }

  static void gauge(Bench bench) throws IOException {
    Range range = bench.game.keptSeconds();
    SplittableRandom random = new SplittableRandom(1);
    List<Double> walk =
        LongStream.iterate(100_000, cents -> cents + random.nextInt(-50, 51))
            .limit(range.seconds())
            .mapToObj(cents -> cents / 100.0)
            .toList();
    bench.report.compare(
        "Size of a gauge's sample, all tiers",
        BYTES,
        bytesInStore(walk, range, bench.workspace.fresh()) / walk.size(),
        "rrd4j",
        bytesInRrd(walk, range, bench.workspace.fresh()) / walk.size(),
        Target.atMostBytes(1.5));
    bench.report.note(
        "The gauge is a random walk with two decimals and steps of up to 0.50, sampled each second."
            + " Every sample is read back unchanged. rrd4j holds the seconds only.");
    HistogramSizes.compare(bench);
  }

  private static double bytesInStore(List<Double> walk, Range range, Path directory)
      throws IOException {
    try (Store store = Store.open(directory)) {
      Gauge gauge = store.gauge("walk");
      for (int sample = 0; sample < walk.size(); sample++) {
        gauge.recordAt((range.fromSecond() + sample) * 1_000, walk.get(sample));
      }
    }
    try (Store store = Store.openReadOnly(directory);
        Stream<Row> rows =
            Query.of("walk").aggregate(Aggregate.LAST).step(Duration.ofSeconds(1)).stream(store)) {
      Check.sameRows("The gauge", walk, rows.map(row -> row.getDouble(Aggregate.LAST)).toList());
    }
    return (double) Trees.bytes(directory);
  }

  private static double bytesInRrd(List<Double> walk, Range range, Path path) throws IOException {
    try (RrdFile file = RrdFile.createFlat(path, range)) {
      for (int sample = 0; sample < walk.size(); sample++) {
        file.put(range.fromSecond() + sample, walk.get(sample));
      }
      Check.sameRows(
          "rrd4j's gauge", walk, Arrays.stream(file.sums(Tier.SECOND, range)).boxed().toList());
    }
    return (double) Trees.bytes(path);
  }
}
