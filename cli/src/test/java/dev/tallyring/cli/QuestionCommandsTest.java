package dev.tallyring.cli;

import static dev.tallyring.cli.Cli.MARCH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Counter;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The commands that read: query, peaks, runs and info. */
class QuestionCommandsTest {
  private static final List<String> READERS =
      List.of(
          "query ~/s heat --step 1d",
          "query ~/s web.hits --by node --format json",
          "peaks ~/s calls --window 1h --aligned",
          "runs ~/s web.hits --above 200 --format csv",
          "chart ~/s heat",
          "info ~/s",
          "info ~/s calls",
          "keep ~/s",
          "verify ~/s",
          "export ~/s --tier day",
          "export ~/s heat --format jsonl",
          "export ~/s heat --format influx");

  @TempDir static Path folder;
  private static Sample sample;
  private Cli cli;

  @BeforeAll
  static void fill() {
    sample = new Sample(1, folder.resolve("s"));
  }

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  @Test
  void aMisspeltLabelThatSelectsEverythingGetsANote() {
    for (String command :
        List.of("query", "peaks", "runs --above 200", "chart", "info", "export")) {
      Cli.Result result = cli.run(command + " ~/s web.hits{ndoe!=a}");
      assertThat(result.status()).isZero();
      assertThat(result.err()).as(command).contains("no label \"ndoe\"", "one of: node");
    }
    assertThat(cli.run("query ~/s web.hits{node!=a}").err()).isEmpty();
  }

  @Test
  void peaksSaysWhenTheWindowDoesNotFit() {
    assertThat(cli.run("peaks ~/s web.hits --window 30d").err())
        .contains("shorter than the window");
    assertThat(cli.run("peaks ~/s web.hits --window 1h --last 1d").err()).contains("No window");
  }

  @Test
  void queryGivesEachGroupAndStepARow() {
    StringBuilder expected = new StringBuilder("node,start,end,sum,exact\n");
    for (int node = 0; node < Sample.NODES.size(); node++) {
      for (int from = 0; from < Sample.SECONDS; from += 86_400) {
        expected.append(Sample.NODES.get(node) + "," + iso(from) + "," + iso(from + 86_400));
        expected.append("," + Sample.sum(sample.hits[node], from, from + 86_400) + ",true\n");
      }
    }
    assertThat(cli.ok("query ~/s web.hits --by node --step 1d --agg sum --format csv"))
        .isEqualTo(expected.toString());
  }

  @Test
  void lastEndsWithThePresentSecond() {
    cli.clock = () -> Instant.ofEpochSecond(Sample.END - 100, 5);
    long sum = Sample.sum(sample.hits[1], Sample.SECONDS - 699, Sample.SECONDS - 99);
    assertThat(cli.rows("query ~/s web.hits{node=b} --last 10m --agg sum --zone +02:00"))
        .containsExactly(
            new String[] {
              "2024-03-05T01:48:21+02:00", "2024-03-05T01:58:21+02:00", "" + sum, "true"
            });
  }

  @Test
  void peaksBreakDownASecondThatHasExpired() {
    assertThat(cli.ok("peaks ~/s web.hits --top 1 --breakdown node --format csv"))
        .isEqualTo(
            "start,end,value,node=a,node=b,node=c,exact\n%s,%s,%d,%d,%d,%d,true\n",
            iso(Sample.SPIKE),
            iso(Sample.SPIKE + 1),
            Sample.total(sample.hits)[Sample.SPIKE],
            sample.hits[0][Sample.SPIKE],
            sample.hits[1][Sample.SPIKE],
            sample.hits[2][Sample.SPIKE]);
  }

  @Test
  void theTableMarksARowThatIsNotExactAndSaysWhy() {
    List<String> lines =
        cli.ok("query ~/s web.hits --to 2024-03-01T01:30 --step 1h --agg sum").lines().toList();
    assertThat(lines).hasSize(4);
    assertThat(lines.get(1)).doesNotContain("~");
    assertThat(lines.get(2)).endsWith("~ edge");
    assertThat(lines.get(3)).startsWith("~ edge: not exact").contains("expired");
  }

  @Test
  void runsFindEverySilentSecond() {
    int from = Sample.SECONDS - 3_600;
    long silent = 0;
    for (int second = from; second < Sample.SECONDS; second++) {
      silent += sample.hits[0][second] == 0 ? 1 : 0;
    }
    List<String[]> runs = cli.rows("runs ~/s web.hits{node=a} --below 1 --from " + iso(from));
    assertThat(runs.stream().mapToLong(run -> Long.parseLong(run[2])).sum()).isEqualTo(silent);
  }

  @Test
  void anEmptyAnswerSaysWhereTheDataIs() {
    Cli.Result result = cli.run("peaks ~/s web.hits --last 1d --format csv");
    assertThat(result.status()).isZero();
    assertThat(result.out()).isEqualTo("start,end,value,exact\n");
    assertThat(result.err()).contains("has data from 2024-03-01T00:00:00Z to 2024-03-05T00:00:00Z");
    for (String command : List.of("query", "chart", "export", "runs --above 1")) {
      assertThat(cli.run(command + " ~/s web.hits --last 1d").err())
          .contains("has data from 2024-03-01");
    }
  }

