package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tallyring.store.internal.state.Verifier;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Damage to any file is named by file and offset, and never comes back as numbers. */
class DamageTest {
  private static final SimulatedDisk WHOLE = SampleStore.write();
  private static final Model MODEL = SampleStore.model();

  static List<String> files() {
    return WHOLE.names();
  }

  @ParameterizedTest
  @MethodSource("files")
  void findsAChangeToAnyByte(String name) {
    for (int offset = 0; offset < WHOLE.content(name).length; offset++) {
      byte[] content = WHOLE.content(name);
      content[offset] ^= (byte) (1 << offset % 8);
      SimulatedDisk disk = with(name, content);
      if (name.endsWith(".manifest") && offset >= 4 && offset < 8) {
        assertThatThrownBy(() -> read(disk))
            .hasMessageFindingMatch("format version|header is wrong");
      } else if (name.endsWith(".journal") && offset >= 8 && offset < 20) {
        // A power cut may tear the mark of the synced length, and no data depends on it.
        read(disk);
      } else {
        assertNamed(disk, name, offset % 37 == 0);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void findsAFileCutShort(String name) {
    byte[] content = WHOLE.content(name);
    for (int length = 0; length < content.length; length++) {
      assertNamed(with(name, Arrays.copyOf(content, length)), name, length % 97 == 0);
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void findsAFileMissing(String name) {
    assertNamed(with(name, null), name, true);
  }

  private static SimulatedDisk with(String name, byte[] content) {
    SimulatedDisk disk = WHOLE.afterKill();
    disk.plant(name, content);
    return disk;
  }

  private static void assertNamed(SimulatedDisk disk, String name, boolean readToo) {
    List<DamageException> found = Verifier.run(disk).damage();
    assertThat(found).hasSize(1);
    DamageException damage = found.get(0);
    assertThat(damage)
        .hasMessageStartingWith(disk.pathOf(name) + " is damaged at offset " + damage.offset());
    assertThat(damage.offset()).isBetween(0L, (long) WHOLE.content(name).length);
    if (readToo) {
      Throwable thrown = catchThrowable(() -> read(disk));
      if (thrown == null && name.endsWith(".catalog")) {
        // The answers were right, and needed no page of the index. A writer checks them all.
        thrown = catchThrowable(disk.builder(new ManualClock())::open);
      }
      assertThat(thrown).isInstanceOf(DamageException.class).hasMessageContaining(name);
    }
    assertThat(disk.openFiles()).isEmpty();
  }

  private static void read(SimulatedDisk disk) {
    try (Store store = disk.builder(new ManualClock()).openReadOnly();
        Snapshot snapshot = store.snapshot()) {
      MODEL.check(snapshot);
      assertThat(snapshot.note("counter", "file")).isPresent();
    }
  }
}
