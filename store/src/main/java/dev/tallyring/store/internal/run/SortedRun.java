package dev.tallyring.store.internal.run;

import dev.tallyring.store.Detail;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.Packed;
import dev.tallyring.store.internal.run.Columns.Slice;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Rows of one shape and tier, sorted by key and then time, with no overlaps within a key. On disk:
 * {@link Block}s, an index with an entry for each, and a trailer.
 *
 * <p>Immutable; any thread may read it, through a {@link RunCursor}, while its bytes are retained.
 */
public final class SortedRun {
  /** The key and end second of a block's last row, and where the block ends in the run. */
  static final int INDEX_ENTRY_BYTES = 3 * Long.BYTES;

  /** Shape, tier, block count, first and end second, and the checksum of index and trailer. */
  static final int TRAILER_BYTES = 2 + Integer.BYTES + 2 * Long.BYTES + Integer.BYTES;

  private final ByteSource bytes;
  private final long offset;
  private final Shape shape;
  private final Tier tier;
  private final int blocks;
  private final long startSecond;
  private final long endSecond;
  private final ByteBuffer index;
  private final RunTotals totals;

  /** Opens the run that fills {@code bytes[offset, offset + length)}. */
  public SortedRun(ByteSource bytes, long offset, long length) {
    long trailerOffset = offset + length - TRAILER_BYTES;
    ByteReader trailer = new ByteReader().load(bytes, trailerOffset, TRAILER_BYTES);
    this.bytes = bytes;
    this.offset = offset;
    shape = trailer.getChoice(Shape.values());
    tier = trailer.getChoice(Tier.values());
    blocks = trailer.getInt();
    startSecond = trailer.getLong();
    endSecond = trailer.getLong();
    long indexBytes = (long) blocks * INDEX_ENTRY_BYTES;
    long indexOffset = trailerOffset - indexBytes;
    if (blocks < 1
        || indexOffset < offset
        || bytes.checksum(indexOffset, indexBytes + TRAILER_BYTES - Integer.BYTES)
            != trailer.getInt()) {
      throw bytes.damage(trailerOffset, "the checksum of an index does not match");
    }
    boolean shapeFits = shape == Shape.SAMPLES || shape == Shape.of(Kind.COUNTER, tier);
    if (!shapeFits || startSecond < 0 || endSecond > Snapshot.END_OF_TIME_SECOND) {
      throw bytes.damage(trailerOffset, "an index describes impossible rows");
    }
    index = bytes.view(indexOffset, (int) indexBytes);
    totals = new RunTotals();
  }

  private SortedRun(SortedRun same, ByteSource bytes, long offset) {
    this.bytes = bytes;
    this.offset = offset;
    shape = same.shape;
    tier = same.tier;
    blocks = same.blocks;
    startSecond = same.startSecond;
    endSecond = same.endSecond;
    index = same.index;
    totals = same.totals;
  }

  /** This run, whose bytes were copied to {@code copyOffset} of {@code copy}. */
  public SortedRun movedTo(ByteSource copy, long copyOffset) {
    return new SortedRun(this, copy, copyOffset);
  }

  public Shape shape() {
    return shape;
  }

  public Tier tier() {
    return tier;
  }

  public int blocks() {
    return blocks;
  }

  /** Where its earliest row starts. */
  long startSecond() {
    return startSecond;
  }

  /** Where its latest row ends. */
  long endSecond() {
    return endSecond;
  }

  /** No more rows than this are a metric's, its total and roll-ups included. */
  public long rowsAtMost(int metric) {
    int last = Math.min(blocks - 1, find(Table.key(metric + 1, 0), 0));
    return (last + 1L - find(Table.key(metric, 0), 0)) * Block.rowsFor(tier);
  }

  RunTotals totals() {
    return totals;
  }

  /** Its size in bytes. */
  public long length() {
    return blockEnd(blocks - 1) + (long) blocks * INDEX_ENTRY_BYTES + TRAILER_BYTES;
  }

  /** The id of the metric whose rows a block ends with. */
  public int lastMetric(int block) {
    return Table.metricOf(lastKey(block));
  }

  /** The size of a block with its index entry. */
  public long blockBytes(int block) {
    return blockEnd(block) - blockEnd(block - 1) + INDEX_ENTRY_BYTES;
  }

  /** A copy of its bytes. */
  public byte[] toArray() {
    return bytes.read(offset, length());
  }

  /** Whether any row may lie in a range. */
  public boolean overlaps(long fromSecond, long toSecond) {
    return startSecond < toSecond && endSecond > fromSecond;
  }

  /** Whether all rows lie in a range. */
  public boolean liesWithin(long fromSecond, long toSecond) {
    return startSecond >= fromSecond && endSecond <= toSecond;
  }

  /** Decodes and checks every block in turn, into one table. */
  public void forEachBlock(Consumer<Table> action) {
    forEachBlock(Detail.HISTOGRAMS, action);
  }

  /** As the other {@code forEachBlock}, but decodes no more than {@code detail} needs. */
  public void forEachBlock(Detail detail, Consumer<Table> action) {
    Table rows = new Table(shape);
    ByteReader reader = new ByteReader();
    for (int block = 0; block < blocks; block++) {
      decodeAll(block, load(block, reader), detail, rows);
      action.accept(rows);
    }
  }

