package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A short, seeded run of the fuzzer's check, on examples that are damaged at random. */
class MutationTest {
  private static final byte[] MARKS =
      "\n\n\r\0\"\\ \t,;|=:[]{}#-.09eP\33\303\377".getBytes(ISO_8859_1);

  @TempDir Path folder;

  @Test
  void aDamagedFileGivesAResultOrAClearErrorAndTheSameEitherWay() throws IOException {
    List<Example> examples = Example.all();
    int first = Integer.getInteger("tallyring.firstSeed", 0);
    for (int seed = first; seed < first + Integer.getInteger("tallyring.mutations", 500); seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Example example = examples.get(random.nextInt(examples.size()));
      byte[] file = example.text().repeat(1 + random.nextInt(2)).getBytes(UTF_8);
      for (int count = 1 + random.nextInt(4); count > 0; count--) {
        file = mutate(file, random);
      }
      String flags = example.flags() + (random.nextBoolean() ? " --skip-bad" : "");
      try {
        ImportFuzzer.compare(folder, flags, file, 16 << random.nextInt(5));
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed + ": " + flags + "\n" + new String(file, UTF_8), e);
      }
    }
  }

  /** Replaces a stretch by nothing, by some marks, or by another stretch. */
  private static byte[] mutate(byte[] file, SplittableRandom random) {
    int from = random.nextInt(file.length + 1);
    int to =
        Math.min(
            file.length, from + (random.nextInt(4) == 0 ? random.nextInt(40) : random.nextInt(2)));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(file, 0, from);
    int other = random.nextInt(file.length + 1);
    switch (random.nextInt(3)) {
      case 0 -> out.write(file, other, Math.min(file.length - other, random.nextInt(30)));
      case 1 -> {
        byte mark = MARKS[random.nextInt(MARKS.length)];
        for (int count = random.nextBoolean() ? 1 : 6; count > 0; count--) {
          out.write(mark);
        }
      }
      default -> {}
    }
    out.write(file, to, file.length - to);
    return out.toByteArray();
  }
}
