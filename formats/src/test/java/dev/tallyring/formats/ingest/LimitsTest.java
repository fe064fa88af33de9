package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  private static final int MEGABYTE = 1 << 20;

  @TempDir Path folder;

  private String outcome(String flags, String text) throws IOException {
    return new Trial(folder).outcome(flags, text.getBytes(UTF_8));
  }

  @Test
  void takesALineAtTheLimitAndRefusesALongerOne() throws IOException {
    String start = "time,text\n1709251200,a\n1709251201,";
    String end = "\n1709251202,b\n";
    assertThat(outcome("", start + "x".repeat(MEGABYTE - 11) + end)).contains("lines=4");
    assertThat(outcome("", start + "x".repeat(MEGABYTE) + end)).contains("error", "m.0:3:", "1 MB");
    assertThat(outcome("--skip-bad", start + "x".repeat(3 * MEGABYTE) + end))
        .contains("00:00:02Z 1", "lines=4", "badLines=1");
  }

  @Test
  void refusesAnEndlessLine() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 'x';
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            Arrays.fill(into, offset, offset + length, (byte) 'x');
            return length;
          }
        };
    assertThatThrownBy(() -> Importer.of().stream(endless, "stdin").into(new Recorder().asStore()))
        .hasMessageContainingAll("stdin:1:", "1 MB");
  }

  @Test
  void refusesTooManyFieldsAndTooDeepNesting() throws IOException {
    assertThat(outcome("", "time" + ",a".repeat(10_000) + "\n")).contains("error", "10,000 fields");
    assertThat(outcome("", "t=1709251200\nt=1709251201" + " a=1".repeat(10_000) + "\n"))
        .contains("m.0:2:", "10,000 fields");
    String first = "{\"t\":1709251200}\n{\"t\":1709251201,\"a\":";
    assertThat(outcome("", first + "[".repeat(63) + "]".repeat(63) + "}\n")).contains("lines=2");
    assertThat(outcome("", first + "[".repeat(100_000) + "\n")).contains("m.0:2:", "64 deep");
  }

  @Test
  void keepsMoreSeriesApartThanItsCacheHolds() throws IOException {
    String padding = "-".repeat(700);
    StringBuilder text = new StringBuilder("time,k\n");
    List<String> writes = new ArrayList<>();
    for (int row = 0; row < 36_000; row++) {
      String label = row % 3 == 0 ? row + padding : "hot" + row % 5;
      text.append("1709251200,").append(label).append('\n');
      writes.add(Recorder.write("m", Map.of("k", label), Trial.MARCH_MILLIS, 1));
    }
    Collections.sort(writes);
    Trial trial = new Trial(folder);

    trial.read("--label k", text.toString());

    assertThat(trial.store.writes().equals(writes)).isTrue();
  }

  @Test
  void namesWhatIsNoText() throws IOException {
    byte[] packed = Trial.gzip("1709251200\n".repeat(50_000).getBytes(UTF_8));
    assertThat(new Trial(folder).outcome("", Arrays.copyOf(packed, packed.length - 9)))
        .contains("error", "cut short");
    assertThat(outcome("", "PK\3\4 and so on")).contains("error", "Unpack it");
    assertThat(outcome("", "\1\2\3\4\5 and so on")).contains("error", "binary");
  }

  @Test
  void saysWhenItAssumedACodePage() throws IOException {
    byte[] file = "time,k\n1709251200,Москва\n".getBytes(Charset.forName("windows-1251"));
    assertThat(new Trial(folder).outcome("--label k", file)).contains("see --encoding");
    assertThat(new Trial(folder).outcome("--label k --encoding cp1251", file))
        .contains("k=Москва")
        .doesNotContain("see --encoding");
  }

  @Test
  void escapesWhatWouldSteerATerminal() throws IOException {
    assertThat(outcome("", "time\n1709251200\n\033[2J\n"))
        .contains("error", "\\u001b[2J")
        .doesNotContain("\033");
  }
}
