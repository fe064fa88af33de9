package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.BYTES;
import static dev.tallyring.benchmarks.report.Unit.SECONDS;

import dev.tallyring.benchmarks.engine.Product;
import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.benchmarks.harness.Processes;
import dev.tallyring.benchmarks.harness.Trees;
import dev.tallyring.benchmarks.jmh.WideBenchmark;
import dev.tallyring.benchmarks.report.Comparisons;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.benchmarks.report.Unit;
import dev.tallyring.benchmarks.wide.WideDuckDb;
import dev.tallyring.benchmarks.wide.WideEngine;
import dev.tallyring.benchmarks.wide.WideModel;
import dev.tallyring.benchmarks.wide.WideQuestion;
import dev.tallyring.benchmarks.wide.Workload;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Two days of a log with thousands of series: its import, size and questions, beside DuckDB. */
final class WideSeries {
  private static final int USUAL_HOURS = 48;
  private static final int IMPORTS = 3;
  private static final int CHARTS = 7;

  private final Bench bench;
  private final Workload workload;
  private final int hours;
  private final Path log;
  private final Path store;
  private final WideModel model;

  private WideSeries(Bench bench, Workload workload) throws IOException {
    this.bench = bench;
    this.workload = workload;
    hours = bench.scaled(USUAL_HOURS);
    log =
        bench.workspace.cached(
            workload.fileName(hours, ".log"), file -> workload.write(hours, file));
    store = bench.workspace.fresh();
    model = new WideModel(workload, hours);
  }

  static void compare(Bench bench, Workload workload) throws IOException {
    new WideSeries(bench, workload).compare();
  }

  private void compare() throws IOException {
    double ours = Processes.median(IMPORTS, this::importOurs);
    double theirs = Processes.median(IMPORTS, round -> importDuckDb());
    Comparisons table =
        bench.report.comparisons(
            "%s series by %s"
                .formatted(Unit.count(seriesCount()), String.join(", ", workload.labels())));
    table.note(
        "%s events in %d hours. Questions cover all of them, but for those with ragged edges and"
                .formatted(Unit.count(model.events()), hours)
            + " the busiest seconds. DuckDB queries a sorted copy in memory of its counts by labels"
            + " and second, with enums for labels.");
    table.compare("Import", SECONDS, ours, "DuckDB", theirs, onGame(Target.timesFaster(1.5)));

    Path database =
        bench.workspace.cached(
            workload.fileName(hours, ".wide.duckdb"),
            file -> WideDuckDb.importSorted(workload, log, file));
    table.compare(
        "Size, all tiers",
        BYTES,
        (double) Trees.bytes(store),
        "DuckDB, seconds only",
        (double) Trees.bytes(database),
        onGame(Target.atMostBytes(20e6)));
    for (WideQuestion question : WideQuestion.values()) {
      table.compare(
          question.title(workload),
          SECONDS,
          seconds(Product.TALLYRING, store, question),
          "DuckDB",
          seconds(Product.DUCKDB, database, question),
          onGame(target(question)));
    }
    table.compare(
        "`chart --by " + workload.coarse() + "`, whole process",
        SECONDS,
        Processes.median(CHARTS, round -> chart()),
        "an empty JVM",
        CommandLine.emptyJvmSeconds(),
        onGame(Target.atMostTimes(5)));
  }

  private Target onGame(Target target) {
    return workload == Workload.GAME ? target : Target.NONE;
  }

  private static Target target(WideQuestion question) {
    return switch (question) {
      case SUM_BY_FINE -> Target.timesFaster(5);
      case RAGGED_SUM_BY_FINE -> Target.NONE;
      case PEAK_BY_FINE -> Target.timesFaster(3);
      case HOURLY_BY_COARSE -> Target.timesFaster(100);
      case THREE_MINUTES_BY_COARSE -> Target.timesFaster(30);
      case TOP_OF_CHOSEN -> Target.timesFaster(50);
    };
  }

  private double importOurs(int round) throws IOException {
    Path into = round == 0 ? store : bench.workspace.fresh();
    List<Object> words = new ArrayList<>(List.of(bench.launcher, "import", into, log));
    words.add("--name=" + Workload.METRIC);
    workload.labels().forEach(label -> words.add("--label=" + label));
    double seconds = Processes.run(Processes.command(words.toArray())).seconds();
    check(Product.TALLYRING, into, WideQuestion.SUM_BY_FINE);
    return seconds;
  }

  private double importDuckDb() throws IOException {
    Path database = bench.workspace.fresh();
    double seconds =
        Processes.run(Processes.java(List.of(), WideDuckDb.class, workload, log, database))
            .seconds();
    check(Product.DUCKDB, database, WideQuestion.SUM_BY_FINE);
    return seconds;
  }

  private int seriesCount() {
    try (Store reader = Store.openReadOnly(store);
        Snapshot snapshot = reader.snapshot()) {
      return snapshot.select(Workload.METRIC).orElseThrow().size();
    }
  }

  private void check(Product product, Path data, WideQuestion question) {
    try (WideEngine engine = WideBenchmark.open(product, workload, data)) {
      model.check(engine, question);
    }
  }

  private double seconds(Product product, Path data, WideQuestion question) {
    check(product, data, question);
    return seconds(bench, product, workload, hours, data, question);
  }

  /** How long a product takes to answer. */
  static double seconds(
      Bench bench,
      Product product,
      Workload workload,
      int hours,
      Path data,
      WideQuestion question) {
    Map<String, ?> parameters =
        Map.of(
            "product", product,
            "workload", workload,
            "question", question,
            "data", data,
            "hours", hours);
    return bench.jmh.measure(WideBenchmark.class, "ask", 1, parameters).seconds();
  }

  private double chart() throws IOException {
    Processes.Finished chart =
        Processes.run(
            Processes.command(
                bench.launcher, "chart", store, Workload.METRIC, "--by", workload.coarse()));
    Check.same(
        "Whether the chart has each group", true, chart.output().contains(workload.chosen()));
    return chart.seconds();
  }
}
