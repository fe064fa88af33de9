package dev.tallyring.cli;

import static dev.tallyring.cli.Cli.MARCH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The questions of an engineer on call, as the command line spells and shows them. */
class OnCallTest {
  private static final String LONG_URI = "/search?q=" + "long".repeat(150) + "&end";

  @TempDir static Path folder;
  private Cli cli;

  /** Ten minutes of a timer, one call a second, with 50 slow failures at 00:08:20. */
  @BeforeAll
  static void fill() {
    Instant now = Instant.ofEpochSecond(MARCH + 600);
    try (Store store = Store.builder(folder.resolve("s")).clock(() -> now).withoutThread().open()) {
      for (int second = 0; second < 600; second++) {
        call(store, second, "/" + second % 30, "200", (10 + second % 7) / 1_000.0);
      }
      for (int i = 0; i < 50; i++) {
        call(store, 500, LONG_URI, "503", (20 + i) / 10.0);
      }
    }
  }

  private static void call(Store store, int second, String uri, String status, double seconds) {
    long millis = (MARCH + second) * 1_000;
    store.counter("http", "uri", uri, "status", status).addAt(millis, 1);
    store.gauge("http.seconds", "uri", uri).recordAt(millis, seconds);
  }

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "query ~/s http --agg max,p99",
        "peaks ~/s http --window 1m --aligned --agg p99",
        "runs ~/s http --step 1m --agg p99 --above 0",
        "chart ~/s http --agg p99"
      })
  void aPercentileOfATimersCounterPointsToItsSeconds(String command) {
    assertThat(cli.run(command).err()).contains("counts calls", "ask http.seconds.");
    assertThat(cli.run(command.replace("http", "http.seconds")).err()).isEmpty();
  }

  @Test
  void aTableSaysOnceThatPercentilesAreRoundedAndJsonInEachRow() {
    String question = "query ~/s http.seconds --step 5m --agg p50";

    assertThat(cli.ok(question)).containsOnlyOnce("rounded").doesNotContain("~");
    assertThat(cli.ok(question + " --format json").lines())
        .filteredOn(line -> line.contains("\"exact\":false,\"reason\":\"rounded\"}"))
        .hasSize(2);
    assertThat(cli.ok("query ~/s http.seconds --agg p100 --format json"))
        .contains("\"p100\":6.9,\"exact\":true}");
  }

  @Test
  void windowsWithoutHistogramsAreNotSaidToHaveNoData() {
    cli.write("took.csv", "time,ms\n" + (MARCH + ",7\n" + MARCH + ",9\n").repeat(5));
    cli.ok("import ~/plain ~/took.csv --name first --value ms");
    cli.ok("keep ~/plain --metric took --histograms off");
    cli.ok("import ~/plain ~/took.csv --name took --value ms");

    assertThat(cli.run("peaks ~/plain took --window 1m --aligned --agg p50").err())
        .contains("No window has a known p50", "keeps no histograms");
  }

  @Test
  void ratiosAndComparisonsHaveTheirColumns() {
    String question = "query ~/s http{status=503} --per http --compare 5m --agg sum,max";

    assertThat(cli.ok(question + " --from 2024-03-01T00:05 --format csv"))
        .isEqualTo(
            """
            start,end,sum,sum_before,max,max_before,ratio,ratio_before,exact
            2024-03-01T00:05:00Z,2024-03-01T00:10:00Z,50,0,50,0,0.14285714285714285,0,true
            """);
    assertThat(cli.run(question + " --from 2024-03-01T00:05").err()).isEmpty();
    assertThat(cli.run(question).err()).startsWith("The earlier period starts before the data");
  }

  @Test
  void topAndSkipEmptyChooseTheRows() {
    assertThat(cli.rows("query ~/s http --by uri --agg sum --top 4"))
        .extracting(row -> row[0])
        .containsExactly(LONG_URI, "/0", "/1", "/10");
    assertThat(cli.rows("query ~/s http --by status --step 1m --agg sum --skip-empty"))
        .extracting(row -> row[0] + " " + row[3])
        .hasSize(11)
        .endsWith("503 50");
    assertThat(cli.run("query ~/s http --by uri --step 10s").err())
        .startsWith("That is 1,860 rows. For fewer, add --skip-empty or --top N.");
    assertThat(cli.fails(2, "query ~/s http --top 3")).startsWith("--top needs --by KEY.");
  }

  @Test
  void alignedPeaksWithoutAWindowRankSeconds() {
    assertThat(cli.rows("peaks ~/s http.seconds --aligned --agg count --top 1").get(0))
        .containsExactly("2024-03-01T00:08:20Z", "2024-03-01T00:08:21Z", "51", "true");
  }

  @ParameterizedTest
  @ValueSource(ints = {60, 79, 120})
  void tablesFitTheTerminal(int width) {
    cli.terminal = new Cli.Screen(false, false, width);
    for (String command :
        List.of(
            "query ~/s http",
            "query ~/s http --by uri --by status",
            "query ~/s http.seconds --by uri --step 5m --compare 5m --agg ohlc,mean,p50,p99",
            "peaks ~/s http --breakdown uri",
            "peaks ~/s http.seconds --breakdown uri --window 1m",
            "runs ~/s http --by uri --above 1",
            "explain ~/s http")) {
      assertThat(cli.ok(command).lines()).as(command).allMatch(line -> line.length() <= width);
    }
  }

  @Test
  void numbersThatDoNotFitOneLineComeInBands() {
    cli.terminal = new Cli.Screen(false, false, 50);

    assertThat(cli.ok("query ~/s http --by status --agg sum,rate,min,max,p99,max_at"))
        .isEqualTo(
            """
            start 2024-03-01T00:00:00Z, end
            2024-03-01T00:10:00Z
            status  sum       rate  min  max  p99
            200     600          1    1    1    1
            503      50  0.0833333    0   50    0

            status  max_at
            200     2024-03-01T00:00:00Z
            503     2024-03-01T00:08:20Z
            """);
  }

  @Test
  void aWideBreakdownEndsWithOtherInATableAndKeepsItsColumnsInCsv() {
    String question = "peaks ~/s http --window 1m --aligned --top 1 --breakdown uri";

    List<String> table = cli.ok(question).lines().skip(1).toList(); // After the caption.

    assertThat(table.get(0)).endsWith("other");
    List<Long> numbers = Cli.words(table.get(1)).stream().map(Long::valueOf).toList();
    assertThat(numbers).startsWith(110L, 50L);
    assertThat(numbers.stream().skip(1).mapToLong(part -> part).sum()).isEqualTo(110);
    assertThat(cli.rows(question).get(0)).hasSize(3 + 31 + 1);
  }

  @Test
  void aBreakdownLeavesRoomForLongTimes() {
    for (int width = 100; width < 110; width++) {
      cli.terminal = new Cli.Screen(false, false, width);
      assertThat(cli.ok("peaks ~/s http --window 1d --aligned --breakdown uri --zone -00:05"))
          .hasLineCount(3);
    }
  }

  @Test
  void posixClassesMeanTheSameToImportQueryAndDelete() {
    cli.write("ids.csv", "time,id\n" + MARCH + ",a1\n" + MARCH + ",b2\n" + MARCH + ",digit\n");
    cli.ok(
        "import ~/ids ~/ids.csv --where id=~.[[:digit:]] --extract (?<n>[[:digit:]])$ --label n");

    assertThat(cli.rows("query ~/ids ids --by n --agg sum"))
        .extracting(row -> row[0])
        .containsExactly("1", "2");
    assertThat(cli.ok("delete ~/ids ids{n=~\"[^[:alpha:]2]\"}")).startsWith("Deleted 1 series");
  }

  @Test
  void explainNamesTheCauseOrSaysWhyItHasNone() {
    assertThat(cli.ok("explain ~/s --at 2024-03-01T00:08:20 --format csv").lines())
        .startsWith("selector,value,usual,exact")
        .contains("\"http{status=\"\"503\"\"}\",50,0,true");
    assertThat(cli.ok("explain ~/s http")).startsWith("Unusual from 2024-03-01T00:08:20Z");
    assertThat(cli.ok("explain ~/s --at 2024-03-01T00:07")).startsWith("Nothing was unusual");
    assertThat(cli.ok("explain ~/s --at 2025-01-01")).startsWith("Nothing can be said");
    assertThat(cli.fails(2, "explain ~/s")).startsWith("The moment is missing.");
  }
}
