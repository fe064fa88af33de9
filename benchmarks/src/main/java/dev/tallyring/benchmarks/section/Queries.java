package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.SECONDS;

import dev.tallyring.benchmarks.engine.Engine;
import dev.tallyring.benchmarks.engine.Model;
import dev.tallyring.benchmarks.engine.Product;
import dev.tallyring.benchmarks.engine.Question;
import dev.tallyring.benchmarks.jmh.QueryBenchmark;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.benchmarks.report.Unit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Queries through the library, beside DuckDB and rrd4j. */
final class Queries {
  private Queries() {}

  static void compare(Bench bench, Question question) throws IOException {
    String work = title(question);
    double ours = seconds(bench, Product.TALLYRING, question);
    double duckDb = seconds(bench, Product.DUCKDB, question);
    bench.report.compare(work, SECONDS, ours, "DuckDB", duckDb, target(question));
    bench.report.note(
        "Each query covers nearly all of the last %s days, with new edges for every call. DuckDB"
                .formatted(Unit.NUMBER.format(bench.game.keptSeconds().seconds() / 86_400.0))
            + " runs prepared statements on all cores, over a sorted copy in memory of its table of (action, second, count), with `perfect_ht_threshold` raised.");
    if (question == Question.RANGE) {
      double rrd4j = seconds(bench, Product.RRD4J, question);
      bench.report.compare(work, SECONDS, ours, "rrd4j", rrd4j, Target.atMostTimes(1));
      bench.report.note(
          "rrd4j does not combine its archives by itself. The benchmark does that for it, and reads"
              + " seconds only at the edges of a range.");
    }
  }

  private static String title(Question question) {
    return switch (question) {
      case RANGE -> "Sum and max of one action, ragged edges";
      case TOP -> "Ten busiest seconds of the total";
      case SLIDING -> "Busiest sliding five minutes";
      case HOURLY -> "Hourly sum and max by action";
    };
  }

  private static Target target(Question question) {
    return switch (question) {
      case RANGE, HOURLY -> Target.timesFaster(100);
      case TOP -> Target.timesFaster(200);
      case SLIDING -> Target.timesFaster(500);
    };
  }

  private static double seconds(Bench bench, Product product, Question question)
      throws IOException {
    Path data = bench.dataOf(product);
    try (Engine engine = product.open(data)) {
      new Model(bench.counts()).check(engine, question);
    }
    Map<String, ?> parameters =
        Map.of("product", product, "question", question, "data", data, "hours", bench.game.hours());
    return bench.jmh.measure(QueryBenchmark.class, "ask", 1, parameters).seconds();
  }
}
