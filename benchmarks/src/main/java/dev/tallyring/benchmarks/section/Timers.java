package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.BYTES;
import static dev.tallyring.benchmarks.report.Unit.SECONDS;

import dev.tallyring.benchmarks.harness.Jmh.Cost;
import dev.tallyring.benchmarks.jmh.TimerBenchmark;
import dev.tallyring.benchmarks.report.Target;
import java.util.Map;

/** What a host pays for a Micrometer timer with percentiles. */
final class Timers {
  private static final String PEER = "Prometheus registry";

  private Timers() {}

  static void record(Bench bench) {
    for (int threads = 1; threads <= 2; threads++) {
      Cost ours = measure(bench, threads, /* prometheus= */ false);
      Cost theirs = measure(bench, threads, /* prometheus= */ true);
      String work = "`Timer.record`, " + (threads == 1 ? "one thread" : "two threads");
      bench.report.compare(
          work, SECONDS, ours.seconds(), PEER, theirs.seconds(), Target.atMostTimes(1));
      bench.report.compare(
          work + ", allocation",
          BYTES,
          ours.allocatedBytes(),
          PEER,
          theirs.allocatedBytes(),
          Target.atMostBytes(0.05));
    }
    bench.report.note(
        "Threads share one timer. The Prometheus registry's has `publishPercentileHistogram`. JMH's own work shows as thousandths of a byte.");
  }

  private static Cost measure(Bench bench, int threads, boolean prometheus) {
    Map<String, ?> parameters =
        Map.of("directory", bench.workspace.fresh(), "prometheus", prometheus);
    return bench.jmh.measure(TimerBenchmark.class, "record", threads, parameters);
  }
}
