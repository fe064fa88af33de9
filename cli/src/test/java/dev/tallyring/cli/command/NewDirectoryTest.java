package dev.tallyring.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NewDirectoryTest {
  @TempDir Path parent;

  private NewDirectory afterAFailedImport(Path directory) {
    NewDirectory created = new NewDirectory(directory);
    Store.open(directory).close();
    created.removeUnlessKept();
    return created;
  }

  @Test
  void removesTheStoreAndTheDirectoriesAboveIt() {
    afterAFailedImport(parent.resolve("a/b")).close();
    assertThat(parent).isEmptyDirectory();
  }

  @Test
  void leavesTheStoreToAWriterThatWasWaiting() {
    Path directory = parent.resolve("s");
    NewDirectory created = afterAFailedImport(directory);
    try (Store next = Store.open(directory)) {
      created.close();
      next.counter("events").increment();
    }
    created.close();
    try (Store reader = Store.openReadOnly(directory);
        Snapshot snapshot = reader.snapshot()) {
      assertThat(snapshot.select("events")).isPresent();
    }
  }
}
