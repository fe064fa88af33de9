package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tallyring.formats.ingest.FileReport.Held;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CountOnceTest {
  private static final String TWO = "time,a,b\n1709251200,1,2\n1709251201,3,4\n";

  @TempDir Path folder;

  private static String rows(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(i -> 1_709_251_200 + i + "\n")
        .collect(Collectors.joining());
  }

  @Test
  void countsAFileAgainOnlyWhenAskedOrForAnotherSeries() throws IOException {
    Trial trial = new Trial(folder);
    trial.read("", TWO.getBytes(UTF_8), TWO.getBytes(UTF_8));
    assertThat(trial.read("", TWO).held()).isEqualTo(Held.ALL);
    assertThat(trial.store.writes()).hasSize(2);

    for (String flags : List.of("--again", "--name other", "--set host=b")) {
      assertThat(trial.read(flags, TWO).held()).isEqualTo(Held.NONE);
    }
    assertThat(trial.store.writes()).hasSize(8);
  }

  @Test
  void leavesAnUnfinishedLineForTheNextImport() throws IOException {
    Trial trial = new Trial(folder);
    trial.read("--value b", TWO);

    FileReport cut = trial.read("--value b", TWO + "1709251202,5,6\n1709251203,7,8");
    assertThat(List.of(cut.held(), cut.heldLines(), cut.lines()))
        .containsExactly(Held.START, 3L, 1L);
    assertThat(cut.notes()).singleElement().asString().contains("waits for the next import");

    trial.read("--value b", TWO + "1709251202,5,6\n1709251203,7,80\n");
    assertThat(trial.store.writes()).hasSize(4).endsWith("m 2024-03-01T00:00:03Z 80.0");
  }

  @Test
  void followsAFileThatNeverEndsItsLastLine() throws IOException {
    Trial trial = new Trial(folder);
    for (int rows = 1; rows <= 3; rows++) {
      trial.read("", rows(0, rows).strip());
      assertThat(trial.read("", rows(0, rows).strip()).held()).isEqualTo(Held.ALL);
      assertThat(trial.store.writes()).hasSize(rows).doesNotHaveDuplicates();
    }
  }

  @Test
  void saysWhenALineWasCountedBeforeItWasFinished() throws IOException {
    Trial trial = new Trial(folder);
    trial.read("--value b", TWO.strip());

    FileReport grown = trial.read("--value b", TWO.strip() + "0\n1709251202,5,6\n");

    assertThat(grown.notes()).singleElement().asString().contains("was unfinished");
    assertThat(trial.store.writes()).hasSize(3);
  }

  @Test
  void doesNotTakeACutEpochNumberForTheSeventies() {
    assertThatThrownBy(() -> new Trial(folder).read("", rows(0, 3) + "170925"))
        .hasMessageContainingAll("m.0:4:", "may be cut short");
  }

  @Test
  void numbersABadNewLineFromTheStartOfTheFile() throws IOException {
    Trial trial = new Trial(folder);
    trial.read("--skip-bad", rows(0, 5) + "bad\n");

    assertThatThrownBy(() -> trial.read("", rows(0, 5) + "bad\n" + rows(5, 7) + "worse\n"))
        .hasMessageContaining("m.0:9: \"worse\"");
  }

  @Test
  void knowsAnEarlierCopyButNotAnotherFile() throws IOException {
    Trial trial = new Trial(folder);
    trial.read("", rows(0, 9000));
    assertThat(trial.read("", rows(0, 7000)).held()).isEqualTo(Held.ALL);

    FileReport edited = trial.read("", rows(0, 4000) + rows(4001, 9001));
    assertThat(edited.notes()).singleElement().asString().contains("counted twice");
    assertThat(trial.read("", rows(9000, 9100)).notes()).isEmpty();
    assertThat(trial.store.writes()).hasSize(18_100);
  }

  @Test
  void givesEachMetricWhatItLacks() throws IOException {
    Trial trial = new Trial(folder);
    trial.read("--value a --value b", TWO);
    trial.store.delete("m.b");
    trial.read("--value a --value b", TWO + "1709251202,5,6\n");
    assertThat(trial.store.writes()).hasSize(6).doesNotHaveDuplicates();

    String graphite = "x 1 1709251200\ny 2 1709251200\n";
    trial.read("", graphite);
    trial.store.delete("y");
    trial.read("", graphite);
    assertThat(trial.store.writes()).hasSize(8).doesNotHaveDuplicates();
  }

  @Test
  void remembersNothingOfAnImportThatFailed() throws IOException {
    Trial trial = new Trial(folder);
    assertThatThrownBy(() -> trial.read("", TWO.getBytes(UTF_8), "time\nbad\n".getBytes(UTF_8)))
        .hasMessageContaining("m.1:2:");

    assertThat(trial.read("", TWO).held()).isEqualTo(Held.NONE);
  }

  @Test
  void remembersOldFilesAmongMany() throws IOException {
    Trial trial = new Trial(folder);
    for (int file = 0; file < 20; file++) {
      trial.read("", rows(10 * file, 10 * file + 5));
    }
    assertThat(trial.read("", rows(0, 7)).lines()).isEqualTo(2);
  }

  @Test
  void otherConditionsOrPatternsMakeOtherData() throws IOException {
    Trial trial = new Trial(folder);
    for (String flags :
        List.of("--where a=1 --where b=2", "--where a=3", "", "--extract '(?<x>.)'")) {
      assertThat(trial.read(flags, TWO).held()).isEqualTo(Held.NONE);
      assertThat(trial.read(flags, TWO).held()).isEqualTo(Held.ALL);
    }
    assertThat(trial.read("--where B=2 --where a=1", TWO).held()).isEqualTo(Held.ALL);
    assertThat(trial.store.writes()).hasSize(6);
  }

  @Test
  void aScrapeIsNewEachTimeButItsTimedLinesAreNot() throws IOException {
    Trial trial = new Trial(folder);
    for (int i = 0; i < 2; i++) {
      assertThat(trial.read("", "# TYPE up gauge\nup 1\n").held()).isEqualTo(Held.NONE);
      trial.read("", "# TYPE a gauge\na 1\nb 2 1709251200000\n");
    }
    assertThat(trial.store.writes())
        .map(write -> write.substring(0, 2))
        .containsExactly("a ", "a ", "b ", "up", "up");
  }

  @Test
  void aMetricKeepsItsUnit() throws IOException {
    Trial trial = new Trial(folder);
    trial.read("--value v", "t=1709251200 v=5ms\n");
    trial.read("--value v", "t=1709251201 v=2s\n");

    assertThat(trial.store.writes()).endsWith("m 2024-03-01T00:00:01Z 2000.0");
    assertThat(trial.read("--value v --unit ms", "t=1709251202 v=7\n").warnings()).isEmpty();
    assertThat(trial.read("--value v --unit s", "t=1709251203 v=7\n").warnings())
        .singleElement()
        .asString()
        .contains("mixes");
  }
}
