package dev.tallyring.benchmarks.jmh;

import dev.tallyring.benchmarks.data.Game;
import dev.tallyring.benchmarks.data.SimulatedClock;
import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.store.Counter;
import dev.tallyring.store.Store;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Counts one event, with all threads on one counter and the store's writer running. In the end, the
 * counter must hold as many events as there were calls.
 */
@BenchmarkMode(Mode.AverageTime)
public class CounterBenchmark {
  /** The counters. One run uses only one of them. */
  @State(Scope.Benchmark)
  @SuppressWarnings("NullAway.Init") // JMH sets the fields.
  public static class Shared {
    @Param("")
    public String directory;

    @Param("false")
    public boolean cachedClock;

    final LongAdder adder = new LongAdder();
    final io.micrometer.core.instrument.Counter meter = new SimpleMeterRegistry().counter("events");
    final Queue<Caller> callers = new ConcurrentLinkedQueue<>();
    Counter counter;
    private Store store;

    @Setup
    public void open() {
      InstantSource clock =
          cachedClock ? new SimulatedClock(Game.START_SECOND) : InstantSource.system();
      store = Store.builder(Path.of(directory)).clock(clock).open();
      counter = store.counter("events");
    }

    @TearDown
    public void check() {
      // One more, so that the metric exists also in a peer's run.
      counter.increment();
      store.close();
      try (Store reopened = Store.openReadOnly(Path.of(directory))) {
        long calls = callers.stream().mapToLong(caller -> caller.calls).sum();
        Check.sum(reopened, "events", 1 + calls - adder.sum() - (long) meter.count());
      }
    }
  }

  /** One thread's calls. */
  @State(Scope.Thread)
  public static class Caller {
    long calls;

    @Setup
    public void join(Shared shared) {
      shared.callers.add(this);
    }
  }

  @Benchmark
  public void increment(Shared shared, Caller caller) {
    caller.calls++;
    shared.counter.increment();
  }

  @Benchmark
  public void addAt(Shared shared, Caller caller) {
    shared.counter.addAt(Game.START_SECOND * 1_000 + (caller.calls++ & 511), 1);
  }

  /** The least that counting by the second can cost on the system's clock. */
  @Benchmark
  public long clockAndAdder(Shared shared, Caller caller) {
    caller.calls++;
    long now = System.currentTimeMillis();
    shared.adder.increment();
    return now;
  }

  @Benchmark
  public void micrometer(Shared shared, Caller caller) {
    caller.calls++;
    shared.meter.increment();
  }
}
