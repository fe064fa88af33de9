package dev.tallyring.benchmarks.section;

import static dev.tallyring.benchmarks.report.Unit.BYTES;
import static dev.tallyring.benchmarks.report.Unit.SECONDS;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.benchmarks.data.WebTraffic;
import dev.tallyring.benchmarks.explorer.PageClient;
import dev.tallyring.benchmarks.explorer.WebStore;
import dev.tallyring.benchmarks.harness.Check;
import dev.tallyring.benchmarks.harness.Readings;
import dev.tallyring.benchmarks.report.Comparisons;
import dev.tallyring.benchmarks.report.Table;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.benchmarks.report.Unit;
import dev.tallyring.store.Store;
import dev.tallyring.web.ExplorerServer;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;

/** The explorer's views of the web workload, asked over loopback as its page asks for them. */
final class Exploring {
  private static final int PER_SECOND = 40;
  private static final int SHORT_HOURS = 3 * 24;
  private static final List<String> SPLITS = List.of("", "status", "page");
  private static final Duration WARM_UP = Duration.ofSeconds(2);
  private static final Duration TIMED = Duration.ofSeconds(3);
  private static final int LEAST_VIEWS = 5;
  private static final int CLIENTS = 8;
  private static final int LOAD_SECONDS = 60;

  private static final Target INSTANT_AT_ANY_LENGTH =
      new Target("at most 2× slower, and 50 ms", (ours, few) -> ours <= 2 * few && ours <= 0.05);

  /** The writer opens and closes a few files as it goes. A leak would add one for each view. */
  private static final int FILES_OF_THE_WRITER = 8;

  private Exploring() {}

  /** A view of all of 30 days beside a view of all of 3. */
  static void views(Bench bench) {
    int hours = bench.scaled(SHORT_HOURS);
    double[] few = slowViewSeconds(bench, new WebTraffic(hours, PER_SECOND));
    double[] many = slowViewSeconds(bench, new WebTraffic(10 * hours, PER_SECOND));
    Comparisons table = bench.report.comparisons("The explorer");
    for (int i = 0; i < SPLITS.size(); i++) {
      String split = SPLITS.get(i);
      table.compare(
          "A view of " + 10 * hours + " hours, " + (split.isEmpty() ? "in total" : "by " + split),
          SECONDS,
          many[i],
          hours + " hours",
          few[i],
          split.equals("page")
              ? new Target("at most 1 s", (ours, any) -> ours <= 1)
              : INSTANT_AT_ANY_LENGTH);
    }
    table.note(
        "Each view is a chart of 1,000 columns of the whole store, over HTTP. Times are 95th"
            + " percentiles. The store has "
            + PER_SECOND
            + " requests a second to "
            + Unit.count(WebTraffic.PAGES)
            + " pages.");
  }

  private static double[] slowViewSeconds(Bench bench, WebTraffic traffic) {
    WebStore data = WebStore.load(traffic, bench.workspace.fresh());
    try (Store store = Store.openReadOnly(data.directory());
        ExplorerServer server = ExplorerServer.start(store, 0)) {
      PageClient page = new PageClient(server.uri());
      return SPLITS.stream()
          .mapToDouble(
              split -> {
                Runnable view =
                    () ->
                        Check.same(
                            "The first peak", data.peak(), page.view(traffic.range(), split));
                secondsOfEach(view, WARM_UP);
                double[] seconds = secondsOfEach(view, TIMED);
                return seconds[(int) Math.ceil(0.95 * seconds.length) - 1];
              })
          .toArray();
    }
  }

  /** Repeats some work for a while, and gives its times in rising order. */
  private static double[] secondsOfEach(Runnable work, Duration during) {
    List<Double> seconds = new ArrayList<>();
    long end = System.nanoTime() + during.toNanos();
    while (seconds.size() < LEAST_VIEWS || System.nanoTime() - end < 0) {
      long start = System.nanoTime();
      work.run();
      seconds.add((System.nanoTime() - start) / 1e9);
    }
    return seconds.stream().mapToDouble(Double::doubleValue).sorted().toArray();
  }

