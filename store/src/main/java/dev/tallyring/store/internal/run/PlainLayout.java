package dev.tallyring.store.internal.run;

import static dev.tallyring.store.internal.table.Table.KEY;
import static dev.tallyring.store.internal.table.Table.START;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.run.Columns.Slice;
import dev.tallyring.store.internal.table.Table;

/**
 * Columns of fixed width, any part of which can be decoded alone. The key is stored as two columns,
 * the start in buckets, and other times as offsets from the start. It is written for an {@link
 * EvenBlock}; in format 1 it holds any rows.
 */
final class PlainLayout {
  private PlainLayout() {}

  /** Appends the columns of {@code rows}, which have one key, and leaves them unusable. */
  static void encode(Table rows, Tier tier, long[] column, ByteWriter out) {
    int count = rows.rows();
    rows.shape().toOffsets(rows);
    Columns.putConstant(out, Table.metricOf(rows.cells()[KEY]));
    Columns.putConstant(out, Table.seriesOf(rows.cells()[KEY]));
    for (int index = START; index < rows.shape().storedColumns(); index++) {
      int twin = findTwin(rows, index);
      if (twin >= 0) {
        Columns.putSame(out, twin);
        continue;
      }
      rows.copyColumn(index, column);
      if (rows.shape().holdsDoubles(index)) {
        Columns.putDoubles(out, column, count, Columns::putLongs);
      } else {
        for (int row = 0; index == START && tier != Tier.SECOND && row < count; row++) {
          column[row] /= tier.bucketSeconds();
        }
        Columns.putLongs(out, column, count);
      }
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

  /** Fills the rows of {@code into} with a slice of the first {@code columns} columns. */
  static void decode(ByteReader in, Tier tier, int columns, Slice slice, Table into) {
    int width = into.width();
    long[] cells = into.cells();
    decodeKeys(in, slice, into);
    for (int index = START; index < columns; index++) {
      Columns.get(in, cells, index, width, slice);
    }
    if (tier != Tier.SECOND) {
      for (int at = 0, end = into.end(); at < end; at += width) {
        cells[at + START] *= tier.bucketSeconds();
      }
    }
    into.shape().fromOffsets(into, columns);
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
}
