package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.BYTES;
import static dev.tallyring.benchmarks.report.Unit.SECONDS;

import dev.tallyring.benchmarks.engine.Product;
import dev.tallyring.benchmarks.harness.Processes;
import dev.tallyring.benchmarks.harness.Trees;
import dev.tallyring.benchmarks.jmh.WideBenchmark;
import dev.tallyring.benchmarks.report.Comparisons;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.benchmarks.report.Unit;
import dev.tallyring.benchmarks.wide.Crowd;
import dev.tallyring.benchmarks.wide.WideEngine;
import dev.tallyring.benchmarks.wide.WideModel;
import dev.tallyring.benchmarks.wide.WideQuestion;
import dev.tallyring.benchmarks.wide.Workload;
import java.io.IOException;
import java.nio.file.Path;

/** How loading, size and questions grow with the number of series. */
final class SeriesGrowth {
  private static final int USUAL_PLAYERS = 5_000;
  private static final int FACTOR = 10;
  private static final int HOURS = 6;
  private static final int LOADS = 3;

  private final Bench bench;
  private final Crowd crowd;
  private final Path store;
  private final double loadSeconds;

  private SeriesGrowth(Bench bench, int players) throws IOException {
    this.bench = bench;
    crowd = new Crowd(players, HOURS);
    store = bench.workspace.fresh();
    loadSeconds = Processes.median(LOADS, this::load);
    WideModel model = crowd.model();
    try (WideEngine engine = WideBenchmark.open(Product.TALLYRING, Workload.GAME, store)) {
      for (WideQuestion question : WideQuestion.values()) {
        model.check(engine, question);
      }
    }
  }

  static void compare(Bench bench) throws IOException {
    int players = bench.scaled(USUAL_PLAYERS);
    // The large one goes first, so that the small one is not charged for warming up the JVM.
    SeriesGrowth large = new SeriesGrowth(bench, FACTOR * players);
    SeriesGrowth small = new SeriesGrowth(bench, players);
    Comparisons table =
        bench.report.comparisons(
            "Ten times the series: " + Unit.count(large.crowd.series()) + " by player and action");
    table.note(
        "Each series has five events an hour for six hours, so there are ten times the events too."
            + " The load is a `BulkLoad` on one thread of a warm JVM.");
    String peer = Unit.count(small.crowd.series()) + " series";
    Target linear = Target.atMostTimes(FACTOR);
    table.compare("Load and seal", SECONDS, large.loadSeconds, peer, small.loadSeconds, linear);
    table.compare("Size, all tiers", BYTES, large.bytes(), peer, small.bytes(), linear);
    for (WideQuestion question : WideQuestion.values()) {
      String work = question.title(Workload.GAME);
      table.compare(work, SECONDS, large.ask(question), peer, small.ask(question), linear);
    }
  }

  private double load(int round) throws IOException {
    Path into = round == 0 ? store : bench.workspace.fresh();
    long start = System.nanoTime();
    crowd.load(into);
    return (double) (System.nanoTime() - start) / 1e9;
  }

  private double bytes() throws IOException {
    return (double) Trees.bytes(store);
  }

  private double ask(WideQuestion question) {
    return WideSeries.seconds(bench, Product.TALLYRING, Workload.GAME, HOURS, store, question);
  }
}
