package dev.tallyring.store.internal.run;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Sink;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import java.io.IOException;

/**
 * Writes one {@link SortedRun} to a sink that nothing else appends to meanwhile. For one thread.
 */
public final class RunWriter {
  /** A block with this many rows ends with its series, since the next one would widen columns. */
  private static final int MIN_ROWS_TO_CUT = 64;

  private final Tier tier;
  private final Sink sink;
  private final long offset;
  private final Table block;
  private final BlockEncoder encoder = new BlockEncoder();
  private final ByteWriter index = new ByteWriter();
  private long lastKey = -1;
  private int rowsOfKey;
  private long startSecond = Long.MAX_VALUE;
  private long endSecond;

  public RunWriter(Shape shape, Tier tier, Sink sink) {
    this.tier = tier;
    this.sink = sink;
    offset = sink.size();
    block = new Table(shape);
  }

  public Shape shape() {
    return block.shape();
  }

  public Tier tier() {
    return tier;
  }

  /** Appends rows in time order under a key, which is the last one or a higher one. */
  public void append(long key, Table rows) throws IOException {
    if (!rows.isEmpty()) {
      append(key, rows, 0, rows.end());
    }
  }

  /** As the other {@code append}, for the rows in {@code [begin, end)}, which are at least one. */
  void append(long key, Table rows, int begin, int end) throws IOException {
    int width = rows.width();
    int count = (end - begin) / width;
    if (key != lastKey) {
      if (rowsOfKey >= MIN_ROWS_TO_CUT || count >= MIN_ROWS_TO_CUT) {
        endBlock();
      }
      lastKey = key;
      rowsOfKey = 0;
    }
    rowsOfKey += Math.min(count, MIN_ROWS_TO_CUT);
    startSecond = Math.min(startSecond, rows.cells()[begin + Table.START]);
    endSecond = Math.max(endSecond, rows.shape().endSecond(tier, rows.cells(), end - width));
    int blockCells = Block.rowsFor(tier) * width;
    for (int from = begin; from < end; ) {
      int to = Math.min(end, from + blockCells - block.end());
      block.setKeys(block.append(rows, from, to), key);
      from = to;
      if (block.end() == blockCells) {
        endBlock();
      }
    }
  }

  /** Appends the blocks of a run of this shape and tier, whose keys are higher than all so far. */
  public void append(SortedRun part) throws IOException {
    endBlock();
    int last = part.blocks() - 1;
    for (int i = 0; i <= last; i++) {
      index.putLong(part.lastKey(i)).putLong(part.lastEndSecond(i));
      index.putLong(sink.size() - offset + part.blockEnd(i));
    }
    sink.append(new ByteWriter().put(part.toArray(), Math.toIntExact(part.blockEnd(last))));
    startSecond = Math.min(startSecond, part.startSecond());
    endSecond = Math.max(endSecond, part.endSecond());
  }

  private void endBlock() throws IOException {
    if (block.isEmpty()) {
      return;
    }
    int last = block.end() - block.width();
    index.putLong(block.cells()[last + Table.KEY]);
    index.putLong(block.shape().endSecond(tier, block.cells(), last));
    sink.append(encoder.encode(block, tier));
    index.putLong(sink.size() - offset);
    block.clear();
  }

  /** Ends the run and returns its length in bytes. Without rows there is no run, and that is 0. */
  public long finish() throws IOException {
    endBlock();
    int blocks = index.size() / SortedRun.INDEX_ENTRY_BYTES;
    if (blocks > 0) {
      index.putByte(block.shape().ordinal()).putByte(tier.ordinal()).putInt(blocks);
      sink.append(index.putLong(startSecond).putLong(endSecond).putChecksum(0));
    }
    return sink.size() - offset;
  }
}
