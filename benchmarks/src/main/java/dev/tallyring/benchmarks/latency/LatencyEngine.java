package dev.tallyring.benchmarks.latency;

import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.benchmarks.engine.Product;
import java.nio.file.Path;
import java.util.List;

/** Something that holds each request's latency in seconds, by status. For one thread. */
public interface LatencyEngine extends AutoCloseable {
  /** The latencies of one status in one hour. */
  record Quantiles(int status, long startSecond, long count, double p50, double p99) {}

  static LatencyEngine open(Product product, Path data) {
    return product == Product.TALLYRING ? new LatencyTallyring(data) : new LatencyDuckDb(data);
  }

  /** A row for each status and hour that had requests, in any order. */
  List<Quantiles> hourly(Range range);

  @Override
  void close();
}
