package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.BYTES;
import static dev.tallyring.benchmarks.report.Unit.SECONDS;

import dev.tallyring.benchmarks.harness.Processes;
import dev.tallyring.benchmarks.harness.Readings;
import dev.tallyring.benchmarks.harness.Trees;
import dev.tallyring.benchmarks.program.LiveSeries;
import dev.tallyring.benchmarks.program.LiveSeries.Reading;
import dev.tallyring.benchmarks.report.Table;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.benchmarks.report.Unit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** How the writer's cost grows with the number of series, busy or idle. */
final class LiveWriting {
  private static final String HEAP = "-Xmx512m";

  private LiveWriting() {}

  static void busy(Bench bench, int series, int usualHours) throws IOException {
    measure(bench, series, 0, bench.scaled(usualHours));
  }

  /** The same hours for both, so that compiling and the end of the day weigh alike. */
  static void grow(Bench bench) throws IOException {
    int hours = bench.scaled(2);
    double few = measure(bench, 1_000, 0, hours);
    double many = measure(bench, 10_000, 0, hours);
    bench.report.compare(
        "Writer's CPU, 10,000 live series",
        Unit.SHARE,
        many,
        "1,000 series",
        few,
        Target.atMostTimes(11));
  }

  static void idle(Bench bench) throws IOException {
    for (int idle : new int[] {0, 10_000, 100_000}) {
      measure(bench, 100, idle, bench.scaled(4));
    }
  }

  /** Returns the writer's share of a core. */
  private static double measure(Bench bench, int live, int idle, int hours) throws IOException {
    Path store = bench.workspace.fresh();
    ProcessBuilder host = Processes.java(List.of(HEAP), LiveSeries.class, store, live, idle, hours);
    Readings readings = new Readings(Processes.run(host).output());
    Trees.delete(store);
    double kept = readings.get(Reading.KEPT_BYTES);
    table(bench)
        .row(
            Unit.count(live),
            Unit.count(idle),
            Unit.count(hours),
            Unit.SHARE.format(readings.get(Reading.WRITER_CPU_SHARE)),
            BYTES.format(readings.get(Reading.HEAP_BYTES)),
            BYTES.format(kept / hours),
            Unit.NUMBER.format(readings.get(Reading.WRITTEN_BYTES) / kept),
            Unit.NUMBER.format(readings.get(Reading.KERNEL_WRITTEN_BYTES) / kept),
            SECONDS.format(readings.get(Reading.LONGEST_SEAL_SECONDS)),
            SECONDS.format(readings.get(Reading.CALL_P9999_SECONDS)),
            SECONDS.format(readings.get(Reading.CALL_MAX_SECONDS)));
    return readings.get(Reading.WRITER_CPU_SHARE);
  }

  private static Table table(Bench bench) {
    Table table =
        bench.report.table(
            "Live and idle series",
            "Live",
            "Idle",
            "Hours",
            "Writer's CPU",
            "Heap",
            "Kept each hour",
            "Written ÷ kept",
            "The same in pages",
            "Longest seal",
            "Call p99.99",
            "Slowest call");
    table.note(
        "Each live series gets 1 to 16 events in every second of a simulated clock. Each idle one"
            + " had an event two days before, and the host still holds its handle.");
    table.note(
        "The writer's CPU is its share of one core in simulated time, without the collector's"
            + " threads. The heap is the most that was live at the end of an hour, with `"
            + HEAP
            + "`.");
    table.note(
        "Written bytes are counted by the store, and again by Linux, which writes a page anew after each sync.");
    table.note("Calls are timed while an hour is sealed, one every 10 µs.");
    return table;
  }
}
