import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Store;
import dev.tallyring.web.ExplorerServer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * A made-up web shop for the explorer to show: a year of orders, and two days of a service's usual
 * meters. Twenty minutes ago it had an incident. A long GC pause held the database connections,
 * requests piled up, and customers retried a checkout that failed. It goes on recording until Ctrl-C.
 *
 * <p>examples/explore runs it, with a new directory and a port as arguments.
 */
public class Shop {
  private static final int DAY = 86_400;
  private static final int INCIDENT_SECONDS = 14;

  private record Page(String uri, String method, double share, double medianSeconds) {}

  private static final List<Page> PAGES =
      List.of(
          new Page("/products/{id}", "GET", 0.38, 0.021),
          new Page("/", "GET", 0.24, 0.008),
          new Page("/search", "GET", 0.20, 0.065),
          new Page("/cart", "POST", 0.12, 0.030),
          new Page("/checkout", "POST", 0.06, 0.140));
  private static final Page CHECKOUT = PAGES.get(4);
  private static final List<String> COUNTRIES = List.of("de", "de", "de", "fr", "fr", "nl", "be");

  /** Where the numbers go: the past to a bulk load, the present to the store. */
  private interface Meters {
    void put(Kind kind, String metric, long second, double value, String... labels);
  }

  private final SplittableRandom random = new SplittableRandom(7);
  private final long incident;
  private double youngBytes;

  private Shop(long incident) {
    this.incident = incident;
  }

  public static void main(String[] args) throws InterruptedException {
    long now = Instant.now().getEpochSecond();
    Shop shop = new Shop(now - 1_217);
    try (Store store = Store.open(Path.of(args[0]))) {
      shop.loadPast(store, now);
      try (ExplorerServer server = ExplorerServer.start(store, Integer.parseInt(args[1]))) {
        System.out.println(server.uri());
        System.err.println("Open that address, then Requests, then its first peak. Ctrl-C ends it.");
        shop.recordFrom(store, now);
      }
    }
  }

