package dev.tallyring.cli.command;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Takes back the store that a failed first import created. Make it before opening the store, and
 * close it after closing the store. It never touches a directory that held anything before.
 */
public final class NewDirectory implements AutoCloseable {
  private final Path directory;

  /** The directory and those above it that did not exist, innermost first. */
  private final List<Path> absent = new ArrayList<>();

  private final boolean heldNothing;
  private boolean remove;

  public NewDirectory(Path directory) {
    this.directory = directory.toAbsolutePath();
    Path path = this.directory;
    for (;
        path != null && Files.notExists(path, LinkOption.NOFOLLOW_LINKS);
        path = path.getParent()) {
      absent.add(path);
    }
    // A path such as missing/../full is absent now, and leads somewhere once its parents exist.
    boolean plain = absent.stream().noneMatch(part -> part.endsWith(".."));
    heldNothing = absent.isEmpty() ? isEmpty(this.directory) : plain;
  }

  /** Call it once this process holds the store and has seen that nobody else has filled it. */
  public void removeUnlessKept() {
    remove = heldNothing;
  }

  public void keep() {
    remove = false;
  }

  @Override
  public void close() {
    if (!remove) {
      return;
    }
    try {
      removeContents(directory);
      for (Path path : absent) {
        if (!path.endsWith(".")) {
          Files.delete(path);
        }
      }
    } catch (IOException e) {
      // An empty store is left, which is harmless; the import's own failure is what matters.
    }
  }

  private static void removeContents(Path parent) throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(parent)) {
      for (Path entry : entries) {
        if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
          removeContents(entry);
        }
        Files.delete(entry);
      }
    }
  }

  private static boolean isEmpty(Path directory) {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      return !entries.iterator().hasNext();
    } catch (IOException e) {
      return false; // Opening the store will say what is wrong.
    }
  }
}