  /** Clients that never pause, beside a host that records. Any error of theirs ends the run. */
  static void clients(Bench bench) {
    WebTraffic traffic = new WebTraffic(bench.scaled(SHORT_HOURS), PER_SECOND);
    WebStore data = WebStore.load(traffic, bench.workspace.fresh());
    Table table =
        bench.report.table(
            CLIENTS + " clients of the explorer", "After", "Views", "Live heap", "Open files");
    ExecutorService threads = Executors.newCachedThreadPool();
    try (Store store = Store.open(data.directory());
        ExplorerServer server = ExplorerServer.start(store, 0)) {
      int seconds = bench.scaled(LOAD_SECONDS / 3);
      long views = 0;
      long recorded = 0;
      List<Held> held = new ArrayList<>();
      for (int third = 1; third <= 3; third++) {
        long end = System.nanoTime() + Duration.ofSeconds(seconds).toNanos();
        List<CompletableFuture<Long>> clients = new ArrayList<>();
        for (int client = 0; client < CLIENTS; client++) {
          SplittableRandom random = new SplittableRandom((long) third * CLIENTS + client);
          clients.add(
              CompletableFuture.supplyAsync(
                  () -> browse(new PageClient(server.uri()), traffic.range(), random, end),
                  threads));
        }
        recorded += record(store, end);
        views += clients.stream().mapToLong(CompletableFuture::join).sum();
        Held now = new Held((double) Readings.liveHeapBytes(), openFiles());
        held.add(now);
        table.row(
            third * seconds + " s",
            Unit.count(views),
            BYTES.format(now.heapBytes),
            Unit.NUMBER.format(now.files));
      }
      judge(bench, held.get(0), held.get(2));
      Check.sum(store, WebStore.METRIC, data.requests() + recorded);
    } finally {
      threads.shutdownNow();
    }
    table.note("No request failed, and the host's count was right. The clients share its JVM.");
  }

  private record Held(double heapBytes, double files) {}

  private static void judge(Bench bench, Held early, Held late) {
    if (late.files > early.files + FILES_OF_THE_WRITER) {
      throw new IllegalStateException(
          "Open files grew from " + early.files + " to " + late.files + ".");
    }
    bench
        .report
        .comparisons("The explorer's heap")
        .compare(
            "After all views",
            BYTES,
            late.heapBytes,
            "a third of them",
            early.heapBytes,
            new Target("at most a quarter larger", (ours, before) -> ours <= 1.25 * before));
  }

  /** Views the last five minutes, and ranges of every length in the past. */
  private static long browse(PageClient page, Range past, SplittableRandom random, long endNanos) {
    long views = 0;
    for (; System.nanoTime() - endNanos < 0; views++) {
      long length = (past.toSecond() - past.fromSecond()) >> random.nextInt(10);
      long from = random.nextLong(past.fromSecond(), past.toSecond() - length + 1);
      long now = System.currentTimeMillis() / 1_000;
      Range range =
          random.nextInt(4) == 0 ? new Range(now - 300, now) : new Range(from, from + length);
      page.view(range, SPLITS.get(random.nextInt(SPLITS.size())));
    }
    return views;
  }

  private static long record(Store store, long endNanos) {
    long events = 0;
    for (; System.nanoTime() - endNanos < 0; events++) {
      String page = "/item/" + (1 + events % 100);
      store.counter(WebStore.METRIC, "page", page, "status", "200", "method", "GET").increment();
      LockSupport.parkNanos(Duration.ofMillis(1).toNanos());
    }
    return events;
  }

  private static double openFiles() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
        ? (double) unix.getOpenFileDescriptorCount()
        : Double.NaN;
  }
}
