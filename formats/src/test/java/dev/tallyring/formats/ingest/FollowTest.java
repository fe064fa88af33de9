package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tallyring.formats.ingest.internal.follow.LogFollower;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FollowTest {
  @TempDir Path folder;

  private final Recorder store = new Recorder();
  private final List<String> expected = new ArrayList<>();
  private long clockMillis = 1_700_000_000_000L;

  private Path log() {
    return folder.resolve("m.log");
  }

  private LogFollower follower(String flags) {
    return Trial.importer(flags).file(log()).follower(store.asStore(), report -> {});
  }

  private String line() {
    long millis = Trial.MARCH_MILLIS + 1000L * expected.size();
    expected.add(Recorder.write("m", Map.of(), millis, 1));
    return "t=" + millis + " k=a\n";
  }

  /** Gives each write a date of its own, as a file system with a finer clock would. */
  private void write(Path file, byte[] bytes, StandardOpenOption how) throws IOException {
    Files.write(file, bytes, StandardOpenOption.CREATE, how);
    Files.setLastModifiedTime(file, FileTime.fromMillis(clockMillis += 10));
  }

  private void append(String text) throws IOException {
    write(log(), text.getBytes(UTF_8), StandardOpenOption.APPEND);
  }

  @Test
  void countsEachLineOnceThroughRotationsAndRestarts() throws IOException {
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(seed);
      append(line());
      LogFollower follower = follower("");
      follower.poll();
      for (int step = 0; step < 60; step++) {
        switch (random.nextInt(8)) {
          case 0 -> rotate(random);
          case 1 -> follower = follower("");
          case 2, 3 -> follower.poll();
          case 4 -> {
            String line = line();
            int cut = random.nextInt(line.length());
            append(line.substring(0, cut));
            follower.poll();
            append(line.substring(cut));
          }
          default -> {
            for (int count = random.nextInt(80); count > 0; count--) {
              append(line());
            }
          }
        }
      }
      follower.poll();
      assertThat(store.writes()).as("seed %d", seed).isEqualTo(expected);
    }
  }

  /** As logrotate does: by renaming or by copying, and with the older files packed. */
  private void rotate(Random random) throws IOException {
    Path first = folder.resolve("m.log.1");
    if (Files.exists(first)) {
      Path packed = folder.resolve("m.log-" + clockMillis + ".gz");
      Files.write(packed, Trial.gzip(Files.readAllBytes(first)));
      Files.setLastModifiedTime(packed, Files.getLastModifiedTime(first));
      Files.delete(first);
    }
    byte[] text = Files.readAllBytes(log());
    if (random.nextBoolean()) {
      Files.move(log(), first, StandardCopyOption.ATOMIC_MOVE);
      // The writer has not reopened the log yet.
      write(first, line().getBytes(UTF_8), StandardOpenOption.APPEND);
      append("");
    } else {
      write(first, text, StandardOpenOption.TRUNCATE_EXISTING);
      // A writer that does not append carries on at its old offset.
      write(
          log(),
          new byte[random.nextBoolean() ? text.length : 0],
          StandardOpenOption.TRUNCATE_EXISTING);
    }
  }

  @Test
  void missesNoFileThatIsRotatedWhileAnotherIsRead() throws IOException {
    Path first = folder.resolve("m.log.1");
    AtomicBoolean rotates = new AtomicBoolean();
    FollowListener rotating =
        report -> {
          try {
            if (rotates.getAndSet(false)) {
              Files.move(first, folder.resolve("m.log.2"));
              Files.move(log(), first);
              append(line());
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    append(line());
    LogFollower follower = Trial.importer("").file(log()).follower(store.asStore(), rotating);
    follower.poll();
    append(line());
    Files.move(log(), first);
    append(line());

    rotates.set(true);
    follower.poll();
    follower.poll();

    assertThat(store.writes()).isEqualTo(expected);
  }

  @Test
  void leavesOlderRotationsAndOtherLogsAlone() throws IOException {
    write(folder.resolve("m.log.1"), "t=1609251200\n".getBytes(UTF_8), StandardOpenOption.APPEND);
    append(line());
    LogFollower follower = follower("");
    follower.poll();
    write(folder.resolve("m-2.log"), "t=1609251201\n".getBytes(UTF_8), StandardOpenOption.APPEND);
    Files.move(folder.resolve("m.log.1"), folder.resolve("m.log.2"));
    follower.poll();

    assertThat(store.writes()).isEqualTo(expected);
  }

  @Test
  void waitsForAFieldAndNumbersABadLineFromTheStart() throws IOException {
    append("t=1709251200 k=a\n");
    LogFollower follower = follower("--value v");
    follower.poll();
    append("t=1709251201 v=2\n");
    follower.poll();
    append("t=1709251202 v=3\n");
    follower.poll();
    assertThat(store.writes()).hasSize(2);

    append("t=1709251203 v=x\n");
    assertThatThrownBy(follower::poll).hasMessageContaining("m.log:4:");
  }

  @Test
  void stopsAtAnInterrupt() throws IOException {
    append(line());
    Importer importer = Importer.of(log());

    assertThatThrownBy(
            () -> importer.follow(store.asStore(), report -> Thread.currentThread().interrupt()))
        .isInstanceOf(InterruptedException.class);
    assertThat(store.writes()).isEqualTo(expected);
  }
}
