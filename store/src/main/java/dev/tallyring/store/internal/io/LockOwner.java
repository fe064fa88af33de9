package dev.tallyring.store.internal.io;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Tells whether a writer lives whose lock the kernel no longer has. A process that cannot be seen
 * from here, as in another container, counts as gone.
 *
 * <p>The owner file has a sentence for people, and then a line with the process id, its start, a
 * random token and the directory's identity. The start tells a reused id, and the identity a copy
 * of the directory.
 */
final class LockOwner {
  /** What a writer leaves as it closes. */
  static final String NOBODY = "nobody\n";

  /** A start is reckoned from the time of boot, which moves as the clock is set. */
  private static final long START_TOLERANCE_MILLIS = 5_000;

  private static final Path PROCESSES = Path.of("/proc");

  private LockOwner() {}

  /** The text by which this process claims a directory. No two are alike. */
  static String claim(Path directory) throws IOException {
    ProcessHandle self = ProcessHandle.current();
    return "process "
        + self.pid()
        + " of user "
        + System.getProperty("user.name")
        + ", since "
        + Instant.now().truncatedTo(ChronoUnit.SECONDS)
        + "\n"
        + self.pid()
        + " "
        + self.info().startInstant().orElse(Instant.EPOCH).toEpochMilli()
        + " "
        + ThreadLocalRandom.current().nextLong()
        + " "
        + LockFile.identityOf(directory)
        + "\n";
  }

  /** Who made a claim, in words. */
  static String describe(String claim) {
    return claim.startsWith("process ")
        ? claim.lines().findFirst().orElseThrow()
        : "another process";
  }

  /** Whether a writer made this claim to the directory, and is still at work. */
  static boolean lives(String claim, Path directory) throws IOException {
    String[] fields = claim.substring(claim.indexOf('\n') + 1).strip().split(" ", 4);
    if (fields.length < 4 || !fields[3].equals(String.valueOf(LockFile.identityOf(directory)))) {
      return false;
    }
    long pid;
    long startMillis;
    try {
      pid = Long.parseLong(fields[0]);
      startMillis = Long.parseLong(fields[1]);
    } catch (NumberFormatException e) {
      return false;
    }
    if (pid == ProcessHandle.current().pid()) {
      // The JVM itself knows of its writer, unless a copy has taken the place of that one's files.
      return holdsAny(pid, deletedFiles(directory));
    }
    return ProcessHandle.of(pid)
            .filter(process -> runsSince(process.info(), startMillis))
            .isPresent()
        && openFiles(pid)
            .map(files -> files.stream().anyMatch(file -> file.contains(WriterLock.OWNER_FILE)))
            .orElse(true);
  }

  /** A process that was killed and is not yet reaped has a start, and no command. */
  private static boolean runsSince(ProcessHandle.Info info, long startMillis) {
    return (info.command().isPresent() || info.commandLine().isPresent())
        && info.startInstant()
            .filter(start -> Math.abs(start.toEpochMilli() - startMillis) < START_TOLERANCE_MILLIS)
            .isPresent();
  }

  /** The process that still has the directory's deleted lock files open. Only Linux can tell. */
  static Optional<ProcessHandle> ofDeletedFiles(Path directory) throws IOException {
    List<String> deleted = deletedFiles(directory);
    return ProcessHandle.allProcesses().filter(each -> holdsAny(each.pid(), deleted)).findFirst();
  }

  private static List<String> deletedFiles(Path directory) throws IOException {
    Path real = directory.toRealPath();
    return List.of(
        real.resolve(WriterLock.LOCK_FILE) + " (deleted)",
        real.resolve(WriterLock.OWNER_FILE) + " (deleted)");
  }

  private static boolean holdsAny(long pid, List<String> paths) {
    return !Collections.disjoint(paths, openFiles(pid).orElse(List.of()));
  }

  /** The paths that a process has open, if the system shows them. */
  private static Optional<List<String>> openFiles(long pid) {
    List<String> paths = new ArrayList<>();
    try (DirectoryStream<Path> links = Files.newDirectoryStream(PROCESSES.resolve(pid + "/fd"))) {
      for (Path link : links) {
        try {
          paths.add(Files.readSymbolicLink(link).toString());
        } catch (NoSuchFileException e) {
          // It was closed just now.
        }
      }
      return Optional.of(paths);
    } catch (IOException | DirectoryIteratorException e) {
      return Optional.empty();
    }
  }
}
