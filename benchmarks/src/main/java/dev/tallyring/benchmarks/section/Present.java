package dev.tallyring.benchmarks.section;

import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MEAN;
import static dev.tallyring.query.Aggregate.SUM;

import dev.tallyring.benchmarks.data.Game;
import dev.tallyring.benchmarks.data.SimulatedClock;
import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.benchmarks.harness.Processes;
import dev.tallyring.benchmarks.harness.Trees;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.benchmarks.report.Unit;
import dev.tallyring.query.Query;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Counter;
import dev.tallyring.store.Gauge;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** A live host on a simulated clock, with questions about its present and writes to its past. */
final class Present implements AutoCloseable {
  private static final long START = Game.START_SECOND;
  private static final int HOUR = 3_600;
  private static final int WARM_UP = 5_000;
  private static final int ROUNDS = 201;

  private final Path directory;
  private final SimulatedClock clock = new SimulatedClock(START);
  private final SplittableRandom random = new SplittableRandom(1);
  private final Store store;
  private final Counter[] requests;
  private final Gauge[] took;
  private long now = START;
  private long requestCount;

  private Present(Bench bench, int counters, int gauges) {
    directory = bench.workspace.fresh();
    store =
        Store.builder(directory)
            .clock(clock)
            .syncInterval(Duration.ofHours(1))
            .withoutThread()
            .open();
    requests = new Counter[counters];
    took = new Gauge[gauges];
    Arrays.setAll(requests, id -> store.counter("requests", "id", "i" + id));
    Arrays.setAll(took, id -> store.gauge("took", "id", "i" + id));
  }

  /** The same two questions in the last second of their hour, and two days later. */
  static void questions(Bench bench) throws IOException {
    try (Present host = new Present(bench, bench.scaled(1_000), bench.scaled(1_000))) {
      Query requests = Query.of("requests").from(at(HOUR)).to(at(2 * HOUR));
      Query took = Query.of("took").from(at(0)).to(at(2 * HOUR));
      Supplier<List<?>> peaks = () -> requests.peaks().list(host.store);
      Supplier<List<?>> hourly =
          () ->
              took.aggregate(MEAN, MAX).step(Duration.ofHours(1)).list(host.store).stream()
                  .map(row -> List.of(row.getDouble(MEAN), row.getDouble(MAX)))
                  .toList();
      host.live(2 * HOUR - 1);
      Timed livePeaks = Timed.of(peaks);
      Timed liveHourly = Timed.of(hourly);
      host.waitForHours(48);
      livePeaks.compare(bench, "Peaks of the open hour", Timed.of(peaks));
      liveHourly.compare(bench, "Hourly mean and max of today", Timed.of(hourly));
      bench.report.note(
          "Questions about the present are asked again and again in the last second of an hour, when the journal is longest. 1,000 counters and 1,000 gauges get a value each second.");
    }
  }

  private record Timed(String answer, double seconds) {
    static Timed of(Supplier<List<?>> question) throws IOException {
      List<?> answer = question.get();
      Runnable ask = () -> Check.same("The rows", answer.size(), question.get().size());
      long deadline = System.nanoTime() + Duration.ofSeconds(5).toNanos();
      for (int round = 0; round < WARM_UP && System.nanoTime() < deadline; round++) {
        ask.run();
      }
      return new Timed(answer.toString(), Processes.median(ROUNDS, round -> time(ask)));
    }

    void compare(Bench bench, String work, Timed sealed) {
      Check.same(work, sealed.answer, answer);
      bench.report.compare(
          work, Unit.SECONDS, seconds, "once sealed", sealed.seconds, Target.atMostTimes(5));
    }
  }

  static void commandLine(Bench bench) throws IOException {
    try (Present host = new Present(bench, bench.scaled(20_000), 0)) {
      host.live(HOUR - 1);
      double ours = Processes.median(15, round -> host.askCommandLine(bench));
      bench.report.compare(
          "A CLI query beside 20,000 live series, in the hour's last second",
          Unit.SECONDS,
          ours,
          "an empty JVM",
          CommandLine.emptyJvmSeconds(),
          Target.atMostTimes(8));
    }
  }

  private double askCommandLine(Bench bench) throws IOException {
    Processes.Finished query =
        Processes.run(
            Processes.command(
                bench.launcher, "query", directory, "requests", "--agg=sum", "--format=csv"));
    Check.same(
        "The command's last line",
        at(0) + "," + clock.instant() + "," + requestCount + ",true",
        query.output().lines().reduce("", (before, line) -> line));
    return query.seconds();
  }

  static void lateEvent(Bench bench) throws IOException {
    try (Present host = new Present(bench, 0, bench.scaled(2_000))) {
      host.loadYesterday();
      long before = host.store.health().writtenBytes();
      long kept = Trees.bytes(host.directory);
      host.took[0].recordAt((START - HOUR) * 1000, 1);
      host.waitForHours(1);
      long written = host.store.health().writtenBytes() - before;
      bench.report.compare(
          "Written for one sample of yesterday, in a metric of 2,000 series",
          Unit.BYTES,
          (double) written,
          "the store",
          (double) kept,
          Target.atMostBytes(200_000));
    }
  }

  /** Twenty turns a second. The first store only warms the JVM up. */
  static void inTurn(Bench bench) throws IOException {
    for (boolean warm : new boolean[] {false, true}) {
      try (Present host = new Present(bench, 1, 0)) {
        double first = Processes.median(1_001, host::turn);
        Processes.median(5_001, host::turn);
        double last = Processes.median(1_001, host::turn);
        if (warm) {
          bench.report.compare(
              "Record and query in turn, after 6,000 turns",
              Unit.SECONDS,
              last,
              "the first 1,000",
              first,
              Target.atMostTimes(2));
        }
      }
    }
  }

  private double turn(int round) {
    if (round % 20 == 0) {
      tick();
    }
    return time(
        () -> {
          requests[0].increment();
          Check.same(
              "The sum",
              ++requestCount,
              Query.of("requests").aggregate(SUM).list(store).get(0).getLong(SUM));
        });
  }

  /** Samples are eighths, so that their sums are the same in any order. */
  private void live(int seconds) {
    for (int second = 0; second < seconds; second++, tick()) {
      for (Counter counter : requests) {
        int amount = 1 + random.nextInt(16);
        counter.add(amount);
        requestCount += amount;
      }
      for (Gauge gauge : took) {
        gauge.record(random.nextInt(100_000) / 8.0);
      }
    }
  }

  private void tick() {
    clock.set(++now);
    store.maintain();
  }

  private void waitForHours(int hours) {
    store.counter("other").increment();
    store.maintain();
    now += (long) hours * HOUR;
    tick();
  }

  private void loadYesterday() {
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      for (int id = 0; id < took.length; id++) {
        BulkLoad.Series series = batch.series("took", Kind.GAUGE, Map.of("id", "i" + id));
        for (long second = START - 24 * HOUR; second < START; second += 60) {
          series.record(second * 1000, random.nextInt(100_000) / 8.0);
        }
      }
      load.commit();
    }
  }

  private static Instant at(long second) {
    return Instant.ofEpochSecond(START + second);
  }

  private static double time(Runnable work) {
    long startNanos = System.nanoTime();
    work.run();
    return (System.nanoTime() - startNanos) / 1e9;
  }

  @Override
  public void close() throws IOException {
    store.close();
    Trees.delete(directory);
  }
}
