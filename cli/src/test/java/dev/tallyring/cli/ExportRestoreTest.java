package dev.tallyring.cli;

import static dev.tallyring.cli.Cli.MARCH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Retention;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Exports a store, and imports the export. */
class ExportRestoreTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  @ParameterizedTest
  @ValueSource(longs = {5, 6})
  void jsonlRestoresEveryAnswerAndItsExactness(long seed) {
    new Sample(seed, cli.path("s"));
    cli.stdin = "time,node\n" + (MARCH + 5_000) + ",b\n"; // Late, so its hour has no exact peak.
    cli.ok("import ~/s - --name web.hits --label node");
    cli.ok("export ~/s -o ~/all.jsonl");
    cli.ok("import ~/t ~/all.jsonl");

    assertThat(cli.ok("export ~/t --format jsonl")).isEqualTo(cli.read("all.jsonl"));
    Random random = new Random(seed);
    for (String question :
        List.of(
            "query ~/s web.hits --step 1h --agg sum,min,max,max_at",
            "query ~/s web.hits{node!=a} --agg sum,max,p99",
            "query ~/s heat --step 7m --agg ohlc,count,sum,max_at,p50,p99",
            "peaks ~/s web.hits --breakdown node",
            "peaks ~/s calls --by node",
            "runs ~/s calls --above 5")) {
      for (int i = 0; i < 4; i++) {
        long from = i == 0 ? MARCH : MARCH + random.nextInt(Sample.SECONDS);
        String asked = question + " --format csv --from " + from + " --to " + Sample.END;
        assertThat(cli.ok(asked.replace("~/s", "~/t"))).as(asked).isEqualTo(cli.ok(asked));
      }
    }
  }

  @Test
  void aLabelsPeakOutlivesItsSecondsThroughARestoreAndIsNeverWrongInAMerge() {
    Random random = new Random(12);
    long[][] errorsByHost = new long[2][7_200];
    long[] errorsOfTwoPages = new long[7_200];
    for (int host = 0; host < 2; host++) {
      Retention brief = Retention.DEFAULT.with(Tier.SECOND, Duration.ofHours(1));
      try (Store store =
          Store.builder(cli.path("h" + host)).retention(brief).withoutThread().open()) {
        for (int event = 0; event < 9_000; event++) {
          int second = random.nextInt(7_200);
          int page = random.nextInt(4);
          boolean fails = random.nextBoolean();
          store
              .counter("web", "page", "p" + page, "status", fails ? "503" : "200")
              .addAt((MARCH + second) * 1_000, 1);
          errorsByHost[host][second] += fails ? 1 : 0;
          errorsOfTwoPages[second] += fails && host == 0 && page <= 1 ? 1 : 0;
        }
        for (long hour = 3; hour < 7; hour++) { // These take the ring's slots.
          store
              .counter("web", "page", "p0", "status", "200")
              .addAt((MARCH + hour * 3_600) * 1_000, 1);
        }
      }
      cli.stdin = cli.ok("export ~/h" + host + " --format jsonl");
      cli.ok("import ~/merged - --set host=h" + host);
      cli.ok("import ~/copy" + host + " -");
    }
    cli.stdin = cli.ok("export ~/h0 web{page=~p0|p1} --format jsonl");
    cli.ok("import ~/part -");

    assertThat(exactPeaks("copy0", errorsByHost[0])).isEqualTo(120);
    assertThat(exactPeaks("merged", Sample.total(errorsByHost))).isLessThan(120);
    assertThat(exactPeaks("part", errorsOfTwoPages)).isLessThan(120);
  }

  /** Checks each minute's highest second of errors, and counts those that are marked exact. */
  private int exactPeaks(String store, long[] seconds) {
    List<String[]> rows =
        cli.rows(
            "query ~/" + store + " web{status=503} --step 1m --agg max --to " + (MARCH + 7_200));
    int exact = 0;
    for (int minute = 0; minute < 120; minute++) {
      long highest = Arrays.stream(seconds, minute * 60, minute * 60 + 60).max().orElseThrow();
      boolean isExact = Boolean.parseBoolean(rows.get(minute)[3]);
      assertThat(Long.parseLong(rows.get(minute)[2]))
          .as(store + " " + minute)
          .isBetween(isExact ? highest : 0, highest);
      exact += isExact ? 1 : 0;
    }
    return exact;
  }

  @Test
  void jsonlKeepsEachMetricsRetentionResolutionAndLosses() {
    Retention brief = Retention.DEFAULT.with(Tier.SECOND, Duration.ofHours(1));
    try (Store store =
            Store.builder(cli.path("s"))
                .retention("b*", brief)
                .withoutHistograms("jvm.*")
                .maxBytes(9_000_000)
                .withoutThread()
                .open();
        BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      for (String metric : List.of("brief", "lossy", "whole")) {
        BulkLoad.Series series = batch.series(metric, Kind.COUNTER, Map.of());
        for (long second = MARCH; second < MARCH + 36_000; second += 7) {
          series.add(second * 1_000, 1 + second % 5);
        }
      }
      load.markIncomplete("lossy", MARCH, MARCH + 3_600);
      load.markDropped("lossy", MARCH + 20_000, MARCH + 20_100);
      load.commit();
    }
    cli.stdin = cli.ok("export ~/s --format jsonl");
    cli.ok("import ~/t -");

    assertThat(cli.ok("export ~/t --format jsonl")).isEqualTo(cli.stdin);
    try (Store before = Store.openReadOnly(cli.path("s"));
        Store after = Store.openReadOnly(cli.path("t"))) {
      assertThat(after.snapshot().retentionPolicy()).isEqualTo(before.snapshot().retentionPolicy());
    }
    for (String metric : List.of("brief", "lossy", "whole")) {
      String question = "query ~/s " + metric + " --step 50s --format json";
      String answer = cli.ok(question.replace("~/s", "~/t"));
      assertThat(answer.equals(cli.ok(question))).as(metric).isTrue();
      assertThat(answer.contains("false")).as(metric).isEqualTo(!metric.equals("whole"));
    }
  }

  @ParameterizedTest
  @CsvSource({"'',''", "'',--set host=a", "hits{user=u0},''"})
  void whatOverflowedLeavesNoRestoredRowExact(String selector, String flags) {
    try (Store store = Store.builder(cli.path("s")).maxSeries(10).withoutThread().open()) {
      store.counter("hits", "user", "u0").addAt((MARCH - 7_200) * 1_000, 1);
      for (int user = 0; user < 100; user++) {
        store.counter("hits", "user", "u" + user).addAt(MARCH * 1_000, 1);
      }
    }
    cli.stdin = cli.ok("export ~/s " + selector + " --format jsonl");
    cli.ok("import ~/t - " + flags);

    assertThat(cli.rows("query ~/t hits{user=u0} --step 1h --agg sum"))
        .map(row -> row[3])
        .containsExactly("true", "true", "false");
    assertThat(cli.rows("export ~/s hits{user=u0}"))
        .map(row -> row[row.length - 1])
        .containsExactly("true", "false");
  }

  @Test
  void aSpanThatLastsForYearsAheadIsWrittenInDays() {
    try (Store store = Store.builder(cli.path("s")).withoutThread().open()) {
      long start = Instant.now().getEpochSecond() + 30 * 86_400;
      store.spans("lease").addAt(start * 1_000, (start + 3_650L * 86_400) * 1_000);
    }
    List<String[]> rows = cli.rows("export ~/s");
    assertThat(rows).hasSizeBetween(3_650, 3_651);
    assertThat(rows.stream().mapToLong(row -> Long.parseLong(row[3])).sum())
        .isEqualTo(3_650L * 86_400);
  }

  @Test
  void jsonlMergesHosts() {
    for (String host : List.of("x", "y")) {
      Sample sample = new Sample(host.hashCode(), cli.path(host));
      cli.stdin = cli.ok("export ~/" + host + " web.hits --format jsonl");
      cli.ok("import ~/all - --set host=" + host);
      assertThat(cli.rows("query ~/all web.hits{host=" + host + "} --agg sum").get(0)[2])
          .isEqualTo("" + Sample.sum(Sample.total(sample.hits), 0, Sample.SECONDS));
    }
    assertThat(cli.rows("info ~/all web.hits")).hasSize(2 * Sample.NODES.size());
    assertThat(cli.fails(1, "import ~/other - --set node=z"))
        .contains("already has the label \"node\"");
  }

  @Test
  void jsonlThatLostALineIsRefused() {
    Sample.writeOddNames(cli.path("odd"));
    List<String> lines = cli.ok("export ~/odd --format jsonl").lines().toList();
    for (int lost : List.of(1, 2, lines.size() - 1)) {
      List<String> rest = new ArrayList<>(lines);
      rest.remove(lost);
      cli.write("cut.jsonl", String.join("\n", rest) + "\n");
      assertThat(cli.fails(1, "import ~/t ~/cut.jsonl --skip-bad")).contains("damaged");
      assertThat(cli.path("t")).doesNotExist();
    }
  }

  @Test
  void jsonlKeepsOddNamesAndExtremeSamples() {
    Sample.writeOddNames(cli.path("odd"));
    cli.stdin = cli.ok("export ~/odd --format jsonl");
    cli.ok("import ~/t -");
    assertThat(cli.stdin).doesNotContain("\033");
    assertThat(cli.ok("export ~/t")).isEqualTo(cli.ok("export ~/odd"));
  }

  @Test
  void runningTotalsImportAsTheSameSums() {
    Sample sample = new Sample(7, cli.path("s"));
    cli.ok("export ~/s web.hits -o ~/hits.om");
    cli.ok("import ~/t ~/hits.om");
    String counter =
        cli.rows("info ~/t").stream().filter(row -> row[1].equals("counter")).toList().get(0)[0];
    assertThat(cli.rows("query ~/t " + counter + " --agg sum").get(0)[2])
        .isEqualTo("" + Sample.sum(Sample.total(sample.hits), 0, Sample.SECONDS));
  }
}
