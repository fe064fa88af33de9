package dev.tallyring.benchmarks.jmh;

import dev.tallyring.benchmarks.data.Game;
import dev.tallyring.benchmarks.engine.Product;
import dev.tallyring.benchmarks.latency.LatencyEngine;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Tallyring or DuckDB gives hourly percentiles by status, for other hours each time. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class LatencyBenchmark {
  @Param public Product product;

  @Param("")
  public String data;

  @Param("0")
  public int hours;

  private final SplittableRandom random = new SplittableRandom(1);
  private LatencyEngine engine;

  @Setup
  public void open() {
    engine = LatencyEngine.open(product, Path.of(data));
  }

  @Benchmark
  public List<LatencyEngine.Quantiles> ask() {
    return engine.hourly(new Game(hours).range().ragged(random).wholeHours());
  }

  @TearDown
  public void close() {
    engine.close();
  }
}
