package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileSink;
import dev.tallyring.store.internal.parallel.Parallel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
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
  private final List<Segment> written = Collections.synchronizedList(new ArrayList<>());
  private Parallel parallel = Parallel.ALONE;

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

  /**
   * Writes the segments of some windows. A window without rows gets none.
   *
   * @param idsIn for a window, at least all series that have rows in it
   * @param newSource called once by each thread
   */
  List<Segment> write(
      Tier tier,
      RoaringBitmap windows,
      IntFunction<RoaringBitmap> idsIn,
      Supplier<SegmentEncoder.Source> newSource)
      throws IOException {
    int before = written.size();
    int[] due = windows.toArray();
    parallel.share(
        due.length,
        () -> {
          SegmentEncoder encoder = new SegmentEncoder(catalog, newSource.get(), pulse);
          return job -> write(tier, due[job], idsIn.apply(due[job]), encoder);
        });
    return List.copyOf(written.subList(before, written.size()));
  }

  private void write(Tier tier, int window, RoaringBitmap ids, SegmentEncoder encoder)
      throws IOException {
    Segment.Ref planned = new Segment.Ref(tier, window, fileNumbers.getAsLong(), 0);
    long bytes;
    try (FileSink file = new FileSink(disk.create(planned.fileName()), 0)) {
      if (!encoder.encode(planned, ids, file)) {
        return;
      }
      file.flush();
      bytes = file.size();
    }
    Segment.Ref ref = new Segment.Ref(tier, window, planned.number(), bytes);
    written.add(new Segment(ref, disk.map(ref.fileName())));
  }

  /** Makes the content of all segments written durable. */
  public void sync() throws IOException {
    parallel.share(written.size(), () -> job -> sync(written.get(job)));
  }

  private void sync(Segment segment) throws IOException {
    try (Disk.Output file = disk.edit(segment.ref().fileName())) {
      file.sync();
    }
    pulse.run();
  }

  /** Lets go of the segments. Whoever wants them must have retained them. */
  @Override
  public void close() {
    for (Segment segment : written) {
      segment.bytes().release();
    }
  }
}
