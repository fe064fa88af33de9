package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.BYTES;
import static dev.tallyring.benchmarks.report.Unit.SECONDS;

import dev.tallyring.benchmarks.data.Counts;
import dev.tallyring.benchmarks.data.Game;
import dev.tallyring.benchmarks.data.LogFormat;
import dev.tallyring.benchmarks.engine.DuckDb;
import dev.tallyring.benchmarks.engine.DuckDbImport;
import dev.tallyring.benchmarks.engine.Model;
import dev.tallyring.benchmarks.engine.Tallyring;
import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.benchmarks.harness.Jdk;
import dev.tallyring.benchmarks.harness.Processes;
import dev.tallyring.benchmarks.harness.Trees;
import dev.tallyring.benchmarks.report.Table;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.benchmarks.report.Unit;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code tallyring import}, as a whole process. */
final class Imports {
  private static final int ROUNDS = 3;
  private static final String SMALL_HEAP = "-Xmx256m";

  private Imports() {}

  static void compare(Bench bench, LogFormat format) throws IOException {
    Counts counts = bench.counts();
    Path log = bench.log(bench.game, format);
    // This also brings the file into the page cache, for all that follow.
    double wc = Processes.median(ROUNDS, round -> countLines(counts, format, log));
    double ours = median(bench, format, log, Jdk.current());
    double duckDb = duckDb(bench, format, log);

    String work = "Import " + format.title() + ", " + BYTES.format((double) Files.size(log));
    if (format == LogFormat.LOG) {
      bench.report.compare(
          work + ", on " + Jdk.current(), SECONDS, ours, "`wc -l`", wc, Target.atMostTimes(5));
      Jdk other = Jdk.current().counterpart().orElse(null);
      if (other != null) {
        // The launcher makes its cache at the first start.
        Processes.run(other.running(Processes.command(bench.launcher, "--version")));
        bench.report.compare(
            work + ", on " + other,
            SECONDS,
            median(bench, format, log, other),
            "`wc -l`",
            wc,
            Target.atMostTimes(5));
      }
    }
    Target target =
        format == LogFormat.LOG
            ? Target.NONE
            : Target.timesFaster(format == LogFormat.CSV ? 2.5 : 2);
    bench.report.compare(work, SECONDS, ours, "DuckDB", duckDb, target);
    bench.report.note(
        "Imports are whole processes that read %s lines from the page cache and store counts by"
                .formatted(Unit.count(counts.events()))
            + " action and second. DuckDB runs once, and the others give the median of three. DuckDB is told the columns and types, and its time includes starting a JVM and loading its library.");
  }

  private static double median(Bench bench, LogFormat format, Path log, Jdk jdk)
      throws IOException {
    return Processes.median(
        ROUNDS,
        round -> {
          Path store = bench.workspace.fresh();
          return checked(bench.counts(), store, jdk.running(importing(bench, format, log, store)));
        });
  }

  static void grow(Bench bench) throws IOException {
    Table table =
        bench.report.table(
            "Size of the log", "Days", "Log", "Import", "For each line", "`wc -l`", "Store");
    table.note(
        "One import each, with `%s`. A log that does not fit in memory is read from the disk, as"
                .formatted(SMALL_HEAP)
            + " the time of `wc -l` shows.");
    for (double factor : new double[] {0.1, 1, 10}) {
      Counts counts = new Counts(Game.atScale(bench.scale * factor));
      Path log = bench.log(counts.game(), LogFormat.LOG);
      countLines(counts, LogFormat.LOG, log);
      double wc = countLines(counts, LogFormat.LOG, log);
      Path store = bench.workspace.fresh();
      ProcessBuilder command = importing(bench, LogFormat.LOG, log, store);
      command.environment().merge("JAVA_OPTS", SMALL_HEAP, (given, ours) -> ours + " " + given);
      double seconds = checked(counts, store, command);
      table.row(
          Unit.NUMBER.format(counts.game().hours() / 24.0),
          BYTES.format((double) Files.size(log)),
          SECONDS.format(seconds),
          SECONDS.format(seconds / counts.events()),
          SECONDS.format(wc),
          BYTES.format((double) Trees.bytes(store)));
    }
  }

  private static double countLines(Counts counts, LogFormat format, Path log) throws IOException {
    Processes.Finished wc = Processes.run(Processes.command("wc", "-l", log));
    long lines = Long.parseLong(wc.output().strip().split(" ", 2)[0]);
    Check.same("The lines of " + log, counts.events() + (format == LogFormat.CSV ? 1 : 0), lines);
    return wc.seconds();
  }

  private static ProcessBuilder importing(Bench bench, LogFormat format, Path log, Path store) {
    String label = "--label=action=" + format.actionField();
    return Processes.command(
        bench.launcher, "import", store, log, "--name=" + Tallyring.METRIC, label);
  }

  private static double checked(Counts counts, Path store, ProcessBuilder importing)
      throws IOException {
    double seconds = Processes.run(importing).seconds();
    try (Tallyring engine = new Tallyring(Store.openReadOnly(store))) {
      new Model(counts).checkContents(engine);
    }
    return seconds;
  }

  private static double duckDb(Bench bench, LogFormat format, Path log) throws IOException {
    Path database = bench.workspace.fresh();
    double seconds =
        Processes.run(Processes.java(List.of(), DuckDbImport.class, format, log, database))
            .seconds();
    try (DuckDb engine = new DuckDb(database)) {
      new Model(bench.counts()).checkContents(engine);
    }
    return seconds;
  }
}
