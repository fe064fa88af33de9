package dev.tallyring.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.cli.args.Picocli;
import dev.tallyring.cli.args.PlainParser;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.command.Commands;
import dev.tallyring.cli.command.Failures;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.store.StoreException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class UsageTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  @ParameterizedTest
  @FieldSource("dev.tallyring.cli.command.Commands#NAMES")
  void helpFitsATerminalAndItsExamplesParse(String command) {
    String help = cli.ok(command + " --help");
    assertThat(cli.ok("help " + command)).isEqualTo(help);
    assertThat(cli.ok("--help")).contains("\n  " + command + " ");
    assertThat(help.lines()).allMatch(line -> line.length() <= 80);
    assertThat(help).doesNotContain("%%", "…");

    List<String> examples = help.substring(help.indexOf("Examples:\n")).lines().skip(1).toList();
    assertThat(examples).isNotEmpty();
    for (String example : examples) {
      String own = example.substring(example.indexOf("tallyring " + command));
      List<String> words = Cli.words(own.replaceFirst("( [|>] .*|\\))$", ""));
      assertThat(Commands.named(command).usage().parse(words.subList(2, words.size()))).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                         | Name a command
          peeks ~/s m                                | Did you mean peaks?
          query ~/s                                  | SELECTOR is missing
          query ~/s m --stpe 1h                      | --step
          query ~/s m --step                         | --step lacks its value
          query ~/s m --step soon                    | --step: "soon"
          query ~/s m --step 1h --step 1d            | --step is given twice
          query ~/s m{a=1, b=2}                      | single quotes
          query ~/s m{a                              | SELECTOR:
          query ~/s m --agg median                   | --agg:
          query ~/s m --format xml                   | table, csv, json
          query ~/s m --from 2024-02-30              | --from:
          query ~/s m --from 1709251200000           | milliseconds
          query ~/s m --from today --last 1d         | do not go together
          query ~/s m --from today --to yesterday    | Swap
          query ~/s m --zone brussels                | Europe/Brussels?
          query ~/s m --hours 25:00-07:00            | --hours:
          peaks ~/s m --top 0                        | --top:
          runs ~/s m                                 | --above N or --below N
          runs ~/s m --above NaN                     | not a number
          runs ~/s m --above 5 --below 2             | Swap
          chart ~/s m -o ~/m.png                     | .svg or .html
          chart ~/s m --stack                        | --by
          export ~/s --format jsonl --tier hour      | all tiers
          export ~/s --format influx --step 1h       | --tier
          export ~/s -o ~/all.json                   | --format
          export ~/s -o ~/all.xlsx                   | .csv
          keep ~/s week=1y                           | no tier "week"
          keep ~/s second=1d minute=2d               | with commas
          keep ~/s second=9y                         | 5 years
          import ~/s                                 | FILE is missing
          import ~/s - --set host                    | KEY=VALUE
          import ~/s - --keep 10d                    | second=10d
          """)
  void wrongUsageNamesItsCauseAndTouchesNothing(String command, String cause) {
    assertThat(cli.fails(2, command)).contains(cause);
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @FieldSource("dev.tallyring.cli.command.Commands#NAMES")
  void whatThePlainParserAcceptsPicocliReadsAlike(String command) {
    Usage usage = Commands.named(command).usage();
    List<String> flags = usage.parameters().stream().flatMap(p -> p.names().stream()).toList();
    List<String> usual =
        List.of("s", "m{a=\"b c\"}", "-", "", "@f", "${x}", "\"q\"", "a,b", "true");
    List<String> odd = List.of("--", "-5", "-h", "--help", "--x", "-ofile", "--by=k", "--fro");
    Random random = new Random(command.hashCode());
    int accepted = 0;
    for (int round = 0; round < 1_000; round++) {
      List<String> words = new ArrayList<>();
      for (int count = random.nextInt(8); count > 0; count--) {
        int sort = random.nextInt(12);
        List<String> pool = sort == 0 ? odd : sort < 5 && !flags.isEmpty() ? flags : usual;
        words.add(pool.get(random.nextInt(pool.size())));
      }
      var plain = PlainParser.parse(usage.parameters(), words);
      if (plain.isPresent()) {
        assertThat(plain).as("%s", words).isEqualTo(Picocli.parse(usage, words));
        accepted++;
      }
    }
    assertThat(accepted).isGreaterThan(50);
  }

  @Test
  void aValueMayFollowAnEqualsSignOrStartWithAMinus() {
    Sample.writeOddNames(cli.path("s"));
    assertThat(cli.ok("runs --format=csv --above -0.5 -- ~/s a_b").lines()).hasSize(2);
  }

  @Test
  void aFileInPlaceOfTheStoreIsPointedToImport() {
    cli.write("app.log", "2024-03-01T00:00:00Z started\n");
    for (String command : List.of("peaks ~/app.log app", "import ~/app.log ~/s")) {
      assertThat(cli.fails(1, command)).contains("tallyring import metrics ~/app.log");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "s/tallyring.owner (Permission denied), as a user who has that permission",
    "No space left on device, Make room",
    "Read-only file system, a disk that can be written"
  })
  void aFileErrorGetsItsRemedy(String words, String remedy) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Output both = new Output(err);
    Shell shell = new Shell(InputStream.nullInputStream(), both, both, cli.clock, cli.terminal);
    StoreException failure = new StoreException("Cannot write s.", new IOException(words));
    assertThat(Failures.report(failure, "keep", shell)).isEqualTo(1);
    assertThat(err.toString(UTF_8)).startsWith("Cannot write s. ").contains(remedy);
  }

  @Test
  void errorsSpellOutControlCharacters() {
    assertThat(cli.fails(2, "query ~/s m --format \033[2J")).contains("\\x1b[2J");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void bashCompletesCommandsFlagsAndChoices() throws Exception {
    cli.write("completion.bash", cli.ok("completion"));
    assertThat(complete("tallyring pe")).isEqualTo("peaks");
    assertThat(complete("tallyring peaks store m --br")).isEqualTo("--breakdown");
    assertThat(complete("tallyring export store --format op")).isEqualTo("openmetrics");
  }

  private String complete(String line) throws Exception {
    String script =
        """
        source completion.bash
        COMP_LINE=$1 COMP_WORDS=($1)
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _complete_tallyring
        echo "${COMPREPLY[*]}"
        """;
    Process bash =
        new ProcessBuilder("bash", "-c", script, "bash", line).directory(folder.toFile()).start();
    return new String(bash.getInputStream().readAllBytes(), UTF_8).strip();
  }
}
