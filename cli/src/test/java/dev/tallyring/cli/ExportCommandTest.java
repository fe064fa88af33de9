package dev.tallyring.cli;

import static dev.tallyring.cli.Cli.MARCH;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExportCommandTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--tier minute", "--tier day", "--step 6h"})
  void csvRowsAreWhatTheSecondsGave(String flags) {
    Sample sample = new Sample(3, cli.path("s"));
    long total = 0;
    for (String[] row : cli.rows("export ~/s calls " + flags)) {
      long[] levels = sample.calls[Sample.NODES.indexOf(row[1])];
      long sum = Sample.sum(levels, second(row[2]), second(row[3]));
      assertThat(row[4]).isEqualTo("" + sum);
      if (sum > 0) {
        assertThat(row[7]).isEqualTo("" + levels[second(row[8])]);
      }
      total += sum;
    }
    assertThat(total).isEqualTo(Sample.sum(Sample.total(sample.calls), 0, Sample.SECONDS));
  }

  @Test
  void adjoiningRangesMakeUpTheWhole() {
    new Sample(4, cli.path("s"));
    String export = "export ~/s web.hits{node=a}";
    for (String edge : List.of("2024-03-01T10:20:30", "2024-03-04T10:20:30", "2024-03-04T23:20")) {
      List<String[]> parts = new ArrayList<>(cli.rows(export + " --to " + edge));
      parts.addAll(cli.rows(export + " --from " + edge));
      assertThat(parts).containsExactlyElementsOf(cli.rows(export));
    }
  }

  @Test
  void aRangeThatMissesEveryMetricIsPointedOut() {
    new Sample(4, cli.path("s"));
    assertThat(cli.run("export ~/s --to 2020-01-01").err()).contains("This range has no data");
    assertThat(cli.run("export ~/s --tier day").err()).doesNotContain("no data");
  }

  @Test
  void openMetricsRenamesWithoutMerging() {
    Sample.writeOddNames(cli.path("odd"));
    Cli.Result result = cli.run("export ~/odd --format openmetrics");
    assertThat(result.out().lines().filter(line -> !line.startsWith("#")).limit(6))
        .containsExactly(
            "a_b_2_total{k_1=\"=1,\\\"x\\\"\\n\\\\x1b\"} 0 1709251200",
            "a_b_2_total{k_1=\"=1,\\\"x\\\"\\n\\\\x1b\"} 0 1709251200.001",
            "a_b_2_total{k_1=\"=1,\\\"x\\\"\\n\\\\x1b\"} 3 1709251201",
            "a_b -0 1709251200",
            "a_b 4.9E-324 1709251201",
            "a_b 1.7976931348623157E308 1709251202");
    assertThat(result.out()).endsWith("\n# EOF\n");
    assertThat(result.err()).contains("a_b_2, because a_b is taken");
  }

  @Test
  void theOutputMayBeGzippedOrADash() throws IOException {
    Sample.writeOddNames(cli.path("odd"));
    cli.ok("export ~/odd -o ~/odd.jsonl.gz");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(cli.path("odd.jsonl.gz")))) {
      assertThat(in).hasContent(cli.ok("export ~/odd --format jsonl"));
    }
    assertThat(cli.ok("export ~/odd -o -")).isEqualTo(cli.ok("export ~/odd"));
  }

  @Test
  void aLabelDoesNotTakeTheNameOfAColumn() {
    cli.stdin = "time\n1709251200\n";
    cli.ok("import ~/s - --name m --set metric=a --set end=b");
    assertThat(cli.ok("export ~/s")).startsWith("metric,label_end,label_metric,start,end,sum,");
    assertThat(cli.ok("query ~/s m --by end --format csv")).startsWith("label_end,start,end,");
  }

  @Test
  void aFailedExportLeavesTheOldFile() {
    Sample.writeOddNames(cli.path("odd"));
    cli.write("out.csv", "old");
    cli.fails(1, "export ~/odd missing -o ~/out.csv");
    assertThat(cli.fails(1, "export ~/odd -o ~/no/out.csv")).contains("does not exist");
    assertThat(cli.read("out.csv")).isEqualTo("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("odd", "out.csv");
  }

  private static int second(String time) {
    return (int) (Instant.parse(time).getEpochSecond() - MARCH);
  }
}
