package dev.tallyring.store.internal.state;

import dev.tallyring.store.DamageException;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.io.Sections;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.RunTotals;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.run.TimeSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Follows what a {@link JournalWriter} appends. For one thread at a time. */
public final class JournalReader {
  private final ByteSource file;
  private final long number;
  private final boolean skimming;
  private final Tail tail = new Tail();
  private long offset = JournalWriter.FRAMES_OFFSET;

  /** Reads a file that its caller keeps retained, and checks every row. */
  public JournalReader(ByteSource file, long number) {
    this(file, number, false);
  }

  private JournalReader(ByteSource file, long number, boolean skimming) {
    this.file = file;
    this.number = number;
    this.skimming = skimming;
  }

  /** A reader that leaves the rows of large frames to be decoded and checked when they are read. */
  static JournalReader skimming(ByteSource file, long number) {
    return new JournalReader(file, number, true);
  }

  /** The frames read so far. */
  public Tail tail() {
    return tail;
  }

  /**
   * Reads the frames that are new, up to the first one that is not whole.
   *
   * @return whether there were any
   * @throws DamageException if that one had been synced
   */
  public boolean readOn(Catalog catalog) {
    int version = FileType.JOURNAL.checkHeader(file);
    long syncedLength = readMark();
    long size = file.size();
    long before = offset;
    ByteReader in = new ByteReader();
    for (int length; (length = loadFrame(in, size, version)) > 0; offset += length) {
      readFrame(in, catalog);
    }
    if (offset < syncedLength) {
      throw file.damage(offset, "a frame that was synced is not whole");
    }
    return offset > before;
  }

  private long readMark() {
    try {
      return new ByteReader()
          .loadChecked(file, JournalWriter.MARK_OFFSET, JournalWriter.MARK_BYTES)
          .getLong();
    } catch (DamageException e) {
      // The mark is overwritten in place, so it can be torn, but only once a frame is synced.
      return JournalWriter.FRAMES_OFFSET + 1;
    }
  }

  /** Loads the next frame and returns its length, or 0 if it is not whole. */
  private int loadFrame(ByteReader in, long size, int version) {
    try {
      int length =
          size - offset < Integer.BYTES ? 0 : in.load(file, offset, Integer.BYTES).getInt();
      if (length <= 0 || length > size - offset) {
        return 0;
      }
      in.loadChecked(file, offset, length, JournalWriter.frameChecksum(version))
          .skip(Integer.BYTES);
      // After a power cut, a file can show blocks that belonged to an older journal.
      return in.getVarint() == number && in.getVarint() == offset ? length : 0;
    } catch (DamageException e) {
      return 0;
    }
  }

  private void readFrame(ByteReader in, Catalog catalog) {
    // The records of a journal are exactly the ids that its rows use.
    Footprint stated = new Footprint();
    for (int count = in.getCount(); count > 0; count--) {
      stated.addId(catalog.readRecord(in));
    }
    int[] lengths = new int[in.getCount()];
    Arrays.setAll(lengths, unused -> in.getCount());
    long runOffset = in.offset();
    List<byte[]> copies = new ArrayList<>();
    for (int length : lengths) {
      copies.add(in.getBytes(length));
    }
    Footprint footprint = new Footprint();
    List<byte[]> totals = new ArrayList<>();
    Sections.read(
        in,
        Map.of(
            JournalWriter.DROPPED,
            body -> footprint.markDropped(body.getText(), TimeSet.read(body, 1)),
            JournalWriter.FOOTPRINT,
            stated::readSeconds,
            JournalWriter.TOTAL,
            body -> totals.add(body.getBlob())));
    boolean skim = skimming && !stated.extents().isEmpty();
    List<SortedRun> runs = new ArrayList<>();
    for (byte[] copy : copies) {
      try {
        SortedRun run = open(copy);
        if (!skim) {
          footprint.add(run);
        }
        for (byte[] total : totals) {
          RunTotals.restore(run, open(total));
        }
        runs.add(run.movedTo(file, runOffset));
      } catch (DamageException e) {
        throw file.damage(runOffset + e.offset(), "a frame holds a malformed run");
      }
      runOffset += copy.length;
    }
    if (skim) {
      footprint.add(stated);
    } else if (!stated.extents().isEmpty() && !stated.extents().equals(footprint.extents())) {
      throw file.damage(offset, "a frame holds other rows than it says");
    }
    if (!catalog.defines(footprint.ids())) {
      throw file.damage(offset, "a frame holds rows of an unknown series");
    }
    tail.add(runs, footprint);
  }

  private SortedRun open(byte[] run) {
    return new SortedRun(ByteSource.of(file.path(), run, run.length), 0, run.length);
  }
}
