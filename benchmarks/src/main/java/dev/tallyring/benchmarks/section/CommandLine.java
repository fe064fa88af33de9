package dev.tallyring.benchmarks.section;

import dev.tallyring.benchmarks.data.Action;
import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.benchmarks.engine.Model;
import dev.tallyring.benchmarks.engine.Product;
import dev.tallyring.benchmarks.engine.Tally;
import dev.tallyring.benchmarks.engine.Tallyring;
import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.benchmarks.harness.Processes;
import dev.tallyring.benchmarks.program.Nothing;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.benchmarks.report.Unit;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.util.SplittableRandom;

/** {@code tallyring query}, from the launcher's start to the JVM's exit. */
final class CommandLine {
  private static final int ROUNDS = 15;

  private CommandLine() {}

  static void query(Bench bench) throws IOException {
    double ours = Processes.median(ROUNDS, round -> ask(bench, round));
    bench.report.compare(
        "A CLI query, whole process",
        Unit.SECONDS,
        ours,
        "an empty JVM",
        emptyJvmSeconds(),
        Target.atMostTimes(4));
  }

  private static double ask(Bench bench, int seed) throws IOException {
    Range range = bench.game.keptSeconds().ragged(new SplittableRandom(seed));
    Processes.Finished query =
        Processes.run(
            Processes.command(
                bench.launcher,
                "query",
                bench.dataOf(Product.TALLYRING),
                Tallyring.METRIC + "{action=kill}",
                "--from=" + range.from(),
                "--to=" + range.to(),
                "--agg=sum,max",
                "--format=csv"));
    Tally kills = new Model(bench.counts()).sumAndMax(Action.KILL, range).get(0);
    Check.same(
        "The command's last line",
        range.from() + "," + range.to() + "," + kills.sum() + "," + kills.max() + ",true",
        query.output().lines().reduce("", (before, line) -> line));
    return query.seconds();
  }

  static double emptyJvmSeconds() throws IOException {
    return Processes.median(ROUNDS, round -> Processes.run(emptyJvm()).seconds());
  }

  /** With no flags, and nothing on its class path that it does not need. */
  private static ProcessBuilder emptyJvm() {
    String classes = Nothing.class.getProtectionDomain().getCodeSource().getLocation().toString();
    return Processes.command(
        Processes.javaCommand(), "-cp", new File(URI.create(classes)), Nothing.class.getName());
  }
}
