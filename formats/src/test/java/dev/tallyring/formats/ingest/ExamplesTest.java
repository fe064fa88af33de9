package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.formats.ingest.internal.load.Sharing;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {
  @TempDir Path folder;

  static List<Example> examples() throws IOException {
    return Example.all();
  }

  @ParameterizedTest
  @MethodSource("examples")
  void readsTheExampleHoweverItIsSaved(Example example) throws IOException {
    String text = example.text();
    check(example, "as it is", text.getBytes(UTF_8), new Trial(folder));
    check(
        example,
        "without its last line end",
        text.substring(0, text.length() - 1).getBytes(UTF_8),
        new Trial(folder));
    check(
        example,
        "with carriage returns",
        text.replace('\n', '\r').getBytes(UTF_8),
        new Trial(folder));
    String windows = "\uFEFF" + text.replace("\n", "\r\n");
    check(example, "from Windows", windows.getBytes(UTF_8), new Trial(folder));
    check(example, "in UTF-16 and gzip", Trial.gzip(windows.getBytes(UTF_16LE)), new Trial(folder));
    Charset ansi = Charset.forName("windows-1252");
    if (ansi.newEncoder().canEncode(text)) {
      check(example, "in Windows-1252", text.getBytes(ansi), new Trial(folder));
    }
    Trial shared = new Trial(folder);
    shared.sharing = new Sharing(Trial.HELPERS, 2, 16, true);
    check(example, "in small chunks", text.getBytes(UTF_8), shared);
  }

  private static void check(Example example, String how, byte[] file, Trial trial)
      throws IOException {
    String outcome = trial.outcome(example.flags(), file);
    String about = example + ", " + how + ": " + outcome;
    assertThat(outcome.startsWith("error: "))
        .as("%s", about)
        .isEqualTo(!example.errors().isEmpty());
    assertThat(trial.store.writes())
        .as("%s", about)
        .containsExactlyInAnyOrderElementsOf(example.writes());
    example.unsaid().forEach(part -> assertThat(outcome).as("%s", about).doesNotContain(part));
    Stream.concat(example.said().stream(), example.errors().stream())
        .forEach(part -> assertThat(outcome).as("%s", about).contains(part));
  }
}
