package dev.tallyring.store.internal.tiers;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileSink;
import dev.tallyring.store.internal.parallel.Parallel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.roaringbitmap.RoaringBitmap;

/**
 * Writes segment files, and owns them until they are {@linkplain #close let go}. For one thread.
 *
 * <p>Files are synced together at the end, which lets the file system commit them in one go.
 */
public final class SegmentWriter implements AutoCloseable {
  private final Disk disk;
  private final LongSupplier fileNumbers;
  private final Catalog catalog;

  private final Runnable pulse;
  private Parallel parallel = Parallel.ALONE;

  /** The threads that share the work add to both. */
  @GuardedBy("this")
  private final List<Segment> written = new ArrayList<>();

  @GuardedBy("this")
  private final Set<ByteSource> mapped = new HashSet<>();

  /** A writer that calls {@code pulse} often, so that its thread can attend to other things. */
  public SegmentWriter(Disk disk, LongSupplier fileNumbers, Catalog catalog, Runnable pulse) {
    this.disk = disk;
    this.fileNumbers = fileNumbers;
    this.catalog = catalog;

    this.pulse = pulse;
  }

  /** Shares the work from now on. */
  public void writeWith(Parallel threads) {
    parallel = threads;
  }

  void pulse() {
    pulse.run();
  }

  /**
   * Writes the segments of some areas. An area without rows gets none.
   *
   * @param idsIn for an area, at least all series of its metrics that have rows in it
   * @param newSource gives each thread a source of its own
   */
  List<Segment> write(
      List<Area> areas,
      Function<Area, RoaringBitmap> idsIn,
      Supplier<SegmentEncoder.Source> newSource)
      throws IOException {
    var helpers =
        new ColumnWriter.Helpers(areas.size() == 1 ? parallel : Parallel.ALONE, newSource);
    parallel.share(
        areas.size(),
        () -> {
          SegmentEncoder encoder = new SegmentEncoder(catalog, helpers, pulse);
          return job -> write(areas.get(job), idsIn.apply(areas.get(job)), encoder);
        });
    return takeWritten();
  }

  private synchronized List<Segment> takeWritten() {
    List<Segment> taken = List.copyOf(written);
    written.clear();
    return taken;
  }

  private void write(Area area, RoaringBitmap ids, SegmentEncoder encoder) throws IOException {
    catalog.checkDefines(ids);
    SortedMap<Integer, RoaringBitmap> wanted = new TreeMap<>();
    area.metrics().forEach((int metric) -> wanted.put(metric, catalog.seriesOf(metric, ids)));
    Segment.Ref planned = new Segment.Ref(area, fileNumbers.getAsLong(), 0);
    long bytes;
    try (FileSink file = new FileSink(disk.create(planned.fileName()), 0)) {
      if (!encoder.encode(planned, wanted, file)) {
        return;
      }
      file.flush();
      bytes = file.size();
    }
    Segment segment =
        new Segment(new Segment.Ref(area, planned.number(), bytes), disk.map(planned.fileName()));
    synchronized (this) {
      mapped.add(segment.bytes());
    }
    RoaringBitmap present = new RoaringBitmap();
    area.metrics().stream()
        .filter(metric -> !catalog.seriesOf(metric, segment.ids()).isEmpty())
        .forEach(present::add);
    synchronized (this) {
      written.add(segment.as(new Segment.Ref(area.with(present), planned.number(), bytes)));
    }
  }

  /**
   * Makes the content of those segments durable that were written and are still in {@code rings}.
   */
  public void sync(Rings rings) throws IOException {
    List<Segment> due = rings.segments().stream().filter(this::owns).toList();
    parallel.share(due.size(), () -> job -> sync(due.get(job)));
  }

  private synchronized boolean owns(Segment segment) {
    return mapped.contains(segment.bytes());
  }

  private void sync(Segment segment) throws IOException {
    try (Disk.Output file = disk.edit(segment.ref().fileName())) {
      file.sync();
    }
    pulse.run();
  }

  /** Lets go of the segments. Whoever wants them must have retained them. */
  @Override
  public synchronized void close() {
    mapped.forEach(ByteSource::release);
  }
}
