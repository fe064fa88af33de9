package dev.tallyring.benchmarks.latency;

import static dev.tallyring.query.Aggregate.COUNT;

import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.benchmarks.data.WebTraffic;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Query;
import dev.tallyring.query.Row;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.agrona.collections.Int2ObjectHashMap;

/** Tallyring as a host uses it: each call builds its query and takes a snapshot of its own. */
public final class LatencyTallyring implements LatencyEngine {
  private static final String METRIC = "took";

  private final Store store;

  LatencyTallyring(Path directory) {
    store = Store.builder(directory).mustExist().open();
  }

  /** Makes a store with the default retention that holds the traffic's latencies. */
  public static void load(WebTraffic traffic, Path directory) {
    try (Store store = Store.open(directory);
        BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      Int2ObjectHashMap<BulkLoad.Series> byStatus = new Int2ObjectHashMap<>();
      traffic.play(
          request ->
              byStatus
                  .computeIfAbsent(
                      request.status(),
                      (int status) ->
                          batch.series(
                              METRIC, Kind.GAUGE, Map.of("status", Integer.toString(status))))
                  .record(request.epochMillis(), request.tookMillis() / 1e3));
      load.commit();
    }
  }

  @Override
  public List<Quantiles> hourly(Range range) {
    Aggregate<Number> p50 = Aggregate.percentile(50);
    Aggregate<Number> p99 = Aggregate.percentile(99);
    Query byStatus = Query.of(METRIC).from(range.from()).to(range.to()).by("status");
    List<Quantiles> rows = new ArrayList<>();
    for (Row row : byStatus.aggregate(COUNT, p50, p99).step(Duration.ofHours(1)).list(store)) {
      if (row.getLong(COUNT) > 0) {
        int status = Integer.parseInt(row.group().getOrDefault("status", ""));
        rows.add(
            new Quantiles(
                status,
                row.start().getEpochSecond(),
                row.getLong(COUNT),
                row.getDouble(p50),
                row.getDouble(p99)));
      }
    }
    return rows;
  }

  @Override
  public void close() {
    store.close();
  }
}
