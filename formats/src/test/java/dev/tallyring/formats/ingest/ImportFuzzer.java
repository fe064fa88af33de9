package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.load.Sharing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A Jazzer target. The first byte picks the flags and the size of chunks, and the rest is the file.
 * Only a result or a clear error may come out, and the same by the quick and the general way.
 */
public final class ImportFuzzer {
  private static final List<String> FLAGS =
      List.of(
          "",
          "--skip-bad",
          "--skip-bad --value v --label k",
          "--skip-bad --value 2 --label 3",
          "--skip-bad --time 1 --end 2 --zone Europe/Berlin",
          "--skip-bad --time 1+2 --zone Europe/Berlin",
          "--skip-bad --time 1+2+3+4",
          "--skip-bad --value v --cumulative",
          "--skip-bad --value v --value n --kind counter",
          "--skip-bad --input-format log --label level --label host --label program --label k",
          "--skip-bad --input-format access --label host --label page --label agent --value bytes",
          "--skip-bad --input-format influx",
          "--skip-bad --input-format openmetrics",
          "--skip-bad --input-format json --time time --label k",
          "--skip-bad --input-format logfmt --time time --label k",
          "--skip-bad --time-format '%d.%m.%Y %H:%M'",
          "--value v",
          "--skip-bad --where k=a --value v",
          "--skip-bad --where status=~5.. --label status",
          "--skip-bad --extract '(?<n>\\d+) ?ms' --value n --label level",
          "--skip-bad --extract 'at (?<time>.+)' --extract '(?<k>\\p{L}+): ' --label k",
          "--skip-bad --label status --label stream --label log",
          "--skip-bad --value ms --label service",
          "--skip-bad --value took --unit ms",
          "--skip-bad --duration took --unit s",
          "--skip-bad --value extra2 --label rt --label user",
          "--skip-bad --label page --label user --log-format '%h %l %u %t \"%r\" %s %b'",
          "--skip-bad --value upstream_response_time --log-format '[$time_iso8601] $status [$a] $upstream_addr $upstream_response_time $b$uri $c'",
          "--skip-bad --label level --date 2024-03-01",
          "--skip-bad --label player --label zone",
          "--skip-bad --input-format ltsv --label path",
          "--skip-bad --time-format 'YYYY/ww z'");

  private static Path folder;

  private ImportFuzzer() {}

  /** Writes every example, with all flags, into the directory that Jazzer will start from. */
  public static void main(String[] args) throws IOException {
    Path corpus = Files.createDirectories(Path.of(args[0]));
    int count = 0;
    for (byte[] input : seeds()) {
      Files.write(corpus.resolve("example-" + count++), input);
    }
  }

  static List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (Example example : Example.all()) {
      for (char flags = 0; flags < FLAGS.size(); flags++) {
        seeds.add((flags + example.text()).getBytes(UTF_8));
      }
    }
    return seeds;
  }

  public static void fuzzerInitialize() throws IOException {
    folder = Files.createTempDirectory("tallyring-fuzz");
    folder.toFile().deleteOnExit();
    folder.resolve("m.0").toFile().deleteOnExit();
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    check(folder, input);
  }

  static void check(Path scratch, byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    String flags = FLAGS.get(input[0] & 31);
    byte[] file = Arrays.copyOfRange(input, 1, input.length);
    compare(scratch, flags, file, 4096 >> (2 * ((input[0] >> 5) & 3)));
  }

  static void compare(Path scratch, String flags, byte[] file, int chunkBytes) throws IOException {
    Trial general = new Trial(scratch);
    general.sharing = Trial.PLAINLY;
    Trial quick = new Trial(scratch);
    quick.sharing = new Sharing(Trial.HELPERS, 1, chunkBytes, true);
    String expected = general.outcome(flags, file);
    String found = quick.outcome(flags, file);
    if (!upToLaterFaults(found).equals(upToLaterFaults(expected))) {
      throw new AssertionError(flags + "\nGeneral: " + expected + "\nQuick: " + found);
    }
  }

  /** How far an import looks past its first bad line may depend on the chunks. */
  private static String upToLaterFaults(String outcome) {
    return outcome.replaceFirst(
        "(?s)^(error: .*?) (At least \\d+ lines are bad|Nothing was stored).*", "$1");
  }
}
