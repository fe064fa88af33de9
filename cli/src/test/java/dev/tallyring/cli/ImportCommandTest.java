package dev.tallyring.cli;

import static dev.tallyring.cli.Cli.MARCH;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ImportCommandTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
    cli.write("m.csv", "time,k\n1709251200,a\n1709251203,a\n1709251203,b\n1709251203,b\n");
    cli.write("bad.csv", "time,k\n1709251200,a\n1709251201,a\nnever,a\n1709251202,a\n");
  }

  @Test
  void theSummarySaysWhatWasReadAndWhenItWasBusiest() {
    Cli.Result result = cli.run("import ~/s ~/m.csv --label k");
    assertThat(result.err()).isEmpty();
    assertThat(result.out())
        .containsSubsequence(
            "~/m.csv",
            "2024-03-01T00:00:00Z to 2024-03-01T00:00:04Z (4 seconds)",
            "m, a counter: 2 series by k",
            "3 in the second 2024-03-01T00:00:03Z",
            "k: b 2, a 1",
            "▃  █",
            "all by the second",
            "tallyring peaks ~/s m");
    assertThat(cli.ok("import ~/s ~/m.csv --label k")).contains("already imported", "nothing new");
  }

  @Test
  void theSummarySaysHowToKeepMoreAndThatWorks() {
    StringBuilder hourly = new StringBuilder("time\n");
    for (int hour = 0; hour < 100; hour++) {
      hourly.append(MARCH + 3_600L * hour).append('\n');
    }
    cli.write("h.csv", hourly);
    assertThat(cli.ok("import ~/s ~/h.csv --keep second=2h,minute=1d"))
        .containsSubsequence("by the hour", "by the minute", "by the second", "--keep second=5d");
    assertThat(cli.ok("import ~/t ~/h.csv --keep second=5d")).contains("all by the second");
  }

  @Test
  void theSummaryCountsWhatWasLeftOut() {
    Cli.Result skipped = cli.run("import ~/s ~/bad.csv --skip-bad");
    assertThat(skipped.out()).contains("1 bad line");
    assertThat(skipped.err()).startsWith("~/bad.csv:4:");
    cli.stdin = "from,to\n1709251200100,1709251200900\n1709251200000,1709251205000\n";
    assertThat(cli.ok("import ~/s - --name calls --time from --end to"))
        .contains("1 span too short", "1 open at once from 2024-03-01T00:00:00Z, for 5 seconds");
  }

  @Test
  void aFailedFirstImportLeavesNoDirectory() {
    assertThat(cli.fails(1, "import ~/new/s ~/m.csv ~/bad.csv")).startsWith("~/bad.csv:4:");
    assertThat(cli.fails(1, "import ~/new/s ~/absent.csv")).contains("absent.csv");
    assertThat(cli.fails(1, "import ~/new/s ~/m.csv --label k --max-series 1"))
        .contains("--max-series");
    assertThat(cli.path("new")).doesNotExist();
  }

  @Test
  void aFailedImportLeavesWhatWasThere() throws IOException {
    Files.createDirectory(cli.path("empty"));
    cli.fails(1, "import ~/empty ~/bad.csv");
    assertThat(cli.path("empty")).isEmptyDirectory();

    cli.fails(1, "import ~/. ~/m.csv");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("m.csv", "bad.csv", "empty");

    cli.ok("import ~/s ~/m.csv");
    String before = cli.ok("export ~/s --format jsonl");
    cli.fails(1, "import ~/s ~/bad.csv --name m --keep second=1h");
    assertThat(cli.ok("export ~/s --format jsonl")).isEqualTo(before);
  }

  @Test
  void aPreviewShowsTheFieldsAndStoresNothing() {
    assertThat(cli.ok("import ~/s ~/m.csv --preview"))
        .containsSubsequence("CSV with a header", "time", "1709251200", "k", "a", "b");
    assertThat(cli.path("s")).doesNotExist();
  }

  @Test
  @Timeout(300)
  void aFollowerKeepsTheStoreCurrentForReadersUntilItIsInterrupted() throws Exception {
    FutureTask<String> following = new FutureTask<>(() -> cli.ok("import ~/s ~/m.csv --follow"));
    Thread follower = new Thread(following);
    follower.start();
    awaitSum(4, following);
    Files.writeString(cli.path("m.csv"), "1709251204,a\n", StandardOpenOption.APPEND);
    Files.move(cli.path("m.csv"), cli.path("m.csv.1"));
    cli.write("m.csv", "time,k\n1709251205,a\n");
    awaitSum(6, following);
    follower.interrupt();

    assertThat(following.get()).contains("m, a counter");
    assertThat(cli.ok("import ~/s ~/m.csv.1 ~/m.csv")).contains("nothing new");
  }

  private void awaitSum(long sum, Future<?> follower) throws InterruptedException {
    while (!cli.run("query ~/s m --agg sum --format csv").out().contains("," + sum + ",true")) {
      assertThat(follower).isNotDone();
      Thread.sleep(50);
    }
  }

  @Test
  void aTerminalShowsProgressAndThenErasesIt() {
    AtomicLong second = new AtomicLong(MARCH);
    cli.clock = () -> Instant.ofEpochSecond(second.incrementAndGet());
    assertThat(cli.run("import ~/quiet ~/m.csv").err()).isEmpty();
    cli.terminal = new Cli.Screen(true, true, 80);
    assertThat(cli.run("import ~/s ~/m.csv").err()).contains("Reading", "%").endsWith("\r\033[K");
  }

  @Test
  void theLaunchersRehearsalRunsEveryCommandThatItLists() throws IOException {
    assertThat(Rehearsal.rehearse(folder)).isEmpty();
  }
}
