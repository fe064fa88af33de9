package dev.tallyring.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds this version to the store, export and answers that {@code compatibility/pin} kept. */
@ParameterizedClass
@MethodSource("releases")
class ReleaseTest {
  @Parameter Path release;
  private Cli cli;

  static List<Path> releases() throws IOException {
    return list(Path.of("../compatibility")).stream().filter(Files::isDirectory).toList();
  }

  @BeforeEach
  void copyTheStore(@TempDir Path folder) throws IOException {
    cli = new Cli(folder);
    Files.createDirectory(cli.path("store"));
    for (Path file : list(release.resolve("store"))) {
      Files.copy(file, cli.path("store").resolve(file.getFileName()));
    }
  }

  @Test
  void aReaderGetsTheSameAnswersAndChangesNothing() throws IOException {
    assertThat(contents(cli.path("store")).keySet()).anyMatch(name -> name.endsWith(".journal"));
    checkAnswers("store");
    cli.ok("info ~/store");
    cli.ok("backup ~/store ~/copy");
    checkAnswers("copy");
    assertThat(contents(cli.path("store"))).isEqualTo(contents(release.resolve("store")));
  }

  @Test
  void theAnswersOutlastTheFirstWrite() throws IOException {
    cli.write("other.csv", "time\n2024-03-01T11:45:00Z\n");
    cli.ok("import ~/store ~/other.csv");
    checkAnswers("store");
    assertThat(cli.rows("query ~/store other --agg sum").get(0)[2]).isEqualTo("1");
  }

  @Test
  void aFileThatTheReleaseCountedIsNotCountedAgain() throws IOException {
    Files.copy(release.resolve("requests.csv"), cli.path("requests.csv"));
    String flags = " --time time --name web --label status --label page";
    cli.ok("import ~/store ~/requests.csv" + flags);
    checkAnswers("store");

    cli.write("requests.csv", cli.read("requests.csv") + "1709292000,1709292001,200,/more,0.5\n");
    cli.ok("import ~/store ~/requests.csv" + flags);
    assertThat(cli.rows("query ~/store web --agg sum").get(0)[2])
        .isEqualTo(String.valueOf(Long.parseLong(releasedAnswers().get(2).split(",", -1)[2]) + 1));
  }

  @Test
  void theReleasesExportRestores() throws IOException {
    Files.copy(release.resolve("export.jsonl"), cli.path("export.jsonl"));
    cli.ok("import ~/restored ~/export.jsonl");
    checkAnswers("restored");
  }

  @Test
  void anExportOfTheReleasesStoreRestores() throws IOException {
    cli.ok("export ~/store -o ~/export.jsonl");
    cli.ok("import ~/restored ~/export.jsonl");
    checkAnswers("restored");
  }

  private List<String> releasedAnswers() throws IOException {
    return Files.readAllLines(release.resolve("answers.txt"));
  }

  /** An answer may have become exact since, but one that was exact stays as it was. */
  private void checkAnswers(String store) throws IOException {
    cli.ok("verify ~/" + store);
    String[] answers = String.join("\n", releasedAnswers()).split("(?m)^\\$ ", -1);
    assertThat(answers).hasSizeGreaterThan(1);
    for (String answer : List.of(answers).subList(1, answers.length)) {
      List<String> lines = answer.lines().toList();
      String command = lines.get(0).replaceFirst(" ", " ~/" + store + " ") + " --format csv";
      List<String> now = cli.ok(command).lines().toList();
      assertThat(now).as(command).hasSize(lines.size() - 1);
      for (int row = 0; row < now.size(); row++) {
        if (!lines.get(row + 1).endsWith(",false")) {
          assertThat(now.get(row)).as(command).isEqualTo(lines.get(row + 1));
        }
      }
    }
  }

  private static Map<String, String> contents(Path directory) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    for (Path file : list(directory)) {
      contents.put(
          file.getFileName().toString(), HexFormat.of().formatHex(Files.readAllBytes(file)));
    }
    return contents;
  }

  private static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.sorted().toList();
    }
  }
}
