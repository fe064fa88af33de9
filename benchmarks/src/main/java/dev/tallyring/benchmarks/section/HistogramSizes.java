package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.BYTES;

import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.store.Buckets;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.HdrHistogram.Histogram;

/** The bytes that a gauge's row takes with its histogram, beside HdrHistogram's. */
final class HistogramSizes {
  private static final long START_SECOND = 19_800L * 86_400;
  private static final int ROWS = 1_000;
  private static final double MEDIAN_MICROS = 30_000;
  private static final double SIGMA = 0.8;
  private static final double TOLERANCE = 0.011;

  private HistogramSizes() {}

  static void compare(Bench bench) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    for (int samples : new int[] {100, 1_000}) {
      List<long[]> rows = Stream.generate(() -> latencies(samples, random)).limit(ROWS).toList();
      bench.report.compare(
          "Size of the buckets of " + samples + " log-normal samples",
          BYTES,
          bytesInStore(rows, bench.workspace.fresh()) / ROWS,
          "HdrHistogram",
          rows.stream().mapToInt(HistogramSizes::compressedBytes).average().orElseThrow(),
          new Target("smaller", (ours, peers) -> ours < peers));
    }
    bench.report.note(
        "Latencies are whole microseconds, with a median of 30 ms and a sigma of 0.8. Tallyring's"
            + " figure is the whole row of a second: buckets, count, sum, extremes, and first and"
            + " last sample. HdrHistogram has two significant digits and is deflated at the highest"
            + " level. Each row's p99 is within 1.1% of the true one in both.");
  }

  private static long[] latencies(int count, SplittableRandom random) {
    return LongStream.generate(
            () -> Math.round(MEDIAN_MICROS * Math.exp(SIGMA * random.nextGaussian())))
        .limit(count)
        .toArray();
  }

  private static double bytesInStore(List<long[]> rows, Path directory) {
    try (Store store = Store.open(directory)) {
      try (BulkLoad load = store.bulkLoad()) {
        BulkLoad.Series took = load.newBatch().series("took", Kind.GAUGE, Map.of());
        for (int row = 0; row < ROWS; row++) {
          long[] samples = rows.get(row);
          for (int i = 0; i < samples.length; i++) {
            took.record(
                (START_SECOND + row) * 1_000 + i * 1_000L / samples.length, (double) samples[i]);
          }
        }
        load.commit();
      }
      try (Snapshot snapshot = store.snapshot()) {
        Buckets stored =
            snapshot
                .select("took")
                .orElseThrow()
                .read(Tier.SECOND, START_SECOND, START_SECOND + ROWS, Detail.HISTOGRAMS);
        for (int row = 0; row < ROWS; row++) {
          var histogram = stored.histogram(row);
          checkP99(
              rows.get(row), histogram.estimate(histogram.binOfRank(rankOfP99(rows.get(row)))));
        }
        return (double) snapshot.coverage().get(Tier.SECOND.ordinal()).bytes();
      }
    }
  }

  private static int compressedBytes(long[] samples) {
    Histogram histogram = new Histogram(2);
    Arrays.stream(samples).forEach(histogram::recordValue);
    checkP99(samples, (double) histogram.getValueAtPercentile(99));
    ByteBuffer buffer = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity());
    return histogram.encodeIntoCompressedByteBuffer(buffer, Deflater.BEST_COMPRESSION);
  }

  private static int rankOfP99(long[] samples) {
    return samples.length * 99 / 100;
  }

  private static void checkP99(long[] samples, double estimate) {
    long truth = Arrays.stream(samples).sorted().toArray()[rankOfP99(samples) - 1];
    if (Math.abs(estimate - (double) truth) > TOLERANCE * (double) truth) {
      throw new IllegalStateException("A p99 is " + estimate + ", but should be " + truth + ".");
    }
  }
}
