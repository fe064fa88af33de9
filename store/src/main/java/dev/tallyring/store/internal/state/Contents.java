package dev.tallyring.store.internal.state;

import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.catalog.StoredNames;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.io.Shared;
import dev.tallyring.store.internal.tiers.Rings;
import dev.tallyring.store.internal.tiers.Segment;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A manifest with its files open, so that the writer may delete them. A file that is missing is
 * reported when it is read, which leaves the rest readable. Immutable; read it while retained.
 */
public final class Contents extends Shared {
  private final Manifest manifest;
  private final Map<String, ByteSource> files = new HashMap<>();
  private final Rings rings;

  /**
   * The first map of the catalog file. A catalog reads names from it for as long as the file is
   * only added to, so it is passed on from commit to commit.
   */
  private @Nullable ByteSource firstCatalogMap;

  private volatile @Nullable Notes notes;

  /**
   * Opens the files of a manifest.
   *
   * @param previous an earlier state of the store, whose open files are shared
   * @param openSegments segments that need not be opened again
   */
  public Contents(
      Disk disk, Manifest manifest, @Nullable Contents previous, List<Segment> openSegments)
      throws IOException {
    this.manifest = manifest;
    Checkpoint checkpoint = manifest.checkpoint();
    Map<Long, Segment> known = new HashMap<>();
    for (Segment segment : openSegments) {
      known.put(segment.ref().number(), segment);
    }
    List<Segment> segments = new ArrayList<>();
    try {
      for (Segment.Ref ref : checkpoint.tiers().segments()) {
        Segment segment = known.get(ref.number());
        ByteSource bytes =
            hold(disk::map, ref.fileName(), segment == null ? null : segment.bytes());
        segments.add(
            segment != null && isOpen(segment.bytes()) ? segment.as(ref) : new Segment(ref, bytes));
      }
      List<JournalRef> journals = manifest.journals();
      for (int i = 0; i < journals.size(); i++) {
        String name = journals.get(i).fileName();
        ByteSource open = previous == null ? null : previous.files.get(name);
        // A journal is complete before the next is begun. Mapped, it takes no descriptor.
        hold(i == journals.size() - 1 ? disk::open : disk::map, name, open);
      }
      if (checkpoint.catalog().exists()) {
        String name = FileType.CATALOG.name(checkpoint.catalog().number());
        ByteSource own = hold(disk::map, name, null);
        ByteSource first =
            previous != null && previous.files.containsKey(name) ? previous.firstCatalogMap : null;
        firstCatalogMap = first != null && isOpen(first) ? first : own;
        firstCatalogMap.retain();
      }
      if (checkpoint.notes().exists()) {
        hold(disk::map, FileType.NOTES.name(checkpoint.notes().number()), null);
      }
    } catch (IOException | RuntimeException e) {
      free();
      throw e;
    }
    rings = new Rings(segments, checkpoint.tiers().states(), checkpoint.tiers().losses());
  }

  /** What the directory holds now, retained: {@code previous} itself if nothing was committed. */
  public static Contents read(Disk disk, @Nullable Contents previous) throws IOException {
    Manifest manifest = Manifest.read(disk, previous == null ? null : previous.manifest);
    if (previous != null && previous.isOf(manifest)) {
      previous.retain();
      return previous;
    }
    while (true) {
      Contents contents =
          previous != null && previous.manifest.storeId() == manifest.storeId()
              ? new Contents(disk, manifest, previous, previous.rings.segments())
              : new Contents(disk, manifest, null, List.of());
      if (contents.files.values().stream().allMatch(Contents::isOpen)) {
        return contents;
      }
      // Either the writer has just replaced the missing file, or it is really gone.
      try {
        manifest = Manifest.read(disk, manifest);
      } catch (IOException | RuntimeException e) {
        contents.release();
        throw e;
      }
      if (contents.isOf(manifest)) {
        return contents;
      }
      contents.release();
    }
  }

  private boolean isOf(Manifest other) {
    return manifest.storeId() == other.storeId() && manifest.generation() == other.generation();
  }

  private interface Opener {
    ByteSource open(String name) throws IOException;
  }

  private ByteSource hold(Opener opener, String name, @Nullable ByteSource known)
      throws IOException {
    ByteSource bytes;
    if (known != null && isOpen(known)) {
      known.retain();
      bytes = known;
    } else {
      try {
        bytes = opener.open(name);
      } catch (NoSuchFileException e) {
        bytes = new MissingBytes(e.getFile());
      }
    }
    files.put(name, bytes);
    return bytes;
  }

  private static boolean isOpen(ByteSource bytes) {
    return !(bytes instanceof MissingBytes);
  }

  public Manifest manifest() {
    return manifest;
  }

  public Checkpoint checkpoint() {
    return manifest.checkpoint();
  }

  public Rings rings() {
    return rings;
  }

  /** The names of the files that the manifest refers to. */
  public Set<String> fileNames() {
    return Collections.unmodifiableSet(files.keySet());
  }

  /** One of the {@link #fileNames}. */
  public ByteSource file(String name) {
    return Objects.requireNonNull(files.get(name));
  }

  /** The indexed part of the catalog file, parsed anew; null if there is none. */
  public @Nullable StoredNames storedNames() {
    return firstCatalogMap == null ? null : StoredNames.of(firstCatalogMap);
  }

  /** Reads the catalog file from {@code offset} on, where an earlier call stopped. */
  public void readCatalog(long offset, Catalog into) {
    FileRef ref = checkpoint().catalog();
    if (ref.exists()) {
      ByteSource file = file(FileType.CATALOG.name(ref.number()));
      StoredNames names = offset == 0 ? storedNames() : null;
      if (names != null) {
        into.startWith(names);
      }
      CatalogFile.read(file, names == null ? offset : names.end(), ref.bytes(), into);
      if (!into.defines(checkpoint().inventory().ids())) {
        throw file.damage(ref.bytes(), "it lacks series that have data");
      }
    }
  }

  /** Do not change them. */
  public Notes notes() {
    Notes parsed = notes;
    if (parsed == null) {
      FileRef ref = checkpoint().notes();
      parsed =
          ref.exists()
              ? Notes.read(file(FileType.NOTES.name(ref.number())), ref.bytes())
              : new Notes();
      notes = parsed;
    }
    return parsed;
  }

  @Override
  protected void free() {
    files.values().forEach(ByteSource::release);
    if (firstCatalogMap != null) {
      firstCatalogMap.release();
    }
  }
}
