package dev.tallyring.cli;

import static dev.tallyring.cli.Cli.MARCH;
import static dev.tallyring.cli.Sample.END;
import static dev.tallyring.cli.Sample.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Moves a store to the real Prometheus and VictoriaMetrics, and reads its numbers back there. */
class MoveTest {
  private static final List<String> ODD_VALUES =
      List.of("a b,c=d", "say \"hi\"", "C:\\", "C:/", "two\nlines", "東京");

  @TempDir Path folder;
  private Cli cli;
  private Sample sample;

  @BeforeEach
  void fill() {
    cli = new Cli(folder);
    sample = new Sample(8, cli.path("s"));
    try (Store store = Store.builder(cli.path("s")).withoutThread().open()) {
      for (String value : ODD_VALUES) {
        store.counter("odd", "the key", value).addAt((END - 1) * 1_000, 5);
      }
      for (long day = END - 2 * 86_400; day < END; day += 86_400) {
        store.counter("rare", "at", "edge").addAt(day * 1_000, 50);
        store.counter("rare", "at", "inside").addAt((day + 30) * 1_000, 10);
      }
      store.counter("rare", "at", "end").addAt((END - 1) * 1_000, 1);
    }
  }

  @Test
  void prometheusReadsTheOpenMetricsExport() throws Exception {
    Program.require("promtool");
    Program.require("prometheus");
    cli.ok("export ~/s -o ~/all.om");
    try (Program promtool =
        new Program(
            folder,
            "promtool tsdb create-blocks-from openmetrics --max-block-duration=720h all.om data")) {
      promtool.awaitSuccess();
    }
    cli.write("empty.yml", "scrape_configs: []\n");
    try (Program server =
        new Program(
            folder,
            "prometheus --config.file=empty.yml --web.listen-address=ADDRESS"
                + " --storage.tsdb.path=data --storage.tsdb.retention.time=100y")) {
      server.await("/-/ready", "is Ready");
      checkNumbers(server, "web_hits", "calls_seconds_total", "heat");
      long warm = Arrays.stream(sample.heat).filter(value -> value <= 32).count();
      assertThat(server.count("last_over_time(heat_histogram_bucket{le=\"32\"}[1h])", END))
          .isEqualTo(warm);
      checkWindowsWithoutTheirLeftEdge(server);
    }
  }

  @Test
  void victoriaMetricsReadsTheInfluxExport() throws Exception {
    Program.require("victoria-metrics");
    cli.ok("export ~/s -o ~/all.lp");
    try (Program server =
        new Program(
            folder,
            "victoria-metrics -httpListenAddr=ADDRESS -storageDataPath=data -retentionPeriod=100y"
                + " -search.disableCache")) {
      server.await("/health", "OK");
      server.post("/write", cli.path("all.lp"));
      long lines = cli.read("all.lp").lines().count();
      server.await("/metrics", "\nvm_rows_added_to_storage_total " + lines + "\n");
      server.await("/internal/force_flush", "");
      String samples = "sum(count_over_time({__name__!=\"\"}[5d]))";
      server.await(Program.query(samples, END + 1), "\"" + lines + "\"");
      checkNumbers(server, "web.hits", "calls_total", "heat_value");
    }
  }

