package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.state.Verifier;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that make no sense although their checksums match: inputs of the {@link StoreFuzzer}. */
class ForgeryTest {
  @ParameterizedTest
  @CsvSource({
    "manifest, a80149b53d, the extent of a metric is impossible",
    "manifest, 3d015179ed, it is missing",
    "journal, ed633d2c3e481b40, a metric has two ids",
    "journal, b1e8e4324e00, a metric has two ids",
    "journal, 770300d103, a frame holds a malformed run",
    "segment, b901176f083b4100, rows of an unknown series",
    "segment, 4701141406, rows of an unknown series"
  })
  void namesWhatFuzzingFound(String type, String input, String fault) {
    SimulatedDisk disk = StoreFuzzer.forge(1, type, HexFormat.of().parseHex(input));
    assertThat(Verifier.run(disk).damage()).singleElement().asString().contains(fault);
    StoreFuzzer.use(disk);
  }

  @ParameterizedTest
  @ValueSource(strings = {"segment", "journal", "catalog", "manifest", "notes"})
  void givesAResultOrAClearError(String type) {
    Random random = new Random(Long.getLong("seed", 0));
    for (int count = Integer.getInteger("forgeries", 60); count > 0; count--) {
      int format = count % 3 == 0 ? 1 : FileType.FORMAT_VERSION;
      byte[] input = new byte[2 + 3 * random.nextInt(1, 3)];
      random.nextBytes(input);
      assertThatCode(() -> StoreFuzzer.use(StoreFuzzer.forge(format, type, input)))
          .as("%s in format %d", HexFormat.of().formatHex(input), format)
          .doesNotThrowAnyException();
    }
  }
}