  /** Whether all of a block comes before {@code second} of {@code key}. */
  boolean endsBefore(int block, long key, long second) {
    long lastKey = lastKey(block);
    return lastKey < key || (lastKey == key && lastEndSecond(block) <= second);
  }

  long lastKey(int block) {
    return index.getLong(block * INDEX_ENTRY_BYTES);
  }

  long lastEndSecond(int block) {
    return index.getLong(block * INDEX_ENTRY_BYTES + Long.BYTES);
  }

  long blockEnd(int block) {
    return block < 0 ? 0 : index.getLong(block * INDEX_ENTRY_BYTES + 2 * Long.BYTES);
  }

  /** The first block that does not end before {@code second} of {@code key}, or their count. */
  int find(long key, long second) {
    int low = 0;
    int high = blocks;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (endsBefore(middle, key, second)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * Decodes a block: at least one row, and at least those in a range.
   *
   * @return whether that was all of them
   */
  boolean decode(
      int block, long fromSecond, long toSecond, Detail detail, ByteReader reader, Table into) {
    EvenBlock even = readEven(block, reader);
    if (even == null) {
      decodeAll(block, reader.rewind(), detail, into);
      return true;
    }
    // A cursor needs a row to stand on, so the nearest stands in for none.
    int fromRow = Math.min(even.rowsBefore(fromSecond), even.rows() - 1);
    int toRow = Math.min(even.rowsBefore(toSecond - 1) + 1, even.rows());
    Slice slice = new Slice(even.rows(), fromRow, Math.max(fromRow + 1, toRow));
    Block.readHeader(reader.rewind()).decode(reader, tier, detail, slice, into);
    return into.rows() == even.rows();
  }

  /**
   * Adds the seconds that a key has in a range to {@code into}, for as long as its blocks are even.
   * That makes no rows, and is several times as fast.
   *
   * @param into whose first place is that of {@code intoSecond}
   * @return the second from which on the key's rows are still to be added
   */
  long addEvenSeconds(
      long key, long fromSecond, long toSecond, ByteReader reader, long[] into, long intoSecond) {
    long done = fromSecond;
    for (int block = find(key, done); done < toSecond; block++) {
      if (block == blocks) {
        return toSecond;
      }
      EvenBlock even = lastKey(block) == key ? readEven(block, reader) : null;
      Packed values = even == null ? null : Columns.getPacked(reader, even.rows());
      if (even == null || values == null) {
        return done;
      }
      int from = even.rowsBefore(done);
      int at = (int) (even.startSecond() + from - intoSecond);
      values.addTo(from, even.rowsBefore(toSecond), into, at);
      done = even.endSecond();
      if (done == endSecond) {
        break;
      }
    }
    return toSecond;
  }

  private ByteReader load(int block, ByteReader reader) {
    long from = offset + blockEnd(block - 1);
    return reader.loadChecked(bytes, from, offset + blockEnd(block) - from);
  }

  /** Loads a block, and reads its first columns. Null if it is not even, or not in order. */
  private @Nullable EvenBlock readEven(int block, ByteReader reader) {
    EvenBlock even = EvenBlock.read(load(block, reader), shape, tier);
    if (even == null) {
      return null;
    }
    long key = even.key();
    long keyBefore = block == 0 ? -1 : lastKey(block - 1);
    boolean inOrder =
        key == lastKey(block)
            && key >= Math.max(0, keyBefore)
            && Table.seriesOf(key) >= 0
            && (key > keyBefore || even.startSecond() >= lastEndSecond(block - 1))
            && even.startSecond() >= startSecond
            && even.startSecond() < endSecond
            && even.endSecond() == lastEndSecond(block)
            && even.endSecond() <= endSecond;
    return inOrder ? even : null;
  }

  private void decodeAll(int block, ByteReader loaded, Detail detail, Table into) {
    Block header = Block.readHeader(loaded);
    header.decode(loaded, tier, detail, Slice.all(header.rows()), into);
    if (!isInOrder(into, block)) {
      throw bytes.damage(offset + blockEnd(block - 1), "the rows of a block are out of order");
    }
  }

  /** Readers loop and index by these properties, so they are not left to the checksum alone. */
  private boolean isInOrder(Table rows, int block) {
    long[] cells = rows.cells();
    long key = block == 0 ? 0 : lastKey(block - 1);
    long end = block == 0 ? startSecond : lastEndSecond(block - 1);
    // Each term is negative for one fault. Keys change at random, so branches would be slow.
    long faults = 0;
    for (int at = 0, width = rows.width(), stop = rows.end(); at < stop; at += width) {
      long step = cells[at + Table.KEY] - key;
      long start = cells[at + Table.START];
      long earliest = startSecond + ((end - startSecond) & (step - 1) >> 63);
      key += step;
      end = shape.endSecond(tier, cells, at);
      faults |= key | (int) key | step | start | (start - earliest);
      faults |= end | (end - start - 1) | (endSecond - end);
    }
    return faults >= 0
        && shape.holdTheirData(rows, tier)
        && key == lastKey(block)
        && end == lastEndSecond(block);
  }
}
