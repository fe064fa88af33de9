package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.BYTES;
import static dev.tallyring.benchmarks.report.Unit.SECONDS;

import dev.tallyring.benchmarks.data.WebTraffic;
import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.benchmarks.harness.Processes;
import dev.tallyring.benchmarks.latency.DuckDbLatencyImport;
import dev.tallyring.benchmarks.latency.StatusTotals;
import dev.tallyring.benchmarks.report.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The latencies of an nginx log by status, imported in each of the ways to name them. */
final class LatencyImports {
  private static final int USUAL_HOURS = 48;
  private static final int PER_SECOND = 40;
  private static final int ROUNDS = 3;
  private static final String METRIC = "took";
  private static final String LOG_FORMAT =
      "--log-format=$remote_addr - $remote_user [$time_local] \"$request\" $status $body_bytes_sent"
          + " \"$http_referer\" \"$http_user_agent\" $request_time";

  /** Matches the same pattern, and prints each status's totals whenever the second changes. */
  private static final String AWK =
      """
      function flush(  s) {
        for (s in n) printf "%s %d %.3f %.3f\\n", s, n[s], sum[s], max[s]
        split("", n); split("", sum); split("", max)
      }
      $4 != time { flush(); time = $4 }
      match($0, /" [0-9.]+$/) {
        took = substr($0, RSTART + 2) + 0
        n[$9]++; sum[$9] += took
        if (took > max[$9]) max[$9] = took
      }
      END { flush() }
      """;

  private final Bench bench;
  private final WebTraffic traffic;
  private final Path log;
  private final Map<String, StatusTotals> all;

  private LatencyImports(Bench bench) throws IOException {
    this.bench = bench;
    traffic = new WebTraffic(bench.scaled(USUAL_HOURS), PER_SECOND);
    log = bench.workspace.cached(traffic.fileName(".log"), traffic::write);
    all = StatusTotals.of(traffic, request -> true);
  }

  static void compare(Bench bench) throws IOException {
    new LatencyImports(bench).report();
  }

  private void report() throws IOException {
    double builtIn = importing(all, "--value=extra1");
    String work = "Import latencies by status";
    bench.report.compare(
        work + ", " + BYTES.format((double) Files.size(log)),
        SECONDS,
        builtIn,
        "DuckDB",
        duckDb(),
        Target.timesFaster(2));
    double pasted = importing(all, "--value=request_time", LOG_FORMAT);
    bench.report.compare(
        work + ", with `--log-format`",
        SECONDS,
        pasted,
        "without it",
        builtIn,
        Target.atMostTimes(1.3));
    double filtered =
        importing(
            StatusTotals.of(traffic, request -> request.page() != 1),
            "--value=extra1",
            "--where=page!=/item/1");
    bench.report.compare(
        work + ", with `--where`",
        SECONDS,
        filtered,
        "without it",
        builtIn,
        Target.atMostTimes(1.3));
    double extracted = importing(all, "--value=took", "--extract=\" (?<took>[0-9.]+)$");
    bench.report.compare(
        work + ", with `--extract`", SECONDS, extracted, "awk", awk(), Target.timesFaster(1));
    bench.report.note(
        "Latencies are the last field of an nginx log. DuckDB and awk keep a count, a sum and extremes for each status and second; Tallyring also keeps histograms. awk is the system's own.");
  }

  private double importing(Map<String, StatusTotals> expected, String... flags) throws IOException {
    return Processes.median(
        ROUNDS,
        round -> {
          Path store = bench.workspace.fresh();
          List<Object> words =
              new ArrayList<>(
                  List.of(
                      bench.launcher, "import", store, log, "--name=" + METRIC, "--label=status"));
          words.addAll(List.of(flags));
          double seconds = Processes.run(Processes.command(words.toArray())).seconds();
          Check.same(
              "The import with " + List.of(flags), expected, StatusTotals.inStore(store, METRIC));
          return seconds;
        });
  }

  private double duckDb() throws IOException {
    Path database = bench.workspace.fresh();
    double seconds =
        Processes.run(Processes.java(List.of(), DuckDbLatencyImport.class, log, database))
            .seconds();
    Check.same("DuckDB's import", all, DuckDbLatencyImport.totals(database, traffic.range()));
    return seconds;
  }

  private double awk() throws IOException {
    ProcessBuilder command = Processes.command("awk", AWK, log);
    command.environment().put("LC_ALL", "C");
    Processes.Finished awk = Processes.run(command);
    Check.same("awk's totals", all, StatusTotals.inText(awk.output()));
    return awk.seconds();
  }
}
