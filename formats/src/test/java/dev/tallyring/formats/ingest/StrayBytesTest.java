package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StrayBytesTest {
  @TempDir Path folder;

  @Test
  void keepsTheUtf8AroundAByteOfWindows1252() throws IOException {
    byte[] file = "time,city\n2024-03-01,Z\303\274rich caf\351\n".getBytes(ISO_8859_1);

    assertThat(new Trial(folder).outcome("--label city", file))
        .contains("m{city=Zürich café} 2024-03-01T00:00:00Z 1", "Windows-1252");
  }
}
