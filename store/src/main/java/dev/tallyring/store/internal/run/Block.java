package dev.tallyring.store.internal.run;

import static dev.tallyring.store.internal.table.Table.KEY;
import static dev.tallyring.store.internal.table.Table.START;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.run.Columns.Slice;
import dev.tallyring.store.internal.table.SampleRows;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import dev.tallyring.store.internal.table.Tally;

/**
 * The layout of a block: a row count, the columns, and a checksum. The key is stored as two
 * columns, the start in buckets, and other times as offsets from the start, so that all pack
 * tightly.
 */
final class Block {
  static final int MAX_ROWS = 512;

  private Block() {}

  /** Summaries are wide and a query wants few of them, so they come in smaller blocks. */
  static int rowsFor(Tier tier) {
    return tier == Tier.SECOND ? MAX_ROWS : MAX_ROWS / 4;
  }

  /** Appends {@code rows} to {@code out}, and leaves them unusable. */
  static void encode(Table rows, Tier tier, long[] column, ByteWriter out) {
    int from = out.size();
    int count = rows.rows();
    shiftTimes(rows, -1);
    out.putVarint(count);
    encodeKeys(rows, column, out);
    for (int index = START; index < rows.width(); index++) {
      int twin = findTwin(rows, index);
      if (twin >= 0) {
        Columns.putSame(out, twin);
        continue;
      }
      gather(rows, index, column);
      if (rows.shape() == Shape.SAMPLES && SampleRows.isDouble(index)) {
        Columns.putDoubles(out, column, count);
      } else {
        for (int row = 0; index == START && tier != Tier.SECOND && row < count; row++) {
          column[row] /= tier.bucketSeconds();
        }
        Columns.putLongs(out, column, count);
      }
    }
    out.putChecksum(from);
  }

  private static void encodeKeys(Table rows, long[] column, ByteWriter out) {
    long[] cells = rows.cells();
    // Rows are sorted, and most blocks hold one series: then the first row stands for all.
    int count = cells[KEY] == cells[rows.end() - rows.width() + KEY] ? 1 : rows.rows();
    for (int half = Integer.SIZE; half >= 0; half -= Integer.SIZE) {
      for (int row = 0; row < count; row++) {
        column[row] = (int) (cells[row * rows.width() + KEY] >>> half);
      }
      Columns.putLongs(out, column, count);
    }
  }

  private static void gather(Table rows, int index, long[] column) {
    long[] cells = rows.cells();
    int width = rows.width();
    for (int row = 0, count = rows.rows(); row < count; row++) {
      column[row] = cells[row * width + index];
    }
  }

  /** An earlier column with the same values, as all of a gauge's have at one sample a bucket. */
  private static int findTwin(Table rows, int index) {
    long[] cells = rows.cells();
    for (int earlier = START + 1; earlier < index; earlier++) {
      int at = 0;
      while (at < rows.end() && cells[at + earlier] == cells[at + index]) {
        at += rows.width();
      }
      if (at == rows.end()) {
        return earlier;
      }
    }
    return -1;
  }

  static int getRowCount(ByteReader in) {
    int count = (int) in.getAtMost(MAX_ROWS);
    if (count == 0) {
      throw in.damage("a block is empty");
    }
    return count;
  }

  /** Replaces the rows of {@code into} by a block's rows in {@code [fromRow, toRow)}. */
  static void decode(ByteReader in, Tier tier, int fromRow, int toRow, Table into) {
    int count = getRowCount(in);
    // A cursor needs a row to stand on, so the nearest stands in for none.
    int first = Math.min(fromRow, count - 1);
    Slice slice = new Slice(count, first, Math.max(first + 1, Math.min(toRow, count)));
    into.clear();
    into.grow(slice.rows());
    int width = into.width();
    int end = into.end();
    long[] cells = into.cells();
    decodeKeys(in, slice, into);
    for (int index = START; index < width; index++) {
      Columns.get(in, cells, index, width, slice);
    }
    if (tier != Tier.SECOND) {
      for (int at = 0; at < end; at += width) {
        cells[at + START] *= tier.bucketSeconds();
      }
    }
    shiftTimes(into, 1);
  }

  private static void decodeKeys(ByteReader in, Slice wanted, Table into) {
    long[] cells = into.cells();
    int width = into.width();
    Slice slice = Columns.areConstant(in, 2) ? Slice.all(1) : wanted;
    int count = slice.rows();
    Columns.get(in, cells, KEY, width, slice);
    Columns.get(in, cells, START, width, slice);
    for (int at = 0; at < count * width; at += width) {
      cells[at + KEY] = cells[at + KEY] << 32 | cells[at + START];
    }
    long first = cells[KEY];
    for (int at = count * width, end = into.end(); at < end; at += width) {
      cells[at + KEY] = first;
    }
  }

  private static void shiftTimes(Table rows, int sign) {
    long[] cells = rows.cells();
    if (rows.shape() == Shape.TALLIES) {
      for (int at = 0; at < rows.end(); at += Tally.WIDTH) {
        long jobs = sign * cells[at + START];
        cells[at + Tally.MAX_AT] += jobs;
        cells[at + Tally.FIRST_AT] += jobs;
        cells[at + Tally.LAST_AT] += jobs;
        cells[at + Tally.SHARE_AT] += jobs;
      }
    } else if (rows.shape() == Shape.SAMPLES) {
      for (int at = 0; at < rows.end(); at += SampleRows.WIDTH) {
        long jobs = sign * cells[at + START];
        cells[at + SampleRows.MAX_AT] += jobs;
        cells[at + SampleRows.FIRST_AT_MS] += jobs * 1000;
        cells[at + SampleRows.LAST_AT_MS] += jobs * 1000;
      }
    }
  }
}
