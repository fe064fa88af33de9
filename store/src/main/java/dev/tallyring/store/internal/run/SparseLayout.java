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
    long[] lengths = new long[rows.rows()];
    int further = findSeries(rows, column, lengths);
    long key = rows.cells()[KEY];
    out.putVarint(further).putVarint(Table.metricOf(key)).putVarint(Table.seriesOf(key));
    if (further > 0) {
      Longs.toSteps(lengths, further);
      SkewedColumns.put(out, column, further);
      SkewedColumns.put(out, lengths, further);
    }
  }

  /** Lists the step to each series but the first, and its first row, and returns how many. */
  private static int findSeries(Table rows, long[] steps, long[] firstRows) {
    long[] cells = rows.cells();
    int series = 0;
    for (int row = 1, width = rows.width(), at = width; at < rows.end(); row++, at += width) {
      // A series has few rows, so a branch on its end would often be mispredicted.
      long step = cells[at + KEY] - cells[at - width + KEY];
      steps[series] = step;
      firstRows[series] = row;
      series += (int) (-step >>> 63);
    }
    return series;
  }

  private static void encodeGaps(Table rows, Tier tier, long[] column, ByteWriter out) {
    rows.copyColumn(START, column);
    long first = Longs.min(column, 0, rows.rows());
    findGaps(rows, tier, first, column);
    SkewedColumns.put(out.putVarint(first / tier.bucketSeconds()), column, rows.rows());
  }

  private static void findGaps(Table rows, Tier tier, long first, long[] gaps) {
    long[] cells = rows.cells();
    long key = -1;
    long previousEnd = 0;
    for (int row = 0, at = 0, end = rows.end(); at < end; row++, at += rows.width()) {
      long gap = cells[at + START] - origin(cells[at + KEY] - key, previousEnd, first);
      gaps[row] = tier == Tier.SECOND ? gap : gap / tier.bucketSeconds();
      key = cells[at + KEY];
      previousEnd = rows.shape().endSecond(tier, cells, at);
    }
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
    addUpSteps(into, tier, key, first);
    into.shape().fromResiduals(into, tier, columns);
  }

  /** Turns the steps between keys into keys, and the gaps into starts. */
  private static void addUpSteps(Table rows, Tier tier, long firstKey, long first) {
    long[] cells = rows.cells();
    int width = rows.width();
    long key = firstKey;
    Shape shape = rows.shape();
    int bucketSeconds = tier.bucketSeconds();
    long previousEnd = first;
    for (int at = 0, end = rows.end(); at < end; at += width) {
      long step = cells[at + KEY];
      key += step;
      cells[at + KEY] = key;
      cells[at + START] = cells[at + START] * bucketSeconds + origin(step, previousEnd, first);
      previousEnd = shape.endSecond(tier, cells, at);
    }
  }

  /** Puts the step from the row before in place of each key, and returns the first key. */
  private static long decodeSeries(ByteReader in, Table into) {
    long[] cells = into.cells();
    int width = into.width();
    int further = (int) in.getAtMost(into.rows() - 1);
    long key =
        Table.key((int) in.getAtMost(Integer.MAX_VALUE), (int) in.getAtMost(Integer.MAX_VALUE));
    into.setKeys(0, 0);
    if (further > 0) {
      // Two columns that are not decoded yet lend their cells.
      Columns.get(in, cells, START, width, Slice.all(further));
      Columns.get(in, cells, FIRST_CELL, width, Slice.all(further));
      if (!placeSteps(into, further)) {
        throw in.damage("the series of a block do not fit its rows");
      }
    }
    return key;
  }

  private static boolean placeSteps(Table rows, int further) {
    long[] cells = rows.cells();
    int width = rows.width();
    long left = rows.rows();
    for (int at = 0, target = 0; at < further * width; at += width) {
      long length = cells[at + FIRST_CELL];
      left -= length;
      if (length < 1 || left < 1) {
        return false;
      }
      target += (int) length * width;
      cells[target + KEY] = cells[at + START];
    }
    return true;
  }
}
