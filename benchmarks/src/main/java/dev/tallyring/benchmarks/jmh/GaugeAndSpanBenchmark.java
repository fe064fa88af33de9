package dev.tallyring.benchmarks.jmh;

import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Query;
import dev.tallyring.store.Gauge;
import dev.tallyring.store.Spans;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Takes a latency, or opens and closes a span, with all threads on one series and the store's
 * writer running. In the end the gauge must hold a sample for each call, and no span may be left
 * open.
 */
@BenchmarkMode(Mode.AverageTime)
public class GaugeAndSpanBenchmark {
  /** The series. One run uses only one of them. */
  @State(Scope.Benchmark)
  @SuppressWarnings("NullAway.Init") // JMH sets the fields.
  public static class Series {
    @Param("")
    public String directory;

    final Queue<Latencies> callers = new ConcurrentLinkedQueue<>();
    Gauge gauge;
    Spans spans;
    private Store store;

    @Setup
    public void open() {
      store = Store.open(Path.of(directory));
      gauge = store.gauge("took");
      spans = store.spans("open");
    }

    @TearDown
    public void check() throws InterruptedException {
      // One more of each, so that both metrics exist in either run.
      gauge.record(1);
      long nextSecond = System.currentTimeMillis() / 1_000 + 1;
      spans.addAt(nextSecond * 1_000, (nextSecond + 1) * 1_000);
      Thread.sleep(1_000);
      try (Store closing = store) {
        long count =
            Query.of("took")
                .aggregate(Aggregate.COUNT)
                .list(closing)
                .get(0)
                .getLong(Aggregate.COUNT);
        Query after = Query.of("open").from(Instant.ofEpochSecond(nextSecond));
        long open = after.aggregate(Aggregate.SUM).list(closing).get(0).getLong(Aggregate.SUM);
        long samples = callers.stream().mapToLong(caller -> caller.taken).sum();
        if (count != samples + 1 || open != 1) {
          throw new IllegalStateException(
              count + " of " + (samples + 1) + " samples, and " + (open - 1) + " spans left open.");
        }
      }
    }
  }

  /** One thread's log-normal latencies around 50 ms. */
  @State(Scope.Thread)
  public static class Latencies {
    final double[] values = new double[4_096];
    long taken;

    @Setup
    public void draw() {
      Random random = new Random(1);
      Arrays.setAll(values, unused -> 0.05 * Math.exp(random.nextGaussian()));
    }

    @Setup
    public void join(Series series) {
      series.callers.add(this);
    }
  }

  @Benchmark
  public void record(Series series, Latencies own) {
    series.gauge.record(own.values[(int) own.taken++ & (own.values.length - 1)]);
  }

  @Benchmark
  public void openAndClose(Series series) {
    series.spans.open().close();
  }
}
