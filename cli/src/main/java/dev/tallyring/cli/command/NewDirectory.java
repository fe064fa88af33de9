package dev.tallyring.cli.command;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Takes back the store that a failed first import created. Make it before opening the store, and
 * close it after closing the store. It never touches a directory that held anything before.
 *
 * <p>Another writer may have been waiting for the lock. So the store is removed under the lock, and
 * only if it is still empty then.
 */
final class NewDirectory implements AutoCloseable {
  private final Path directory;

  /** The directory and those above it that did not exist, innermost first. */
  private final List<Path> absent = new ArrayList<>();

  private final boolean heldNothing;
  private boolean remove;

  NewDirectory(Path directory) {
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
  void removeUnlessKept() {
    remove = heldNothing;
  }

  void keep() {
    remove = false;
  }

  @Override
  public void close() {
    if (!remove) {
      return;
    }
    try {
      if (!removeStore()) {
        return;
      }
      for (Path path : absent) {
        if (!path.endsWith(".")) {
          Files.delete(path);
        }
      }
    } catch (IOException | StoreException e) {
      // An empty store is left, which is harmless; the import's own failure is what matters.
    }
  }

  private boolean removeStore() throws IOException {
    Store store = Store.builder(directory).mustExist().withoutThread().open();
    try {
      try (Snapshot snapshot = store.snapshot()) {
        if (!snapshot.metrics().isEmpty()) {
          return false;
        }
      }
      // The lock's files go last. Once they have, the directory is anybody's, and is not listed
      // again.
      List<Path> files;
      try (Stream<Path> listed = Files.list(directory)) {
        files = listed.sorted(Comparator.comparing(NewDirectory::isOfTheLock)).toList();
      }
      for (Path file : files) {
        Files.delete(file);
      }
      return true;
    } finally {
      try {
        store.close();
      } catch (StoreException e) {
        // It has let go, and objects that its files are gone.
      }
    }
  }

  private static boolean isOfTheLock(Path file) {
    return file.endsWith("tallyring.lock") || file.endsWith("tallyring.owner");
  }

  private static boolean isEmpty(Path directory) {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      return !entries.iterator().hasNext();
    } catch (IOException e) {
      return false; // Opening the store will say what is wrong.
    }
  }
}
