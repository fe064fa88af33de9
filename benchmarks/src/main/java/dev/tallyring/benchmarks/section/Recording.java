package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.BYTES;
import static dev.tallyring.benchmarks.report.Unit.SECONDS;

import dev.tallyring.benchmarks.harness.Jmh.Cost;
import dev.tallyring.benchmarks.jmh.CounterBenchmark;
import dev.tallyring.benchmarks.jmh.GaugeAndSpanBenchmark;
import dev.tallyring.benchmarks.jmh.NewSecondBenchmark;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.benchmarks.report.Unit;
import java.util.Map;

/** What a host pays for recording. */
final class Recording {
  private static final String ADDER = "clock and `LongAdder`";

  private Recording() {}

  static void increment(Bench bench) {
    for (int threads = 1; threads <= 2; threads++) {
      Cost ours = count(bench, "increment", threads, false);
      Cost adder = count(bench, "clockAndAdder", threads, false);
      String work = "`increment()`, " + (threads == 1 ? "one thread" : "two threads");
      bench.report.compare(
          work, SECONDS, ours.seconds(), ADDER, adder.seconds(), Target.atMostTimes(1.3));
      bench.report.compare(
          work + ", allocation", BYTES, bytes(ours), ADDER, bytes(adder), Target.atMostBytes(0));
    }
    bench.report.note(
        "Threads share one counter. Allocation is for each call, to a tenth of a byte, and includes"
            + " the writer's thread.");
  }

  static void gaugesAndSpans(Bench bench) {
    String peer = "`increment()`";
    Cost counter = count(bench, "increment", 2, false);
    Cost gauge = onTwoThreads(bench, "record");
    Cost span = onTwoThreads(bench, "openAndClose");
    String work = "`gauge.record`, two threads";
    bench.report.compare(
        work, SECONDS, gauge.seconds(), peer, counter.seconds(), Target.atMostTimes(1.5));
    bench.report.compare(
        work + ", allocation", BYTES, bytes(gauge), peer, bytes(counter), Target.atMostBytes(0));
    bench.report.compare(
        "Opening and closing a span, two threads",
        SECONDS,
        span.seconds(),
        peer,
        counter.seconds(),
        Target.atMostTimes(3));
    bench.report.compare(
        "A span, two threads, allocation",
        BYTES,
        bytes(span),
        peer,
        bytes(counter),
        Target.atMostBytes(0));
    bench.report.note(
        "Threads share one series. The gauge takes log-normal samples, and keeps their histogram.");
  }

  private static Cost onTwoThreads(Bench bench, String method) {
    return bench.jmh.measure(
        GaugeAndSpanBenchmark.class, method, 2, Map.of("directory", bench.workspace.fresh()));
  }

  static void withoutClock(Bench bench) {
    double meter = count(bench, "micrometer", 1, false).seconds();
    double addAt = count(bench, "addAt", 1, false).seconds();
    double cached = count(bench, "increment", 1, true).seconds();
    Target target = Target.atMostTimes(2);
    bench.report.compare("`addAt` within a second", SECONDS, addAt, "Micrometer", meter, target);
    bench.report.compare(
        "`increment()` on a cached clock", SECONDS, cached, "Micrometer", meter, target);
  }

  static void newSeconds(Bench bench) {
    for (boolean closes : new boolean[] {false, true}) {
      bench.report.compare(
          "A new second with every call, " + (closes ? "then `close()`" : "then `flush()`"),
          SECONDS,
          newSecond(bench, "tallyring", closes),
          "rrd4j",
          newSecond(bench, "rrd4j", closes),
          Target.timesFaster(5));
    }
    bench.report.note(
        "New seconds: the time of %s calls and what follows them, for each call. After `flush()`"
                .formatted(Unit.count(bench.game.range().seconds()))
            + " the data survives a kill, as it does in rrd4j's mapped file. After `close()` it is"
            + " downsampled and synced; rrd4j is closed too.");
  }

  private static Cost count(Bench bench, String method, int threads, boolean cachedClock) {
    Map<String, ?> parameters =
        Map.of("directory", bench.workspace.fresh(), "cachedClock", cachedClock);
    return bench.jmh.measure(CounterBenchmark.class, method, threads, parameters);
  }

  /** JMH's own work shows as thousandths of a byte. */
  private static double bytes(Cost cost) {
    return Math.round(cost.allocatedBytes() * 10) / 10.0;
  }

  private static double newSecond(Bench bench, String method, boolean closes) {
    Map<String, ?> parameters =
        Map.of("path", bench.workspace.fresh(), "hours", bench.game.hours(), "closes", closes);
    return bench.jmh.measure(NewSecondBenchmark.class, method, 1, parameters).seconds()
        / bench.game.range().seconds();
  }
}
