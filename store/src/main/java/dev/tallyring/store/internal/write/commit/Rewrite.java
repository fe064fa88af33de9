package dev.tallyring.store.internal.write.commit;

import dev.tallyring.store.RetentionPolicy;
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
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.state.CatalogFile;
import dev.tallyring.store.internal.state.Checkpoint;
import dev.tallyring.store.internal.state.Contents;
import dev.tallyring.store.internal.state.FileRef;
import dev.tallyring.store.internal.state.Limits;
import dev.tallyring.store.internal.state.Notes;
import dev.tallyring.store.internal.state.TierIndex;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.tiers.Compactor;
import dev.tallyring.store.internal.tiers.Eraser;
import dev.tallyring.store.internal.tiers.Inventory;
import dev.tallyring.store.internal.tiers.Rings;
import dev.tallyring.store.internal.tiers.Salvage;
import dev.tallyring.store.internal.tiers.SealSchedule;
import dev.tallyring.store.internal.tiers.Sealer;
import dev.tallyring.store.internal.tiers.Segment;
import dev.tallyring.store.internal.tiers.SegmentWriter;
import dev.tallyring.store.internal.tiers.SizeLimit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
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
  private final long nowSecond;

  /** The metrics of which data left the store. */
  private final RoaringBitmap shrunk = new RoaringBitmap();

  private RetentionPolicy policy;
  private Rings rings;
  private Inventory written;
  private Inventory kept;
  private boolean mustFit;
  private List<String> damagedFiles = List.of();

  Rewrite(
      Disk disk,
      LongSupplier fileNumbers,
      Catalog catalog,
      Contents base,
      long nowSecond,
      Runnable pulse) {
    this.disk = disk;
    this.fileNumbers = fileNumbers;
    this.catalog = catalog;
    this.base = base;
    this.nowSecond = nowSecond;
    this.pulse = pulse;
    out = new SegmentWriter(disk, fileNumbers, catalog, pulse);
    policy = base.checkpoint().policy();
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

  /** Changes what is kept, before sealing. */
  public void keep(UnaryOperator<RetentionPolicy> change) {
    policy = change.apply(policy);
    mustFit |= policy.maxBytes() < base.checkpoint().policy().maxBytes();
  }

  /**
   * Fails rather than give up days for the size limit, for a change that its caller can do without.
   */
  public void refuseIfTooLarge() {
    mustFit = true;
  }

  /** Marks times as incomplete for all metrics. */
  public void markLost(TimeSet times) {
    rings = rings.with(rings.losses().plusAll(times));
  }

  public void markLost(String metric, TimeSet times) {
    rings = rings.with(rings.losses().plusMissing(Map.of(metric, times)));
  }

  public void markDropped(String metric, TimeSet times) {
    rings = rings.with(rings.losses().plusDropped(Map.of(metric, times)));
  }

  /** Goes on from what was salvaged, which needs none of the {@code damaged} files. */
  public void salvage(Salvage salvage, List<String> damaged) throws IOException {
    damagedFiles = damaged;
    Compactor compactor = new Compactor(salvage.rings(), out);
    compactor.purge(salvage.lost());
    shrunk.or(compactor.forgetExpired(catalog));
    rings = compactor.rings();
    salvage
        .lost()
        .forEach(
            (metric, times) -> {
              shrunk.add(metric);
              markLost(catalog.metricOf(metric).name(), times);
            });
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
    seal(new SealSchedule(nowSecond, nowSecond, true));
  }

  /** As {@link #seal()}, but summaries that are likely to change again may wait. */
  void sealRoutinely() throws IOException {
    seal(new SealSchedule(nowSecond, base.checkpoint().sealedAtSecond(), false));
  }

  private void seal(SealSchedule schedule) throws IOException {
    try (FileSpill spill = new FileSpill(disk, fileNumbers)) {
      Sealer.Writes writes = new Sealer.Writes(reduce(spill), footprint);
      rings =
          Sealer.seal(
              rings, writes, metric -> policy.of(catalog.metricOf(metric).name()), schedule, out);
    }
    Compactor compactor =
        new Compactor(rings.with(rings.losses().plusDropped(footprint.dropped())), out);
    shrunk.or(compactor.forgetExpired(catalog));
    Set<Segment.Ref> unchanged = new HashSet<>(base.checkpoint().tiers().segments());
    compactor.thin(ref -> !unchanged.contains(ref), 0.5);
    compactor.compact(schedule, DiskBudget.mergeBytes(policy));
    rings = compactor.rings();
    written = written.plus(footprint);
  }

  /** Takes data out, once all is sealed. */
  public void erase(Eraser eraser) throws IOException {
    rings = eraser.erase(rings, out);
    int metric = eraser.metric();
    shrunk.add(metric);
    if (!written
        .recounted(RoaringBitmap.bitmapOf(metric), rings, catalog)
        .extents()
        .containsKey(metric)) {
      rings = rings.with(rings.losses().without(catalog.metricOf(metric).name()));
    }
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
    Limits limits = new Limits(policy, maxSeries);
    Checkpoint checkpoint = writeRest(limits, newCatalog);
    if (policy.maxBytes() != RetentionPolicy.UNLIMITED) {
      Rings fitting = fit(new DiskBudget(disk, checkpoint));
      if (SizeLimit.bytesOf(fitting) != SizeLimit.bytesOf(rings)) {
        Compactor compactor = new Compactor(fitting, out);
        shrunk.or(compactor.forgetExpired(catalog));
        rings = compactor.rings();
        checkpoint = writeRest(limits, newCatalog);
      }
    }
    out.sync(rings);
    disk.syncDirectory();
    return checkpoint;
  }

  private Rings fit(DiskBudget budget) throws IOException {
    Rings fitting =
        new SizeLimit(out, nowSecond)
            .shrink(rings, budget.segmentBytes(), mustFit ? Tier.HOUR : Tier.DAY);
    if (mustFit) {
      budget.check(SizeLimit.bytesOf(fitting));
    }
    return fitting;
  }

  private Checkpoint writeRest(Limits limits, boolean newCatalog) throws IOException {
    kept = written.recounted(shrunk, rings, catalog);
    rings = rings.limitedTo(kept);
    FileRef catalogFile = writeCatalog(newCatalog || !damagedFiles.isEmpty());
    TierIndex tiers = base.checkpoint().tiers().next(rings);
    return new Checkpoint(limits, catalogFile, writeNotes(), kept, tiers, nowSecond);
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
