package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.SECONDS;

import dev.tallyring.benchmarks.data.WebTraffic;
import dev.tallyring.benchmarks.engine.Product;
import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.benchmarks.jmh.LatencyBenchmark;
import dev.tallyring.benchmarks.latency.LatencyDuckDb;
import dev.tallyring.benchmarks.latency.LatencyEngine;
import dev.tallyring.benchmarks.latency.LatencyModel;
import dev.tallyring.benchmarks.latency.LatencyTallyring;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.benchmarks.report.Unit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Hourly percentiles of ten days of latencies, beside DuckDB's {@code approx_quantile}. */
final class Latencies {
  private static final int USUAL_HOURS = 10 * 24;
  private static final int PER_SECOND = 10;
  private static final double PROMISED_ERROR = 0.011;

  private Latencies() {}

  static void compare(Bench bench) throws IOException {
    WebTraffic traffic = new WebTraffic(bench.scaled(USUAL_HOURS), PER_SECOND);
    Path store = bench.workspace.fresh();
    LatencyTallyring.load(traffic, store);
    Path database =
        bench.workspace.cached(
            traffic.fileName(".latency.duckdb"),
            file -> LatencyDuckDb.load(traffic, bench.workspace.fresh(), file));

    LatencyModel model = new LatencyModel(traffic);
    LatencyModel.Errors ours = errors(model, Product.TALLYRING, store);
    LatencyModel.Errors theirs = errors(model, Product.DUCKDB, database);
    Check.same(
        "Whether " + ours + " keep the promise",
        true,
        Math.max(ours.p50(), ours.p99()) <= PROMISED_ERROR);
    bench.report.compare(
        "Hourly p50 and p99 by status",
        SECONDS,
        seconds(bench, traffic, Product.TALLYRING, store),
        "DuckDB",
        seconds(bench, traffic, Product.DUCKDB, database),
        Target.timesFaster(100));
    bench.report.note(
        "Percentiles are of %s latencies in %d hours; DuckDB uses `approx_quantile`."
                .formatted(Unit.count(model.requests()), traffic.hours())
            + " Against the sorted samples, the worst p50 and p99 are off by %.1f%% and %.1f%% in Tallyring,"
                .formatted(100 * ours.p50(), 100 * ours.p99())
            + " and by %.1f%% and %.1f%% in DuckDB."
                .formatted(100 * theirs.p50(), 100 * theirs.p99()));
  }

  private static LatencyModel.Errors errors(LatencyModel model, Product product, Path data) {
    try (LatencyEngine engine = LatencyEngine.open(product, data)) {
      return model.check(engine);
    }
  }

  private static double seconds(Bench bench, WebTraffic traffic, Product product, Path data) {
    Map<String, ?> parameters = Map.of("product", product, "data", data, "hours", traffic.hours());
    return bench.jmh.measure(LatencyBenchmark.class, "ask", 1, parameters).seconds();
  }
}
