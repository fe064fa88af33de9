package dev.tallyring.benchmarks.explorer;

import dev.tallyring.benchmarks.data.WebTraffic;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * A store that counts web traffic by page, status and method, and what it should answer.
 *
 * @param peak the requests of the busiest second
 */
public record WebStore(Path directory, long requests, long peak) {
  public static final String METRIC = "web";

  public static WebStore load(WebTraffic traffic, Path directory) {
    long start = traffic.range().fromSecond();
    int[] counts = new int[traffic.hours() * 3_600];
    try (Store store = Store.open(directory);
        BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      Int2ObjectHashMap<BulkLoad.Series> series = new Int2ObjectHashMap<>();
      traffic.play(
          request -> {
            int isGet = request.method().equals("GET") ? 1 : 0;
            int key = (request.page() * 1_000 + request.status()) * 2 + isGet;
            series
                .computeIfAbsent(
                    key, (int any) -> batch.series(METRIC, Kind.COUNTER, labels(request)))
                .add(request.epochMillis(), 1);
            counts[(int) (request.epochMillis() / 1_000 - start)]++;
          });
      load.commit();
    }
    return new WebStore(
        directory,
        Arrays.stream(counts).asLongStream().sum(),
        Arrays.stream(counts).max().orElse(0));
  }

  private static Map<String, String> labels(WebTraffic.Request request) {
    return Map.of(
        "page",
        request.path(),
        "status",
        Integer.toString(request.status()),
        "method",
        request.method());
  }
}
