package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stores of other versions: an earlier one stays readable, and a later one is left alone. */
class FormatTest {
  /** Written by {@link WriteFixture}. */
  static final Path FORMAT_1 = Path.of("src/test/fixtures/format-1");

  @TempDir Path directory;

  /** Copies the fixture of a format, and returns what it holds. */
  private Model copyFixture(int version) throws IOException {
    try (Stream<Path> files = Files.list(FORMAT_1.resolveSibling("format-" + version))) {
      for (Path file : files.toList()) {
        Files.copy(file, directory.resolve(file.getFileName()));
      }
    }
    return version == 1 ? SampleStore.model().storedInFormat1() : SampleStore.model();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void readsEachFormat(int version) throws IOException {
    Model model = copyFixture(version);
    assertThat(Reads.files(directory).keySet()).anyMatch(name -> name.endsWith(".journal"));
    assertThat(Store.verify(directory).damage()).isEmpty();
    try (Store store = Store.openReadOnly(directory);
        Snapshot snapshot = store.snapshot()) {
      model.check(snapshot);
      assertThat(snapshot.retention()).isEqualTo(SampleStore.RETENTION);
      assertThat(snapshot.note("counter", "file").orElseThrow()).containsExactly(1, 2, 3);
      assertThat(Stream.of(0, 24, 240, 16_000).map(hoursAgo -> finest(snapshot, hoursAgo)))
          .containsExactly(Tier.values());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void writesOnInEachFormat(int version) throws IOException {
    Model model = copyFixture(version);
    long millis = SampleStore.NOW_SECOND * 1000;
    try (Store store = Store.open(directory)) {
      for (Kind kind : Kind.values()) {
        Model.Write write = new Model.Write(kind, "a", millis, millis + 5_000, 7, 2.5);
        write.recordIn(store);
        model.add(write);
      }
    }
    try (Store store = Store.openReadOnly(directory);
        Snapshot snapshot = store.snapshot()) {
      model.check(snapshot);
    }
  }

  @Test
  void refusesANewerFormatAndTouchesNothing() throws IOException {
    copyFixture(2);
    try (var manifest =
        new RandomAccessFile(directory.resolve("tallyring.manifest").toFile(), "rw")) {
      manifest.seek(4);
      manifest.write(3);
    }
    var before = Reads.files(directory);
    for (Consumer<Path> use :
        List.<Consumer<Path>>of(Store::open, Store::openReadOnly, Store::verify, Store::repair)) {
      assertThatThrownBy(() -> use.accept(directory))
          .isExactlyInstanceOf(StoreException.class)
          .hasMessageContainingAll("format version 3", "newer Tallyring");
    }
    assertThat(Reads.files(directory)).isEqualTo(before);
  }

  private static Tier finest(Snapshot snapshot, int hoursAgo) {
    return snapshot.resolutionAt(SampleStore.NOW_SECOND - hoursAgo * 3_600L).finest();
  }
}
