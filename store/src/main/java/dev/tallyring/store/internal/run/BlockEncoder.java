package dev.tallyring.store.internal.run;

import static dev.tallyring.store.internal.table.Table.KEY;
import static dev.tallyring.store.internal.table.Table.START;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.BitWriter;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.table.BinCounts;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;

/** Writes {@link Block}s, each in the layout that suits its rows. For one thread, and reusable. */
final class BlockEncoder {
  private final long[] column = new long[Block.MAX_ROWS];
  private final BinCounts bins = new BinCounts();
  private final BitWriter binCodes = new BitWriter();
  private final ByteWriter out = new ByteWriter();

  /** The block of {@code rows}, until the next call. It leaves the rows unusable. */
  ByteWriter encode(Table rows, Tier tier) {
    boolean hasBins = rows.shape() == Shape.SAMPLES;
    if (hasBins) {
      BinCodec.encode(rows, bins, binCodes);
    }
    out.clear();
    if (isEven(rows, tier)) {
      new Block(hasBins ? Block.Layout.PLAIN_BINNED : Block.Layout.PLAIN, rows.rows())
          .writeHeader(out);
      PlainLayout.encode(rows, tier, column, out);
    } else {
      new Block(Block.Layout.SPARSE, rows.rows()).writeHeader(out);
      SparseLayout.encode(rows, tier, column, out);
    }
    if (hasBins) {
      binCodes.moveTo(out);
    }
    return out.putChecksum(0);
  }

  /** Rows of a key do not overlap, so if they span no more buckets than they are, each has one. */
  private static boolean isEven(Table rows, Tier tier) {
    long[] cells = rows.cells();
    int last = rows.end() - rows.width();
    long seconds = rows.shape().endSecond(tier, cells, last) - cells[START];
    return cells[KEY] == cells[last + KEY] && seconds == (long) rows.rows() * tier.bucketSeconds();
  }
}
