package dev.tallyring.benchmarks.latency;

import static dev.tallyring.query.Aggregate.COUNT;
import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.SUM;

import dev.tallyring.benchmarks.data.WebTraffic;
import dev.tallyring.query.Query;
import dev.tallyring.query.Row;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The latencies of one status, as every way to import them must find them. */
public record StatusTotals(long count, long sumMillis, long maxMillis) {
  static StatusTotals ofSeconds(long count, double sum, double max) {
    return new StatusTotals(count, Math.round(sum * 1e3), Math.round(max * 1e3));
  }

  private StatusTotals plus(StatusTotals other) {
    return new StatusTotals(
        count + other.count, sumMillis + other.sumMillis, Math.max(maxMillis, other.maxMillis));
  }

  /** The right totals of some requests, by status. */
  public static Map<String, StatusTotals> of(
      WebTraffic traffic, Predicate<WebTraffic.Request> wanted) {
    Map<String, StatusTotals> totals = new TreeMap<>();
    traffic.play(
        request -> {
          if (wanted.test(request)) {
            StatusTotals one = new StatusTotals(1, request.tookMillis(), request.tookMillis());
            totals.merge(Integer.toString(request.status()), one, StatusTotals::plus);
          }
        });
    return totals;
  }

  /** Those of a gauge of seconds in a store. */
  public static Map<String, StatusTotals> inStore(Path directory, String metric) {
    Map<String, StatusTotals> totals = new TreeMap<>();
    try (Store store = Store.openReadOnly(directory)) {
      for (Row row : Query.of(metric).by("status").aggregate(COUNT, SUM, MAX).list(store)) {
        totals.put(
            row.group().getOrDefault("status", ""),
            ofSeconds(row.getLong(COUNT), row.getDouble(SUM), row.getDouble(MAX)));
      }
    }
    return totals;
  }

  /** Those of lines that have a status, a count, and a sum and a maximum in seconds. */
  public static Map<String, StatusTotals> inText(String lines) {
    Map<String, StatusTotals> totals = new TreeMap<>();
    lines
        .lines()
        .map(line -> line.split(" ", -1))
        .forEach(
            words ->
                totals.merge(
                    words[0],
                    ofSeconds(
                        Long.parseLong(words[1]),
                        Double.parseDouble(words[2]),
                        Double.parseDouble(words[3])),
                    StatusTotals::plus));
    return totals;
  }
}
