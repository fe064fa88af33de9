package dev.tallyring.store.internal.run;

import static dev.tallyring.store.internal.table.Table.KEY;
import static dev.tallyring.store.internal.table.Table.START;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.run.Columns.Slice;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;

/**
 * Columns for rows that are far apart, of any number of series. It stores only what cannot be
 * guessed: each series once, each start as the gap after the row before, and the other cells as
 * {@linkplain Shape#toResiduals residuals}, which are 0 for a bucket with one busy second.
 *
 * <p>For example, series 7 has the seconds 100 and 130, and series 9 has 104. That is stored as the
 * first bucket 100, the series' steps (7, 2), their rows (2, 1) and the gaps (0, 29, 4). Events at
 * random times then take about what they must: 11 bits each at five in an hour.
 */
final class SparseLayout {
  private static final int FIRST_CELL = START + 1;

  private SparseLayout() {}

  /** Appends the columns of {@code rows}, and leaves them unusable. */
  static void encode(Table rows, Tier tier, long[] column, ByteWriter out) {
    Shape shape = rows.shape();
    int count = rows.rows();
    encodeSeries(rows, column, out);
    encodeGaps(rows, tier, column, out);
    shape.toResiduals(rows, tier);
    for (int index = FIRST_CELL; index < shape.storedColumns(); index++) {
      rows.copyColumn(index, column);
      if (shape.holdsDoubles(index)) {
        Columns.putDoubles(out, column, count, SkewedColumns::put);
      } else {
        SkewedColumns.put(out, column, count);
      }
    }
  }

  private static void encodeSeries(Table rows, long[] column, ByteWriter out) {
    long[] cells = rows.cells();
    long[] lengths = new long[rows.rows()];
    int series = 0;
    for (int row = 1, width = rows.width(), at = width; at < rows.end(); row++, at += width) {
      // A series has few rows, so a branch on its end would often be mispredicted.
      long step = cells[at + KEY] - cells[at - width + KEY];
      column[series] = step;
      lengths[series] = row;
      series += (int) (-step >>> 63);
    }
    for (int i = series - 1; i > 0; i--) {
      lengths[i] -= lengths[i - 1];
    }
    out.putVarint(series).putVarint(Table.metricOf(cells[KEY]));
    out.putVarint(Table.seriesOf(cells[KEY]));
    if (series > 0) {
      SkewedColumns.put(out, column, series);
      SkewedColumns.put(out, lengths, series);
    }
  }

  private static void encodeGaps(Table rows, Tier tier, long[] column, ByteWriter out) {
    long[] cells = rows.cells();
    int width = rows.width();
    long first = Long.MAX_VALUE;
    for (int at = 0, end = rows.end(); at < end; at += width) {
      first = Math.min(first, cells[at + START]);
    }
    long key = -1;
    long previousEnd = 0;
    for (int row = 0, at = 0, end = rows.end(); at < end; row++, at += width) {
      long gap = cells[at + START] - origin(cells[at + KEY] - key, previousEnd, first);
      column[row] = tier == Tier.SECOND ? gap : gap / tier.bucketSeconds();
      key = cells[at + KEY];
      previousEnd = rows.shape().endSecond(tier, cells, at);
    }
    SkewedColumns.put(out.putVarint(first / tier.bucketSeconds()), column, rows.rows());
  }

  /** Where a row's gap is counted from, given the step from the key of the row before. */
  private static long origin(long keyStep, long previousEnd, long first) {
    return first + ((previousEnd - first) & (keyStep - 1) >> 63);
  }

  /** Fills the rows of {@code into} with their first {@code columns} columns. */
  static void decode(ByteReader in, Tier tier, int columns, Table into) {
    long[] cells = into.cells();
    int width = into.width();
    Slice all = Slice.all(into.rows());
    long key = decodeSeries(in, into);
    long first = in.getVarint() * tier.bucketSeconds();
    for (int index = START; index < columns; index++) {
      Columns.get(in, cells, index, width, all);
    }
    Shape shape = into.shape();
    int bucketSeconds = tier.bucketSeconds();
    long previousEnd = first;
    for (int at = 0, end = into.end(); at < end; at += width) {
      long step = cells[at + KEY];
      key += step;
      cells[at + KEY] = key;
      cells[at + START] = cells[at + START] * bucketSeconds + origin(step, previousEnd, first);
      previousEnd = shape.endSecond(tier, cells, at);
    }
    shape.fromResiduals(into, tier, columns);
  }

  /** Puts the step from the row before in place of each key, and returns the first key. */
  private static long decodeSeries(ByteReader in, Table into) {
    long[] cells = into.cells();
    int width = into.width();
    int further = (int) in.getAtMost(into.rows() - 1);
    long key =
        Table.key((int) in.getAtMost(Integer.MAX_VALUE), (int) in.getAtMost(Integer.MAX_VALUE));
    for (int at = 0, end = into.end(); at < end; at += width) {
      cells[at + KEY] = 0;
    }
    if (further > 0) {
      // Two columns that are not decoded yet lend their cells.
      Columns.get(in, cells, START, width, Slice.all(further));
      Columns.get(in, cells, FIRST_CELL, width, Slice.all(further));
      long row = 0;
      for (int at = 0; at < further * width; at += width) {
        long length = cells[at + FIRST_CELL];
        if (length < 1 || length >= into.rows() - row) {
          throw in.damage("the series of a block do not fit its rows");
        }
        row += length;
        cells[(int) row * width + KEY] = cells[at + START];
      }
    }
    return key;
  }
}
