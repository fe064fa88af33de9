package dev.tallyring.benchmarks.jmh;

import dev.tallyring.benchmarks.engine.Product;
import dev.tallyring.benchmarks.wide.WideDuckDb;
import dev.tallyring.benchmarks.wide.WideEngine;
import dev.tallyring.benchmarks.wide.WideQuestion;
import dev.tallyring.benchmarks.wide.WideTallyring;
import dev.tallyring.benchmarks.wide.Workload;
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

/** Tallyring or DuckDB answers one question about thousands of series. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class WideBenchmark {
  @Param public Product product;
  @Param public Workload workload;
  @Param public WideQuestion question;

  @Param("")
  public String data;

  @Param("0")
  public int hours;

  private final SplittableRandom random = new SplittableRandom(1);
  private WideEngine engine;

  public static WideEngine open(Product product, Workload workload, Path data) {
    return product == Product.TALLYRING
        ? new WideTallyring(workload, data)
        : new WideDuckDb(workload, data);
  }

  @Setup
  public void open() {
    engine = open(product, workload, Path.of(data));
  }

  @Benchmark
  public List<WideEngine.Figure> ask() {
    return engine.ask(question, question.within(Workload.range(hours), random));
  }

  @TearDown
  public void close() {
    engine.close();
  }
}
