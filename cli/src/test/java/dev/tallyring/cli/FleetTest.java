package dev.tallyring.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tallyring.store.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Three hosts forward to the real Prometheus and VictoriaMetrics, through outages of both sides.
 */
class FleetTest {
  private static final int HOSTS = 3;
  private static final int SECONDS = 1_200;
  private static final String PROMETHEUS =
      "prometheus --config.file=empty.yml --web.listen-address=ADDRESS --storage.tsdb.path=data"
          + " --web.enable-remote-write-receiver";

  private final long start = Instant.now().getEpochSecond() / 60 * 60 - SECONDS - 300;
  private final long end = start + SECONDS;
  private final Random random = new Random(16);
  private final long[][] hits = new long[HOSTS][SECONDS];
  private final List<Double> latencies = new ArrayList<>();

  @TempDir Path folder;
  private Cli cli;

  @ParameterizedTest
  @ValueSource(ints = {1, 15})
  void prometheusHasTheFleetsTotalsPeakAndPercentiles(int step) throws Exception {
    Program.require("prometheus");
    begin();
    try (Program server = new Program(folder, PROMETHEUS)) {
      forwardThroughOutages(server, "/-/ready", step, server::kill);
      checkNumbers(server, step);
    }
  }

  @Test
  void victoriaMetricsHasTheFleetsTotalsPeakAndPercentiles() throws Exception {
    Program.require("victoria-metrics");
    begin();
    try (Program server =
        new Program(
            folder,
            "victoria-metrics -httpListenAddr=ADDRESS -storageDataPath=data -search.disableCache")) {
      // It confirms samples before they are on disk, so it must be let to finish.
      forwardThroughOutages(server, "/health", 15, server::stop);
      server.stop();
      server.restart();
      server.await("/health", "");
      checkNumbers(server, 15);
    }
  }

  @Test
  void prometheusRefusesOldSamplesAndStillGetsAllNewOnes() throws Exception {
    Program.require("prometheus");
    begin();
    record(0, 0, 60);
    record(1, 0, 60);
    try (Store store = Store.builder(cli.path("h1")).withoutThread().open()) {
      store.counter("hits", "status", "200").addAt((start - 5 * 3_600) * 1_000, 1_000);
    }
    try (Program server = new Program(folder, PROMETHEUS)) {
      server.await("/-/ready", "is Ready");
      cli.ok(forward(server, 0, 1) + " --once");
      assertThat(cli.fails(1, forward(server, 1, 1) + " --once"))
          .contains("out of bounds", "were refused");
      for (int second = 1; second <= 60; second++) {
        assertThat(server.count("sum(hits_total{host=\"h1\"})", start + second))
            .isEqualTo(1_000 + Sample.sum(hits[1], 0, second));
      }
    }
  }

  @Test
  void theManualsQueriesHoldForTotalsThatStartLateAndForLoneSamples() throws Exception {
    Program.require("prometheus");
    begin();
    try (Store store = Store.builder(cli.path("h0")).withoutThread().open()) {
      store.counter("http", "status", "503").addAt((start - 5 * 3_600) * 1_000, 1_000);
      store.counter("http", "status", "503").addAt((start + 700) * 1_000, 3);
      store.counter("http", "status", "200").addAt(start * 1_000, 2);
      store.gauge("http.seconds").recordAt(start * 1_000, 1);
      store.gauge("http.seconds").recordAt(start * 1_000, 2);
      store.gauge("http.seconds").recordAt((start + 5) * 1_000, 9);
    }
    String manual = Files.readString(Path.of("../docs/forwarding.md"));
    try (Program server = new Program(folder, PROMETHEUS)) {
      server.await("/-/ready", "is Ready");
      cli.ok(forward(server, 0, 1) + " --once --from " + start);
      for (var answer :
          Map.of("hour, exactly", 5L, "fleet's busiest second", 3L, "slowest request", 9L)
              .entrySet()) {
        Matcher row = Pattern.compile(answer.getKey() + " \\|.*`(.*)`").matcher(manual);
        assertThat(row.find()).as(answer.getKey()).isTrue();
        assertThat(server.count(row.group(1), end)).as(row.group()).isEqualTo(answer.getValue());
      }
    }
  }

  private void begin() {
    cli = new Cli(folder);
    cli.clock = InstantSource.system();
    cli.write("empty.yml", "scrape_configs: []\n");
  }

  private void forwardThroughOutages(Program server, String ready, int step, Runnable outage)
      throws Exception {
    server.await(ready, ready.equals("/health") ? "OK" : "is Ready");
    for (int host = 0; host < HOSTS; host++) {
      record(host, 0, SECONDS / 2);
      cli.ok(forward(server, host, step) + " --once");
      record(host, SECONDS / 2, SECONDS);
    }
    outage.run();
    try (Program forwarder =
        Program.tallyring(folder, forward(server, 0, step).replace("~/", ""))) {
      forwarder.awaitOutput("Trying again");
      server.restart();
      forwarder.awaitOutput("taking samples again");
    }
    for (int host = 0; host < HOSTS; host++) {
      cli.ok(forward(server, host, step) + " --once");
    }
  }

  private String forward(Program server, int host, int step) {
    return "forward ~/h%d --state ~/h%d.state --set host=h%d --step %ds --url %s"
        .formatted(host, host, host, step, server.url("/api/v1/write"));
  }

  /** Each host is slower than the last, so that no one of them has the fleet's percentiles. */
  private void record(int host, int from, int to) {
    try (Store store = Store.builder(cli.path("h" + host)).withoutThread().open()) {
      for (int second = from; second < to; second++) {
        hits[host][second] = second == 700 + host ? 300L + 50L * host : 1L + random.nextInt(8);
        for (int i = 0; i < hits[host][second]; i++) {
          long millis = (start + second) * 1_000 + random.nextInt(1_000);
          String status = random.nextInt(20) == 0 ? "503" : "200";
          double seconds = Math.exp(random.nextGaussian() + host - 4);
          latencies.add(seconds);
          store.counter("hits", "status", status).addAt(millis, 1);
          store.gauge("took.seconds", "status", status).recordAt(millis, seconds);
        }
      }
    }
  }

  private void checkNumbers(Program server, int step) throws Exception {
    long[] fleet = new long[SECONDS];
    Arrays.setAll(fleet, second -> hits[0][second] + hits[1][second] + hits[2][second]);
    for (int second : List.of(60, 600, 615, 900, SECONDS)) {
      assertThat(server.count("sum(last_over_time(hits_total[1h]))", start + second))
          .isEqualTo(Sample.sum(fleet, 0, second));
    }
    if (step == 1) {
      String perSecond = "sum(hits_total - hits_total offset 1s)";
      assertThat(server.count("max_over_time(" + perSecond + "[20m:1s])", end))
          .isEqualTo(Arrays.stream(fleet).max().orElseThrow());
    } else {
      assertThat(server.count("max(max_over_time(hits_combined_peak[1h]))", end)).isEqualTo(400);
    }
    assertThat(server.count("sum(last_over_time(took_seconds_histogram_count[1h]))", end))
        .isEqualTo(latencies.size());
    Collections.sort(latencies);
    for (double share : List.of(0.5, 0.99)) {
      String buckets = "sum by (le) (last_over_time(took_seconds_histogram_bucket[1h]))";
      assertThat(server.value("histogram_quantile(" + share + ", " + buckets + ")", end))
          .isCloseTo(latencies.get((int) (share * latencies.size())), withinPercentage(2));
    }
  }
}