  /** Prometheus 3 leaves that edge out, which a window that is a millisecond shorter imitates. */
  private void checkWindowsWithoutTheirLeftEdge(Program server) throws Exception {
    for (int window : List.of(60, 300, 3_600, 86_400)) {
      String range = "[" + (window * 1_000L - 1) + "ms]";
      for (int to = SECONDS - 2 * window; to <= SECONDS; to += window) {
        assertThat(server.value("sum(increase(web_hits_total" + range + "))", MARCH + to))
            .isCloseTo(
                (double) Sample.sum(Sample.total(sample.hits), to - window, to),
                withinPercentage(0.002));
        if (window >= 3_600 && to < SECONDS) { // The gauge ends before the last window does.
          long samples =
              Arrays.stream(sample.heat, to - window, to).filter(Double::isFinite).count();
          assertThat(
                  server.value(
                      "increase(heat_histogram_bucket{le=\"+Inf\"}" + range + ")", MARCH + to))
              .isCloseTo((double) samples, withinPercentage(0.002));
        }
      }
      // One burst in the window's first second, and one in its middle.
      assertThat(
              server.value("increase(rare_total{at=\"edge\"}" + range + ")", END - 86_400 + window))
          .isCloseTo(50, withinPercentage(0.002));
      assertThat(
              server.value(
                  "increase(rare_total{at=\"inside\"}" + range + ")", END - 86_400 + window))
          .isCloseTo(10, withinPercentage(0.002));
    }
  }

  private void checkNumbers(Program server, String hits, String callSeconds, String heat)
      throws Exception {
    // Edges in each tier: hours, minutes and seconds.
    for (int second : List.of(7 * 3_600, 86_400, SECONDS - 36_060, SECONDS - 1_234, SECONDS)) {
      for (int node = 0; node < Sample.NODES.size(); node++) {
        String series = "{node=\"" + Sample.NODES.get(node) + "\"}[5d])";
        assertThat(server.count("last_over_time(" + hits + "_total" + series, MARCH + second))
            .isEqualTo(Sample.sum(sample.hits[node], 0, second));
        assertThat(server.count("last_over_time(" + callSeconds + series, MARCH + second))
            .isEqualTo(Sample.sum(sample.calls[node], 0, second));
      }
    }
    long[] all = Sample.total(sample.hits);
    for (int window : List.of(60, 300, 3_600, 86_400)) {
      for (int to = SECONDS - 2 * window; to <= SECONDS; to += window) {
        assertThat(server.count("sum(increase(" + hits + "_total[" + window + "s]))", MARCH + to))
            .isEqualTo(Sample.sum(all, to - window, to));
      }
    }
    // The documented query for any window. Prometheus 3 leaves out a window's left edge, which one
    // that is a millisecond shorter imitates.
    String total = "sum(last_over_time(" + hits + "_total[431999999ms]%s))";
    for (int window : List.of(1, 7, 60, 1_234, 3_600)) {
      String difference = total.formatted("") + " - " + total.formatted(" offset " + window + "s");
      assertThat(server.count(difference, END - 77))
          .isEqualTo(Sample.sum(all, SECONDS - 77 - window, SECONDS - 77));
    }
    long spike = all[Sample.SPIKE];
    assertThat(server.count("max_over_time(" + hits + "_combined_peak[5d])", END)).isEqualTo(spike);
    assertThat(server.count("last_over_time(" + hits + "_combined_peak[2s])", MARCH + Sample.SPIKE))
        .isEqualTo(spike);
    assertThat(server.count("max_over_time(" + hits + "_peak{node=\"b\"}[5d])", END))
        .isEqualTo(400);

    // VictoriaMetrics keeps about twelve digits of a sample.
    DoubleSummaryStatistics old =
        Arrays.stream(sample.heat, 0, 86_400).filter(Double::isFinite).summaryStatistics();
    assertThat(server.value("max_over_time(heat_peak[2d])", MARCH + 86_399))
        .isCloseTo(old.getMax(), withinPercentage(1e-8));
    assertThat(server.value("min_over_time(heat_min[2d])", MARCH + 86_399))
        .isCloseTo(old.getMin(), withinPercentage(1e-8));
    double last = Arrays.stream(sample.heat).filter(Double::isFinite).reduce(0, (a, b) -> b);
    assertThat(server.value("last_over_time(" + heat + "[1h])", END))
        .isCloseTo(last, withinPercentage(1e-8));

    assertThat(server.count("count(last_over_time(odd_total[1m]) == 5)", END))
        .isEqualTo(ODD_VALUES.size());
  }
}