  @Test
  void infoListsMetricsSeriesAndResolutions() {
    assertThat(cli.rows("info ~/s").stream().map(row -> row[0] + " " + row[1] + " " + row[2]))
        .containsExactly("calls span 3", "heat gauge 1", "web.hits counter 3");
    assertThat(cli.rows("info ~/s web.hits{node!=b}").stream().map(row -> row[0] + " " + row[2]))
        .containsExactly("a 2024-03-04T23:59:59Z", "c 2024-03-04T23:59:59Z");
    assertThat(cli.ok("info ~/s"))
        .containsSubsequence("by the hour", "by the minute", "2024-03-05T00:00:00Z by the second");
  }

  @Test
  void mistakesNameWhatWouldWork() {
    assertThat(cli.fails(1, "query ~/s web.hist")).contains("web.hits");
    assertThat(cli.fails(1, "query ~/s web.hits --by nod --format csv")).contains("node");
    assertThat(cli.fails(1, "peaks ~/s web.hits --breakdown nod")).contains("node");
    assertThat(cli.fails(2, "query ~/s heat --agg rate")).contains("gauge", "mean");
    assertThat(cli.fails(2, "query ~/s calls --fill previous")).contains("gauge");
    assertThat(cli.fails(2, "peaks ~/s web.hits --window 1mo")).contains("Align it");
  }

  @Test
  void readingChangesNothingAndIsTheSameInEveryLocale() throws IOException {
    Map<Path, String> before = files();
    List<String> answers = READERS.stream().map(cli::ok).toList();
    Locale usual = Locale.getDefault();
    try {
      for (String tag : List.of("de-DE", "tr-TR", "ar-EG")) {
        Locale.setDefault(Locale.forLanguageTag(tag));
        assertThat(READERS.stream().map(cli::ok)).isEqualTo(answers);
      }
    } finally {
      Locale.setDefault(usual);
    }
    assertThat(files()).isEqualTo(before);
  }

  @Test
  void onlyImportCreatesAStore() {
    List<String> writers = List.of("keep ~/s second=1d", "delete ~/s m", "verify ~/s --repair");
    for (String command : Stream.concat(READERS.stream(), writers.stream()).toList()) {
      assertThat(cli.fails(1, command.replace("~/s", "~/nowhere"))).contains("~/nowhere");
      assertThat(cli.path("nowhere")).doesNotExist();
    }
  }

  @Test
  void aClosedPipeIsNoErrorButAFullDiskIs() {
    String command = "query ~/s web.hits --step 1m";
    assertThat(cli.run(command, failing("Broken pipe"))).isEqualTo(new Cli.Result(0, "", ""));
    Cli.Result full = cli.run(command, failing("No space left on device"));
    assertThat(full.status()).isEqualTo(1);
    assertThat(full.err()).contains("No space left on device", "incomplete");
  }

  @Test
  @Timeout(60)
  void followPrintsEachStepOnceItHasClosed(@TempDir Path own) {
    cli = new Cli(own);
    AtomicLong now = new AtomicLong(MARCH);
    try (Store writer = Store.builder(cli.path("live")).withoutThread().open()) {
      Counter events = writer.counter("events");
      events.addAt(MARCH * 1_000, 1);
      writer.flush();
      // Each look at the clock lets a second pass, and the writer flushes the one that has ended.
      cli.clock =
          () -> {
            events.addAt(now.get() * 1_000, 10);
            writer.flush();
            return Instant.ofEpochSecond(now.incrementAndGet());
          };
      String range = " --from " + MARCH + " --to " + (MARCH + 14);
      assertThat(cli.rows("query ~/live events --follow --step 5s --agg sum" + range))
          .extracting(row -> row[2])
          .containsExactly("51", "50", "40");
    }
  }

  @Test
  @Timeout(60)
  void followGoesOnPastTheEndOfLast() {
    AtomicLong now = new AtomicLong(Sample.END);
    cli.clock =
        () -> {
          if (now.get() == Sample.END + 30) {
            Thread.currentThread().interrupt();
          }
          return Instant.ofEpochSecond(now.getAndIncrement());
        };
    List<String[]> rows = cli.rows("query ~/s web.hits --follow --last 1m --step 10s");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(rows.get(0)[0]).isEqualTo(iso(Sample.SECONDS - 59));
    assertThat(rows.get(rows.size() - 1)[1]).isEqualTo(iso(Sample.SECONDS + 20));
  }

  private static OutputStream failing(String message) {
    return new OutputStream() {
      @Override
      public void write(int b) throws IOException {
        throw new IOException(message);
      }
    };
  }

  private static Map<Path, String> files() throws IOException {
    Map<Path, String> files = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.toList()) {
        files.put(path, Files.size(path) + " " + Files.getLastModifiedTime(path));
      }
    }
    return files;
  }

  private static String iso(int second) {
    return Instant.ofEpochSecond(MARCH + second).toString();
  }
}
