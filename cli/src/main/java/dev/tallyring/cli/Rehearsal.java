package dev.tallyring.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.output.Output;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs the usual commands once on a scratch store, so that the JVM can list the classes that they
 * load. For the launcher alone.
 */
public final class Rehearsal {
  private static final List<String> COMMANDS =
      List.of(
          "import FILE --name c --label k --label j --keep second=1h",
          "import FILE --name w --label k --label n",
          "import FILE --name g --value n",
          "import FILE --name s --time time --end until",
          "import TABLE --name t --label k",
          "import REQUESTS --name r --label status --value extra1",
          "query c --agg sum,max,max_at --from 1709251201 --to 2024-03-02T08:00Z --format csv",
          "query c{k=a} --step 1d --zone Europe/Brussels --hours 19:00-07:00",
          "query c{k=~a} --by k --agg p99 --last 100y --format json",
          "query g --step 1h --agg ohlc,mean --fill previous",
          "peaks c --breakdown k",
          "peaks c --window 5m",
          "peaks g --window 1h --aligned --top 3",
          "peaks s",
          "runs c --above 1 --for 1s",
          "query c{k=a} --per c --by k --top 1 --compare 1h --skip-empty",
          "query g --agg p99",
          "explain c",
          "chart c --by k",
          "chart w --by k",
          "export c",
          "info",
          "info c");

  private Rehearsal() {}

  /** Takes no arguments, prints nothing and leaves nothing behind. */
  public static void main(String[] args) throws IOException {
    Path scratch = Files.createTempDirectory("tallyring");
    try {
      rehearse(scratch);
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  /** Returns the commands that failed. */
  static List<String> rehearse(Path scratch) throws IOException {
    StringBuilder lines = new StringBuilder();
    for (long i = 0; i < 200; i++) {
      long second = 1_709_251_200 + i * i;
      lines.append("time=").append(second).append(" until=").append(second + 5);
      lines.append(i % 3 == 0 ? " k=a" : " k=b").append(i % 2 == 0 ? " j=a" : " j=b");
      lines.append(" n=").append(i / 8.0).append('\n');
    }
    Map<String, Path> files =
        Map.of(
            "FILE", Files.writeString(scratch.resolve("events.log"), lines, UTF_8),
            "TABLE",
                Files.writeString(
                    scratch.resolve("table.csv"),
                    "time,k\n2024-03-01T00:00:01.250Z,a\n2024-03-01T00:00:02.500Z,b\n"),
            "REQUESTS",
                Files.writeString(
                    scratch.resolve("access.log"),
                    "::1 - - [01/Mar/2024:00:00:01 +0000] \"GET / HTTP/1.1\" 200 5 \"-\" \"-\" 0.250\n"));
    Output nowhere = new Output(OutputStream.nullOutputStream());
    Shell shell =
        new Shell(
            new ByteArrayInputStream(new byte[0]),
            nowhere,
            nowhere,
            InstantSource.system(),
            Shell.system().terminal());
    List<String> failed = new ArrayList<>();
    for (String command : COMMANDS) {
      List<String> words = new ArrayList<>(List.of(command.split(" ", -1)));
      words.replaceAll(word -> files.containsKey(word) ? files.get(word).toString() : word);
      words.add(1, scratch.resolve("store").toString());
      if (Main.run(shell, words) != 0) {
        failed.add(command);
      }
    }
    return failed;
  }
}
