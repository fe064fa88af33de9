package dev.tallyring.benchmarks.section;

import com.sun.net.httpserver.HttpServer;
import dev.tallyring.benchmarks.data.Game;
import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.benchmarks.report.Unit;
import dev.tallyring.formats.export.Export;
import dev.tallyring.formats.export.ExportFormat;
import dev.tallyring.formats.forward.ForwardHealth;
import dev.tallyring.formats.forward.Forwarder;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;

/** How fast a forwarder catches up, beside the text export of the same samples. */
final class Forwarding {
  private static final int SERIES = 1_000;
  private static final int ROUNDS = 3;

  private Forwarding() {}

  static void catchUp(Bench bench) throws IOException {
    int seconds = bench.scaled(1_800);
    long samples = SERIES * (seconds + 1L);
    long echoes = SERIES * ((seconds + 59L) / 60); // The export repeats each minute's first sample.
    AtomicLong wireBytes = new AtomicLong();
    HttpServer receiver = discardingReceiver(wireBytes);
    double forwarding = Double.MAX_VALUE;
    double exporting = Double.MAX_VALUE;
    try (Store store = Store.builder(bench.workspace.fresh()).withoutThread().open()) {
      load(store, seconds);
      URI url = URI.create("http://127.0.0.1:" + receiver.getAddress().getPort() + "/");
      for (int round = 0; round < ROUNDS; round++) {
        long start = System.nanoTime();
        ForwardHealth health =
            Forwarder.builder(store, url, bench.workspace.fresh())
                .label("instance", "web-1")
                .once(Duration.ZERO);
        long middle = System.nanoTime();
        long lines = exportLines(store);
        forwarding = Math.min(forwarding, (middle - start) / 1e9);
        exporting = Math.min(exporting, (System.nanoTime() - middle) / 1e9);
        Check.same("The number of forwarded samples", samples, health.sentSamples());
        Check.same(
            "The number of exported samples", samples + echoes, lines - 3); // TYPE, HELP and EOF.
      }
    } finally {
      receiver.stop(0);
    }
    var table =
        bench.report.table(
            "Forwarding", "Work", "Samples a second", "OpenMetrics export", "Bytes a sample");
    table.row(
        "Catch up on " + Unit.count(samples) + " samples of " + Unit.count(SERIES) + " counters",
        Unit.count(Math.round(samples / forwarding)),
        Unit.count(Math.round((samples + echoes) / exporting)),
        Unit.BYTES.format((double) wireBytes.get() / ROUNDS / samples));
    table.note(
        "The best of three runs, to a receiver on loopback that discards what it gets. Each sample has four labels.");
  }

  private static void load(Store store, int seconds) {
    Random random = new Random(1);
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      for (int i = 0; i < SERIES; i++) {
        Map<String, String> labels =
            Map.of(
                "uri",
                "/api/items/" + i / 4,
                "status",
                "" + (200 + 100 * (i % 4)),
                "method",
                "GET");
        BulkLoad.Series series = batch.series("http.server.requests", Kind.COUNTER, labels);
        for (long second = Game.START_SECOND; second < Game.START_SECOND + seconds; second++) {
          series.add(second * 1_000, 1L + random.nextInt(50));
        }
      }
      load.commit();
    }
  }

  private static HttpServer discardingReceiver(AtomicLong bytes) throws IOException {
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    HttpServer server = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            bytes.addAndGet(exchange.getRequestBody().transferTo(OutputStream.nullOutputStream()));
            exchange.sendResponseHeaders(204, -1);
          }
        });
    server.start();
    return server;
  }

  private static long exportLines(Store store) throws IOException {
    long[] lines = {0};
    OutputStream counter =
        new OutputStream() {
          @Override
          public void write(int next) {
            lines[0] += next == '\n' ? 1 : 0;
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            for (int i = offset; i < offset + length; i++) {
              write(bytes[i]);
            }
          }
        };
    Export.as(ExportFormat.OPENMETRICS).write(store, counter);
    return lines[0];
  }
}
