package dev.tallyring.store.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileDiskTest {
  @TempDir Path directory;

  @Test
  void aMissingFileIsReportedAsSuchAndNeverCreated() {
    Disk disk = Disk.at(directory);
    assertThatThrownBy(() -> disk.open("gone")).isInstanceOf(NoSuchFileException.class);
    assertThatThrownBy(() -> disk.map("gone")).isInstanceOf(NoSuchFileException.class);
    assertThatThrownBy(() -> disk.edit("gone")).isInstanceOf(NoSuchFileException.class);
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void theFullSyncOfMacOsIgnoresAnInterruptAndKeepsItsFlag() throws IOException {
    try (Disk.Output file = new FileDisk(directory, Platform.MACOS).create("file")) {
      Thread.currentThread().interrupt();
      for (int offset = 0; offset < 2; offset++) {
        file.write(offset, new byte[] {7}, 1);
        file.sync();
      }
      assertThat(Thread.interrupted()).isTrue();
      assertThat(Files.readAllBytes(directory.resolve("file"))).containsExactly(7, 7);
      // Only the channel, which is opened by name, can notice this.
      Files.delete(directory.resolve("file"));
      assertThatThrownBy(file::sync).isInstanceOf(NoSuchFileException.class);
    }
  }
}