  private void loadPast(Store store, long now) {
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      Map<List<Object>, BulkLoad.Series> handles = new HashMap<>();
      Meters meters =
          (kind, metric, second, value, labels) -> {
            BulkLoad.Series series =
                handles.computeIfAbsent(
                    List.of(metric, List.of(labels)), key -> batch.series(metric, kind, map(labels)));
            switch (kind) {
              case COUNTER -> series.add(second * 1_000, (long) value);
              case GAUGE -> series.record(second * 1_000, value);
              case SPAN -> series.addSpan(second * 1_000, second * 1_000 + 1_000, (long) value);
            }
          };
      long serviceStart = now - 2 * DAY;
      for (long second = now - 365 * DAY; second < serviceStart; second += 1 + random.nextInt(300)) {
        order(meters, second, poisson(busyness(second) * (2 - (now - second) / (300.0 * DAY))));
      }
      order(meters, now - 201 * DAY - 4_321, 96); // Two sales opened, each in one second.
      order(meters, now - 27 * DAY - 30_000, 173);
      for (long second = serviceStart; second < now; second++) {
        live(meters, second);
      }
      load.commit();
    }
  }

  private void recordFrom(Store store, long first) throws InterruptedException {
    Meters meters =
        (kind, metric, second, value, labels) -> {
          long millis = second * 1_000;
          switch (kind) {
            case COUNTER -> store.counter(metric, labels).addAt(millis, (long) value);
            case GAUGE -> store.gauge(metric, labels).recordAt(millis, value);
            case SPAN -> store.spans(metric, labels).addAt(millis, millis + 1_000, (long) value);
          }
        };
    for (long second = first; ; second++) {
      Thread.sleep(Math.max(0, second * 1_000 - System.currentTimeMillis()));
      live(meters, second);
    }
  }

  /** One second of the shop's life. */
  private void live(Meters meters, long second) {
    long since = second - incident;
    double trouble = since >= 0 && since < INCIDENT_SECONDS ? Math.exp(-since / 3.5) : 0;
    int requests = poisson(7 * busyness(second));
    for (int i = 0; i < requests; i++) {
      Page page = drawPage();
      double luck = random.nextDouble();
      String status = luck < 0.002 ? "500" : luck < 0.03 ? "404" : "200";
      request(meters, second, page, status, page.medianSeconds * (1 + 12 * trouble));
    }
    int retries = poisson(64 * trouble);
    for (int i = 0; i < retries; i++) {
      request(meters, second, CHECKOUT, "503", 2.4);
    }
    order(meters, second, poisson(busyness(second) / 75));
    int inFlight = poisson(requests * 0.15 + 110 * trouble);
    if (inFlight > 0) {
      meters.put(Kind.SPAN, "http.server.requests.active", second, inFlight);
    }
    meters.put(Kind.GAUGE, "hikaricp.connections.active", second, Math.min(20, inFlight));
    meters.put(Kind.GAUGE, "hikaricp.connections.pending", second, Math.max(0, inFlight - 20));
    runJvm(meters, second, requests + retries, since == -1);
  }

  private void request(Meters meters, long second, Page page, String status, double median) {
    String[] labels = {"uri", page.uri, "method", page.method, "status", status};
    double seconds = Math.round(median * Math.exp(random.nextGaussian(0, 0.45)) * 1e4) / 1e4;
    meters.put(Kind.COUNTER, "http.server.requests", second, 1, labels);
    meters.put(Kind.GAUGE, "http.server.requests.seconds", second, seconds, labels);
    if (!status.equals("200")) {
      String level = status.equals("404") ? "warn" : "error";
      meters.put(Kind.COUNTER, "logback.events", second, 1, "level", level);
    }
  }

  private void runJvm(Meters meters, long second, int requests, boolean collectsAll) {
    youngBytes += 2e5 * requests;
    if (youngBytes > 2.4e8 || collectsAll) {
      youngBytes = 0;
      double pause = collectsAll ? 1.8 : 0.008 * Math.exp(random.nextGaussian(0, 0.3));
      String action = collectsAll ? "end of major GC" : "end of minor GC";
      meters.put(Kind.GAUGE, "jvm.gc.pause.seconds", second, pause, "action", action);
    }
    double oldBytes = 2e8 + 3_000.0 * Math.floorMod(second - incident + 1, 2 * DAY);
    meters.put(Kind.GAUGE, "jvm.memory.used", second, youngBytes, "id", "G1 Eden Space");
    meters.put(Kind.GAUGE, "jvm.memory.used", second, oldBytes, "id", "G1 Old Gen");
    double load = collectsAll ? 0.99 : Math.min(0.9, 0.03 + 0.011 * requests);
    meters.put(Kind.GAUGE, "process.cpu.usage", second, load);
  }

  private void order(Meters meters, long second, int count) {
    for (int i = 0; i < count; i++) {
      String country = COUNTRIES.get(random.nextInt(COUNTRIES.size()));
      meters.put(Kind.COUNTER, "shop.orders", second, 1, "country", country);
    }
  }

  /** About 1, with a daily wave that is high around the incident, and ripples. */
  private double busyness(long second) {
    double angle = 2 * Math.PI * (second - incident) / DAY;
    return 1 + 0.6 * Math.cos(angle + 0.4) + 0.07 * Math.sin(second / 410.0);
  }

  private Page drawPage() {
    double luck = random.nextDouble();
    for (Page page : PAGES) {
      luck -= page.share;
      if (luck < 0) {
        return page;
      }
    }
    return CHECKOUT;
  }

  private int poisson(double mean) {
    int count = 0;
    for (double at = random.nextExponential(); at < mean; at += random.nextExponential()) {
      count++;
    }
    return count;
  }

  private static Map<String, String> map(String[] labels) {
    Map<String, String> map = new HashMap<>();
    for (int i = 0; i < labels.length; i += 2) {
      map.put(labels[i], labels[i + 1]);
    }
    return map;
  }
}
