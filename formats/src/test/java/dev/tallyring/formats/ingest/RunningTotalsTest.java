package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.formats.ingest.internal.load.Sharing;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunningTotalsTest {
  private static final String FLAGS = "--value total --label k --cumulative";

  @TempDir Path folder;

  private final List<String> rows = new ArrayList<>();
  private final List<String> increases = new ArrayList<>();

  /** Lets three counters run and now and then restart, and notes what each reading adds. */
  private void simulate(int seconds, Random random) {
    rows.clear();
    increases.clear();
    long[] totals = {1000, 0, 1L << 55};
    for (int second = 0; second < seconds; second++) {
      for (int k = 0; k < totals.length; k++) {
        boolean restarts = totals[k] > 50 && random.nextInt(40) == 0;
        long increase = random.nextInt(50);
        totals[k] = restarts ? increase : totals[k] + increase;
        long millis = Trial.MARCH_MILLIS + 1000L * second;
        rows.add(millis + "," + k + "," + totals[k] + "\n");
        if (second > 0 && increase > 0) {
          increases.add(Recorder.write("m", Map.of("k", String.valueOf(k)), millis, increase));
        }
      }
    }
    Collections.sort(increases);
  }

  private byte[] shuffled(int from, int to, Random random) {
    List<String> part = new ArrayList<>(rows.subList(from, to));
    Collections.shuffle(part, random);
    return ("time,k,total\n" + String.join("", part)).getBytes(UTF_8);
  }

  @Test
  void sortsMoreReadingsThanABufferHolds() throws IOException {
    Random random = new Random(1);
    simulate(50_000, random);
    Trial trial = new Trial(folder);

    trial.read(FLAGS, shuffled(70_000, 150_000, random), shuffled(0, 70_000, random));

    assertThat(trial.store.writes().equals(increases)).isTrue();
  }

  @Test
  void joinsUpWithEarlierImportsOnBothSides() throws IOException {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      simulate(100, random);
      Trial trial = new Trial(folder);
      trial.sharing = new Sharing(Trial.HELPERS, 2, 256, true);
      int from = random.nextInt(290);
      int to = from + 10;
      trial.read(FLAGS, shuffled(from, to, random));
      while (from > 0 || to < rows.size()) {
        int earlier = Math.max(0, from - random.nextInt(80));
        int later = Math.min(rows.size(), to + random.nextInt(80));
        // Each file overlaps the others by a few rows, or by none.
        trial.read(FLAGS, shuffled(earlier, from + random.nextInt(5), random));
        trial.read(FLAGS, shuffled(to - random.nextInt(5), later, random));
        from = earlier;
        to = later;
      }
      assertThat(trial.store.writes()).as("seed %d", seed).isEqualTo(increases);
    }
  }

  @Test
  void carriesOnFromABaselineAlone() throws IOException {
    Trial trial = new Trial(folder);
    trial.read("", "# TYPE jobs counter\njobs_total 10 1709251200\n");
    trial.read("", "# TYPE jobs counter\njobs_total 10 1709251200\njobs_total 17 1709251260\n");

    assertThat(trial.store.writes()).containsExactly("jobs_total 2024-03-01T00:01:00Z 7");
  }

  @Test
  void keepsTheSumWhenAGapIsFilledLater() throws IOException {
    Trial trial = new Trial(folder);
    trial.read(FLAGS, "time,k,total\n1709251200,,10\n1709251202,,30\n");

    FileReport late = trial.read(FLAGS, "time,k,total\n1709251201,,15\n");

    assertThat(late.notes()).singleElement().asString().contains("already stored");
    assertThat(trial.store.writes()).containsExactly("m 2024-03-01T00:00:02Z 20");
  }
}
