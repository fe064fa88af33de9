package dev.tallyring.store.internal.state;

import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.io.IoFailures;
import dev.tallyring.store.internal.io.Sections;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.RunTotals;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SortedRun;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import org.roaringbitmap.RoaringBitmap;

/**
 * Appends frames to a new journal. For one thread at a time.
 *
 * <p>A journal is a header, a mark that says how much of it was synced, and frames. The mark tells
 * a damaged frame from one that a power cut tore. A frame has a length, the journal's number, its
 * own offset, catalog records for the ids that are new to this journal, runs, tagged sections, and
 * a checksum.
 */
public final class JournalWriter implements Closeable {
  static final int MARK_OFFSET = FileType.HEADER_BYTES;
  static final int MARK_BYTES = Long.BYTES + Integer.BYTES;
  static final int FRAMES_OFFSET = MARK_OFFSET + MARK_BYTES;

  /** The tag of a metric's name and when it dropped events. Odd, since no reader may skip it. */
  static final int DROPPED = 1;

  /** The tag of what a large frame's runs touch, which spares a reader decoding them. */
  static final int FOOTPRINT = 2;

  /** The tag of one of the {@link RunTotals} of a frame with many series. */
  static final int TOTAL = 4;

  private static final int MIN_IDS_FOR_TOTALS = 256;

  private final Disk.Output file;
  private final long number;
  private RoaringBitmap defined = new RoaringBitmap();
  private RoaringBitmap definedWhenSynced = new RoaringBitmap();
  private long length = FRAMES_OFFSET;
  private long syncedLength = FRAMES_OFFSET;

  /** Creates the file, durably. */
  public JournalWriter(Disk disk, long number) throws IOException {
    this.number = number;
    file = disk.create(FileType.JOURNAL.name(number));
    try {
      write(0, FileType.JOURNAL.header().putLong(length).putChecksum(MARK_OFFSET));
      file.sync();
      disk.syncDirectory();
    } catch (IOException e) {
      IoFailures.closeQuietly(file);
      throw e;
    }
  }

  /**
   * A frame's blocks end with their own CRC32C, and to an outer CRC32C all such blocks of one
   * length look alike. So it would pass a frame in which a power cut shows a block of an older
   * journal. Another polynomial does not.
   */
  static Checksum frameChecksum(int formatVersion) {
    return formatVersion == 1 ? new CRC32C() : new CRC32();
  }

  public long number() {
    return number;
  }

  /**
   * Appends a frame.
   *
   * @param footprint that of the runs, which are of seconds, with the drops
   * @return the offset of the first run; the others follow without a gap
   */
  public long append(List<SortedRun> runs, Footprint footprint, Catalog catalog)
      throws IOException {
    ByteWriter head = new ByteWriter().putVarint(number).putVarint(length);
    RoaringBitmap undefined = RoaringBitmap.andNot(footprint.ids(), defined);
    head.putVarint(undefined.getCardinality());
    undefined.forEach((int id) -> catalog.writeRecord(id, head));
    head.putVarint(runs.size());
    long runBytes = 0;
    for (SortedRun run : runs) {
      head.putVarint(run.length());
      runBytes += run.length();
    }
    ByteWriter sections = sections(runs, footprint, catalog);
    ByteWriter frame = new ByteWriter();
    frame.putInt(Math.toIntExact(head.size() + runBytes + sections.size() + 2 * Integer.BYTES));
    long runsOffset = length + frame.put(head.array(), head.size()).size();
    for (SortedRun run : runs) {
      frame.put(run.toArray(), (int) run.length());
    }
    write(
        length,
        frame
            .put(sections.array(), sections.size())
            .putChecksum(0, frameChecksum(FileType.FORMAT_VERSION)));
    length += frame.size();
    defined.or(undefined);
    return runsOffset;
  }

  private static ByteWriter sections(List<SortedRun> runs, Footprint footprint, Catalog catalog)
      throws IOException {
    ByteWriter sections = new ByteWriter();
    footprint
        .dropped()
        .forEach(
            (metric, times) ->
                Sections.write(sections, DROPPED, out -> times.write(out.putText(metric), 1)));
    // An entry for each of many small metrics would be as large as their rows.
    int metrics = footprint.extents().size();
    if (metrics > 0 && runs.stream().mapToInt(SortedRun::blocks).sum() > 2 + metrics / 8) {
      Sections.write(sections, FOOTPRINT, footprint::writeSeconds);
    }
    if (footprint.ids().getCardinality() >= MIN_IDS_FOR_TOTALS) {
      for (SortedRun run : runs) {
        for (int metric :
            IntStream.range(0, run.blocks()).map(run::lastMetric).distinct().toArray()) {
          SortedRun total =
              RunTotals.toRun(run, SeriesColumn.whole(metric, catalog.metricOf(metric).kind()));
          if (total != null) {
            Sections.write(sections, TOTAL, out -> out.putBlob(total.toArray()));
          }
        }
      }
    }
    return sections;
  }

  /** Makes the frames durable. The mark follows with the next sync, and so is never ahead. */
  public void sync() throws IOException {
    file.sync();
    write(MARK_OFFSET, new ByteWriter().putLong(length).putChecksum(0));
    syncedLength = length;
    definedWhenSynced = defined.clone();
  }

  /**
   * Goes back to the last sync, since a failed one may have thrown pages away. The same frames must
   * then be appended again: they give the same bytes, so readers notice nothing.
   */
  public void rewind() {
    length = syncedLength;
    defined = definedWhenSynced.clone();
  }

  private void write(long offset, ByteWriter bytes) throws IOException {
    file.write(offset, bytes.array(), bytes.size());
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
