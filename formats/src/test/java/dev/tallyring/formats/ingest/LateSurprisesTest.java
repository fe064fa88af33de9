package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a file shows only after the start from which its format is told. */
class LateSurprisesTest {
  @TempDir Path folder;

  private static String rows(String suffix) {
    return ("1709251200" + suffix + "\n").repeat(8000);
  }

  @Test
  void aHeaderChanges() throws IOException {
    String text = "time,a,b\n" + rows(",1,2") + "time,b,a\n1709251201,4,3\n";
    for (String flags : List.of("--value a", "--value a --where b!=b --skip-bad")) {
      Trial trial = new Trial(folder);
      trial.read(flags, text);
      assertThat(trial.store.writes()).hasSize(8001).endsWith("m 2024-03-01T00:00:01Z 3.0");
    }
    Trial piped = new Trial(folder);
    piped.piped = true;
    assertThat(piped.outcome("--value a --skip-bad", text.getBytes(UTF_8)))
        .contains("error", "header changes");
  }

  @Test
  void aUnitAFieldAndTheWantedRecordsAppear() throws IOException {
    String text =
        rows(" msg=tick").replace("17", "t=17")
            + "t=1709251201 took=2s type=x\nt=1709251202 took=5ms\nt=1709251203 took=6ms\n";
    for (boolean piped : new boolean[] {false, true}) {
      Trial trial = new Trial(folder);
      trial.piped = piped;
      trial.read("--name m --value took" + (piped ? " --unit ms" : ""), text);
      trial.read("--name n --where type=x", text);
      assertThat(trial.store.writes())
          .map(write -> write.replace("2024-03-01T00:00:", ""))
          .containsExactly("m 01Z 2000.0", "m 02Z 5.0", "m 03Z 6.0", "n 01Z 1");
    }
  }

  @Test
  void zerosOfAnyLengthLoseNoLine() throws IOException {
    for (int length : new int[] {5, 3000, 3 << 20}) {
      String zeros = "\0".repeat(length);
      String text = zeros + "time\n" + rows("") + zeros + "1709251201" + zeros + "1709251202\n";
      Trial trial = new Trial(folder);
      trial.read("", text + zeros);
      // The logger then fills the room that it had reserved.
      trial.read("", text + "1709251203\n" + zeros);
      assertThat(trial.store.writes()).as("%d zeros", length).hasSize(8003);
    }
  }

  @Test
  void damageAfterAGzipMemberIsAnErrorAndPaddingIsNot() throws IOException {
    byte[] member = Trial.gzip("1709251200\n".getBytes(UTF_8));
    String both = new String(member, ISO_8859_1).repeat(2);
    assertThat(new Trial(folder).outcome("", (both + "\0\0\0").getBytes(ISO_8859_1)))
        .contains("lines=2");
    for (int at = member.length; at < both.length(); at++) {
      byte[] damaged = both.getBytes(ISO_8859_1);
      damaged[at] ^= 0x55;
      // A member's date and system are not checked, and change no line.
      assertThat(new Trial(folder).outcome("", damaged))
          .containsAnyOf("gzip data is damaged", "lines=2");
      assertThat(new Trial(folder).outcome("", Arrays.copyOf(both.getBytes(ISO_8859_1), at + 1)))
          .containsAnyOf("gzip data is damaged", "lines=2");
    }
  }
}
