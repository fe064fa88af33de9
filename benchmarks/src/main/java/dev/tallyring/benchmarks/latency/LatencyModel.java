package dev.tallyring.benchmarks.latency;

import static java.util.Comparator.comparingInt;

import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.benchmarks.data.WebTraffic;
import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.benchmarks.latency.LatencyEngine.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.collections.IntArrayList;

/** The right answers, by sorting each hour's latencies. */
public final class LatencyModel {
  private final Range range;
  private final List<Quantiles> rows;

  private record StatusHour(int status, long startSecond) {}

  /** The largest errors of an engine's percentiles, as shares of the right values. */
  public record Errors(double p50, double p99) {}

  public LatencyModel(WebTraffic traffic) {
    range = traffic.range();
    Map<StatusHour, IntArrayList> millis = new HashMap<>();
    traffic.play(
        request ->
            millis
                .computeIfAbsent(
                    new StatusHour(request.status(), request.epochMillis() / 3_600_000 * 3_600),
                    unused -> new IntArrayList())
                .addInt(request.tookMillis()));
    List<Quantiles> unsorted = new ArrayList<>();
    millis.forEach(
        (key, list) -> {
          int[] took = list.toIntArray();
          Arrays.sort(took);
          unsorted.add(
              new Quantiles(
                  key.status,
                  key.startSecond,
                  took.length,
                  percentile(took, 50),
                  percentile(took, 99)));
        });
    rows = sorted(unsorted);
  }

  private static double percentile(int[] sortedMillis, int percent) {
    return sortedMillis[(int) ((sortedMillis.length * (long) percent + 99) / 100) - 1] / 1e3;
  }

  private static List<Quantiles> sorted(List<Quantiles> rows) {
    return rows.stream()
        .sorted(comparingInt(Quantiles::status).thenComparingLong(Quantiles::startSecond))
        .toList();
  }

  public long requests() {
    return rows.stream().mapToLong(Quantiles::count).sum();
  }

  /** Throws unless {@code engine} has the right rows and counts, and says how far off it is. */
  public Errors check(LatencyEngine engine) {
    List<Quantiles> actual = sorted(engine.hourly(range));
    Check.sameRows(engine.getClass().getSimpleName() + "'s counts", counts(rows), counts(actual));
    double p50 = 0;
    double p99 = 0;
    for (int i = 0; i < rows.size(); i++) {
      p50 = Math.max(p50, Math.abs(actual.get(i).p50() / rows.get(i).p50() - 1));
      p99 = Math.max(p99, Math.abs(actual.get(i).p99() / rows.get(i).p99() - 1));
    }
    return new Errors(p50, p99);
  }

  private static List<List<Long>> counts(List<Quantiles> rows) {
    return rows.stream()
        .map(row -> List.of((long) row.status(), row.startSecond(), row.count()))
        .toList();
  }
}
