package dev.tallyring.formats.ingest.internal.follow;

import dev.tallyring.formats.ingest.internal.input.Bookmark;
import dev.tallyring.formats.ingest.internal.input.Input;
import dev.tallyring.formats.ingest.internal.input.Origin;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One followed path, and the files that it has been rotated to.
 *
 * <p>Nothing here decides what is new: the store's notes do, by content, and they are committed
 * with the data. So it is always safe to read a file again, and the only task is to miss none. The
 * lines written just before a rotation are in a file beside the log, such as {@code access.log.1}
 * or {@code access-2024-03-01.log.gz}, whether the log was renamed or copied and truncated. Such a
 * file is read whenever it has changed, unless it is older than the newest of them that the store
 * holds. If the store holds none, those that were last written before the start are left alone.
 */
final class LiveLog {
  /** How a file looked. If it still does, it has nothing new. */
  private record Look(@Nullable Object key, long sizeBytes, FileTime modified) {}

  private final Path path;
  private final Map<Path, Look> read = new HashMap<>();
  private final Map<Path, Look> pending = new HashMap<>();
  private final Map<Path, Bookmark> bookmarks = new HashMap<>();
  private FileTime since = FileTime.fromMillis(0);

  LiveLog(Path path) {
    this.path = path;
  }

  /** Finds the rotated files that an earlier run has not finished with. */
  void start(Predicate<Origin> isHeld) throws IOException {
    Map<Path, Look> rotated = rotated();
    List<Path> newestFirst = new ArrayList<>(rotated.keySet());
    Collections.reverse(newestFirst);
    for (Path file : newestFirst) {
      Look look = Objects.requireNonNull(rotated.get(file));
      if (isHeld.test(origin(file, look))) {
        since = look.modified();
        return;
      }
    }
    // A later rotation renames or packs these, but keeps their dates.
    for (Look look : rotated.values()) {
      since = FileTime.from(look.modified().toInstant().plusNanos(1));
    }
  }

  /**
   * The files that have changed since they were last {@link #done}, oldest first and the log last.
   */
  Map<Path, Origin> changed() throws IOException {
    Map<Path, Look> looks = rotated();
    looks.values().removeIf(look -> look.modified().compareTo(since) < 0);
    Look own = lookAt(path);
    if (own != null) {
      looks.put(path, own);
    }
    read.keySet().retainAll(looks.keySet());
    bookmarks.keySet().retainAll(looks.keySet());
    // A file that was only renamed needs no second look.
    Set<Look> known = new HashSet<>(read.values());
    Map<Path, Origin> changed = new LinkedHashMap<>();
    pending.clear();
    looks.forEach(
        (file, look) -> {
          if (look.equals(read.get(file)) || (look.key() != null && known.contains(look))) {
            read.put(file, look);
          } else {
            pending.put(file, look);
            changed.put(file, origin(file, look));
          }
        });
    return changed;
  }

  /**
   * Notes that a file has been read as it was when {@link #changed} gave it. If it has changed
   * since, another file may have been read under its name, so nothing is noted.
   */
  void done(Path file) throws IOException {
    if (!hasMoved(file)) {
      read.put(file, Objects.requireNonNull(pending.get(file)));
    }
  }

  /** Whether a name no longer stands for the file that it did then, grown or not. */
  boolean isReplaced(Path file) throws IOException {
    Look then = Objects.requireNonNull(pending.get(file));
    Look now = lookAt(file);
    return now == null
        || !Objects.equals(now.key(), then.key())
        || now.sizeBytes() < then.sizeBytes();
  }

  /** Whether a file is no longer as it was then. */
  boolean hasMoved(Path file) throws IOException {
    return !Objects.equals(lookAt(file), pending.get(file));
  }

  boolean isRotated(Path file) {
    return !file.equals(path);
  }

  private Origin origin(Path file, Look look) {
    Bookmark bookmark = bookmarks.computeIfAbsent(file, unused -> new Bookmark());
    return new Origin(
        file.toString(),
        Origin.metricOf(path),
        look.sizeBytes(),
        () -> Input.growing(file, bookmark));
  }

  /** The files that are named as the log's rotations are, oldest first. */
  private Map<Path, Look> rotated() throws IOException {
    // A Kubernetes node links to its logs, and rotates them where they are.
    Path real = Files.isSymbolicLink(path) && Files.exists(path) ? path.toRealPath() : path;
    String name = String.valueOf(real.getFileName());
    int dot = name.lastIndexOf('.');
    String packing = "(\\.gz)?";
    // A short number after a dash, as in web-2.log, is more likely another instance.
    String infix = "(\\.\\d{1,3}|[-._]\\d{4}[-._\\dT]{2,}?)";
    Pattern rotation =
        Pattern.compile(
            Pattern.quote(name)
                + "[-._](\\d[-._\\dT]*?|old)"
                + packing
                + (dot > 0
                    ? "|"
                        + Pattern.quote(name.substring(0, dot))
                        + infix
                        + Pattern.quote(name.substring(dot))
                        + packing
                    : ""));
    List<Map.Entry<Path, Look>> found = new ArrayList<>();
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(Objects.requireNonNull(real.toAbsolutePath().getParent()))) {
      for (Path file : files) {
        String other = String.valueOf(file.getFileName());
        Look look = rotation.matcher(other).matches() ? lookAt(file) : null;
        if (look != null) {
          found.add(Map.entry(real.resolveSibling(other), look));
        }
      }
    } catch (NoSuchFileException e) {
      // The directory may come back.
    }
    found.sort(Map.Entry.comparingByValue(Comparator.comparing(Look::modified)));
    Map<Path, Look> looks = new LinkedHashMap<>();
    found.forEach(entry -> looks.put(entry.getKey(), entry.getValue()));
    return looks;
  }

  private static @Nullable Look lookAt(Path file) throws IOException {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.isRegularFile()
          ? new Look(attributes.fileKey(), attributes.size(), attributes.lastModifiedTime())
          : null;
    } catch (NoSuchFileException e) {
      return null;
    }
  }
}
