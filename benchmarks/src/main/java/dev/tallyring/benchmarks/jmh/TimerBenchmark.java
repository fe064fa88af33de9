package dev.tallyring.benchmarks.jmh;

import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.store.Store;
import dev.tallyring.store.micrometer.TallyringMeterRegistry;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Records one log-normal duration, with all threads on one Micrometer timer that can answer
 * percentiles. In the end, the timer and the store must hold as many events as there were calls.
 */
@BenchmarkMode(Mode.AverageTime)
public class TimerBenchmark {
  private static final int DURATIONS = 4_096;

  /** The timer of one registry. */
  @State(Scope.Benchmark)
  @SuppressWarnings("NullAway.Init") // JMH sets the fields.
  public static class SharedTimer {
    @Param("")
    public String directory;

    @Param("false")
    public boolean prometheus;

    final Queue<TimerCaller> callers = new ConcurrentLinkedQueue<>();
    long[] nanos;
    Timer timer;
    private MeterRegistry registry;
    private Store store;

    @Setup
    public void open() {
      Random random = new Random(1);
      nanos =
          LongStream.generate(() -> (long) (2e7 * Math.exp(random.nextGaussian())))
              .limit(DURATIONS)
              .toArray();
      store = Store.open(Path.of(directory));
      registry =
          prometheus
              ? new PrometheusMeterRegistry(PrometheusConfig.DEFAULT)
              : new TallyringMeterRegistry(store);
      timer = Timer.builder("requests").publishPercentileHistogram(prometheus).register(registry);
    }

    @TearDown
    public void check() {
      long calls = callers.stream().mapToLong(caller -> caller.calls).sum();
      Check.same("The timer's count", calls, timer.count());
      if (!prometheus) {
        Check.sum(store, "requests", calls);
      }
      registry.close();
      store.close();
    }
  }

  /** One thread's calls. JMH lets all threads finish before any of them tears down. */
  @State(Scope.Thread)
  public static class TimerCaller {
    long calls;

    @Setup
    public void join(SharedTimer shared) {
      shared.callers.add(this);
    }
  }

  @Benchmark
  public void record(SharedTimer shared, TimerCaller caller) {
    shared.timer.record(shared.nanos[(int) caller.calls++ & (DURATIONS - 1)], TimeUnit.NANOSECONDS);
  }
}
