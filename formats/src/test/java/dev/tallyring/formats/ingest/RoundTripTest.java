package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.formats.ingest.FileReport.Held;
import dev.tallyring.formats.ingest.internal.load.Sharing;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Writes events in each format and reads them again. {@code -Dtallyring.seeds=N} tries more. */
class RoundTripTest {
  private static final int SEEDS = Integer.getInteger("tallyring.seeds", 6);

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void readsWhatWasWrittenWhereverChunksEnd(Spellings format) throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = random(seed, format);
      List<Spellings.Event> events =
          format.events(seed % 6 == 0 ? 2500 : 2 + random.nextInt(300), random);
      String text = format.write(events, random);
      text = random.nextBoolean() ? text : text.replace("\n", "\r\n");
      byte[] file =
          random.nextInt(4) == 0 ? ("\uFEFF" + text).getBytes(UTF_16BE) : text.getBytes(UTF_8);
      Trial trial = new Trial(folder);
      trial.piped = random.nextBoolean();
      trial.sharing =
          new Sharing(
              Trial.HELPERS, 1 + random.nextInt(3), 1 << random.nextInt(14), random.nextInt(4) > 0);

      String name = format.flags.isEmpty() ? "" : " --name m";
      trial.read(format.flags + name, random.nextInt(4) == 0 ? Trial.gzip(file) : file);

      assertThat(trial.store.writes()).as("seed %d", seed).isEqualTo(format.writes(events));
    }
  }

  @ParameterizedTest
  @EnumSource
  void judgesDamageTheSameByTheQuickAndTheGeneralWay(Spellings format) throws IOException {
    byte[] hostile = ",;\"\\= \t\r\n#{}[]:-.0e\u0000".getBytes(UTF_8);
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = random(seed, format);
      byte[] file = format.write(format.events(300, random), random).getBytes(UTF_8);
      for (int damage = 1 + random.nextInt(60); damage > 0; damage--) {
        file[200 + random.nextInt(file.length - 200)] = hostile[random.nextInt(hostile.length)];
      }
      String flags = format.flags + (seed % 3 == 0 ? "" : " --skip-bad");
      Trial general = new Trial(folder);
      general.sharing = Trial.PLAINLY;
      Trial quick = new Trial(folder);
      quick.sharing = new Sharing(Trial.HELPERS, 2, 64 << random.nextInt(10), true);

      assertThat(quick.outcome(flags, file))
          .as("seed %d", seed)
          .isEqualTo(general.outcome(flags, file));
    }
  }

  @ParameterizedTest
  @EnumSource
  void countsAGrowingFileOnceWhereverItIsCut(Spellings format) throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = random(seed, format);
      List<Spellings.Event> events = format.events(seed % 6 == 0 ? 2500 : 200, random);
      // The same style gives the same start, whatever follows.
      long style = random.nextLong();
      byte[] file = format.write(events, new Random(style)).getBytes(UTF_8);
      Trial trial = new Trial(folder);
      trial.sharing = new Sharing(Trial.HELPERS, 2, 64 << random.nextInt(10), true);
      String start = format.write(events.subList(0, 20), new Random(style));
      trial.read(format.flags, start);

      for (int cut = 2 * start.length();
          cut < file.length;
          cut += 1 + random.nextInt(file.length / 3)) {
        trial.read(format.flags, Arrays.copyOf(file, cut));
      }
      trial.read(format.flags, file);
      FileReport again = trial.read(format.flags, Trial.gzip(file));

      assertThat(again.held()).as("seed %d", seed).isEqualTo(Held.ALL);
      assertThat(trial.store.writes()).as("seed %d", seed).isEqualTo(format.writes(events));
    }
  }

  private static Random random(int seed, Spellings format) {
    return new Random(new SplittableRandom(31L * seed + format.name().hashCode()).nextLong());
  }
}
