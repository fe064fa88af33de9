package dev.tallyring.store.internal.write.commit;

import dev.tallyring.store.Retention;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.parallel.Parallel;
import dev.tallyring.store.internal.run.Extent;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.Merger;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.run.Spill;
import dev.tallyring.store.internal.state.CatalogFile;
import dev.tallyring.store.internal.state.Checkpoint;
import dev.tallyring.store.internal.state.Contents;
import dev.tallyring.store.internal.state.FileRef;
import dev.tallyring.store.internal.state.Notes;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.tiers.Eraser;
import dev.tallyring.store.internal.tiers.HourSet;
import dev.tallyring.store.internal.tiers.Inventory;
import dev.tallyring.store.internal.tiers.Rings;
import dev.tallyring.store.internal.tiers.Sealer;
import dev.tallyring.store.internal.tiers.Segment;
import dev.tallyring.store.internal.tiers.SegmentWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.roaringbitmap.RoaringBitmap;

/**
 * Writes the files of one commit beside the present ones: segments, then the catalog and the notes
 * as far as they change. A {@link Change} calls the steps that it needs. Nothing refers to the new
 * files until the writer commits the {@link #checkpoint}.
 */
public final class Rewrite implements AutoCloseable {
  private final Disk disk;
  private final LongSupplier fileNumbers;
  private final Catalog catalog;
  private final Contents base;
  private final Runnable pulse;
  private final SegmentWriter out;
  private final List<SortedRun> runs = new ArrayList<>();
  private final Footprint footprint = new Footprint();
  private final Notes addedNotes = new Notes();
  private Retention retention;
  private Rings rings;
  private Inventory written;
  private Inventory kept;
  private boolean dataRemoved;
  private List<String> damagedFiles = List.of();

  Rewrite(Disk disk, LongSupplier fileNumbers, Catalog catalog, Contents base, Runnable pulse) {
    this.disk = disk;
    this.fileNumbers = fileNumbers;
    this.catalog = catalog;
    this.base = base;
    this.pulse = pulse;
    out = new SegmentWriter(disk, fileNumbers, catalog, pulse);
    retention = base.checkpoint().retention();
    rings = base.rings();
    written = base.checkpoint().inventory();
    kept = written;
  }

  /** Adds writes to those that are to be sealed. */
  public void add(List<SortedRun> more, Footprint theirs) {
    runs.addAll(more);
    footprint.add(theirs);
  }

  public void putNotes(Notes notes) {
    addedNotes.putAll(notes);
  }

  /** Sets the retention, before sealing. */
  public void keep(Retention changed) {
    retention = changed;
  }

  /** Marks hours as incomplete for all metrics. */
  public void markLost(HourSet hours) {
    rings = rings.with(rings.state().withLost(hours));
  }

  /** Goes on from {@code salvaged}, which needs none of the {@code damaged} files. */
  public void salvage(Rings salvaged, List<String> damaged) {
    rings = salvaged;
    damagedFiles = damaged;
    dataRemoved = true;
  }

  /** The files to keep as {@code *.damaged} once nothing refers to them. */
  List<String> damagedFiles() {
    return damagedFiles;
  }

  public void writeWith(Parallel parallel) {
    out.writeWith(parallel);
  }

  /** Writes the runs into segments, and brings every tier up to date. */
  public void seal() throws IOException {
    seal(HourSet.NONE);
  }

  /** As {@link #seal()}, but downsampling the {@code open} hours may wait. */
  public void seal(HourSet open) throws IOException {
    try (FileSpill spill = new FileSpill(disk, fileNumbers)) {
      Sealer.Sealed sealed = Sealer.seal(rings, reduce(spill), footprint, retention, open, out);
      rings = sealed.rings();
      dataRemoved |= sealed.dataExpired();
    }
    for (RoaringBitmap hours : footprint.lostHours().values()) {
      markLost(HourSet.of(hours));
    }
    written = written.plus(footprint);
  }

  /** Takes data out, once all is sealed. */
  public void erase(Eraser eraser) throws IOException {
    rings = eraser.erase(rings, out);
    dataRemoved = true;
  }

  private List<SortedRun> reduce(FileSpill spill) throws IOException {
    List<SortedRun> few = new ArrayList<>();
    for (Tier tier : Tier.values()) {
      for (Shape shape : Shape.values()) {
        List<SortedRun> alike =
            runs.stream().filter(run -> run.tier() == tier && run.shape() == shape).toList();
        long bytes = alike.stream().mapToLong(SortedRun::length).sum();
        few.addAll(
            Merger.reduce(alike, bytes > FileSpill.HEAP_BYTES ? spill : Spill.onHeap(), pulse));
      }
    }
    return few;
  }

  Rings rings() {
    return rings;
  }

  /** How much each metric lost to expiry, deletion or damage. */
  Map<Integer, Long> removedAmounts() {
    Map<Integer, Long> removed = new HashMap<>();
    written
        .extents()
        .forEach(
            (metric, before) -> {
              Extent after = kept.extents().get(metric);
              if (after == null || after.total() < before.total()) {
                removed.put(metric, before.total() - (after == null ? 0 : after.total()));
              }
            });
    return removed;
  }

  /**
   * Writes the other files, and makes all durable.
   *
   * @param newCatalog whether readers must forget the ids that they know
   */
  Checkpoint checkpoint(int maxSeries, boolean newCatalog) throws IOException {
    kept = dataRemoved ? written.recounted(rings, catalog) : written;
    FileRef catalogFile = writeCatalog(newCatalog || !damagedFiles.isEmpty());
    FileRef notesFile = writeNotes();
    out.sync();
    disk.syncDirectory();
    List<Segment.Ref> refs = rings.segments().stream().map(Segment::ref).toList();
    return new Checkpoint(retention, maxSeries, catalogFile, notesFile, refs, rings.state(), kept);
  }

  private FileRef writeCatalog(boolean anew) throws IOException {
    FileRef file = base.checkpoint().catalog();
    RoaringBitmap added = RoaringBitmap.andNot(kept.ids(), base.checkpoint().inventory().ids());
    if (anew
        || catalog.needsIndexing(kept.ids())
        || !kept.ids().contains(written.ids())
        || (!file.exists() && !added.isEmpty())) {
      return CatalogFile.create(disk, fileNumbers.getAsLong(), catalog, kept.ids());
    }
    return added.isEmpty() ? file : CatalogFile.append(disk, file, catalog, added);
  }

  private FileRef writeNotes() throws IOException {
    Set<Integer> emptied = new HashSet<>(written.extents().keySet());
    emptied.removeAll(kept.extents().keySet());
    boolean damaged =
        damagedFiles.contains(FileType.NOTES.name(base.checkpoint().notes().number()));
    if (emptied.isEmpty() && addedNotes.isEmpty() && !damaged) {
      return base.checkpoint().notes();
    }
    Notes notes = new Notes();
    if (!damaged) {
      notes.putAll(base.notes());
    }
    notes.putAll(addedNotes);
    emptied.forEach(metric -> notes.remove(catalog.metricOf(metric).name()));
    return notes.isEmpty() ? FileRef.NONE : notes.write(disk, fileNumbers.getAsLong());
  }

  @Override
  public void close() {
    out.close();
  }
}
