package dev.tallyring.store.internal.table;

import static dev.tallyring.store.internal.table.Table.KEY;
import static dev.tallyring.store.internal.table.Table.START;

/**
 * Rows that say "these seconds each had this value". A counter's event is a row of one second and a
 * span is a longer one, so below the recording API the two kinds are the same, and a span costs by
 * its edges.
 */
public final class Levels {
  public static final int SECONDS = 2;
  public static final int VALUE = 3;
  public static final int WIDTH = 4;

  /** Up to this many seconds a row, listing every second packs tighter than gaps and lengths. */
  private static final int DENSE_SECONDS_PER_ROW = 3;

  private Levels() {}

  /** Adds a row, and returns where it is. */
  public static int append(Table table, long key, long startSecond, long seconds, long value) {
    int at = table.grow(1);
    long[] cells = table.cells();
    cells[at + KEY] = key;
    cells[at + START] = startSecond;
    cells[at + SECONDS] = seconds;
    cells[at + VALUE] = value;
    return at;
  }

  /** Adds a row after all others, or lengthens the last if this continues it. */
  static void extend(Table table, long startSecond, long seconds, long value) {
    long[] cells = table.cells();
    int last = table.end() - WIDTH;
    if (last >= 0
        && cells[last + VALUE] == value
        && cells[last + START] + cells[last + SECONDS] == startSecond) {
      cells[last + SECONDS] += seconds;
    } else {
      append(table, 0, startSecond, seconds, value);
    }
  }

  /** Adds each row's value to its seconds of {@code into}, which starts at {@code fromSecond}. */
  public static void addTo(Table rows, long fromSecond, long[] into) {
    long[] cells = rows.cells();
    for (int at = 0, end = rows.end(); at < end; at += WIDTH) {
      int index = (int) (cells[at + START] - fromSecond);
      for (int stop = index + (int) cells[at + SECONDS]; index < stop; index++) {
        into[index] += cells[at + VALUE];
      }
    }
  }

  /**
   * The same seconds in the rows that encode smallest: one for each second, silent ones too, if the
   * value changes often; otherwise one for each stretch of a value.
   */
  public static Table smallestForm(Table rows, Table scratch) {
    long[] cells = rows.cells();
    int last = rows.end() - WIDTH;
    long seconds = cells[last + START] + cells[last + SECONDS] - cells[START];
    int stretches = countStretches(cells, rows.end());
    if (seconds > (long) stretches * DENSE_SECONDS_PER_ROW) {
      return stretches == rows.rows() ? rows : byStretch(rows, scratch);
    }
    return seconds == rows.rows() ? rows : bySecond(rows, scratch);
  }

  private static int countStretches(long[] cells, int end) {
    int stretches = 1;
    for (int at = WIDTH; at < end; at += WIDTH) {
      long gap = cells[at + START] - cells[at - WIDTH + START] - cells[at - WIDTH + SECONDS];
      long change = gap | (cells[at + VALUE] ^ cells[at - WIDTH + VALUE]);
      stretches += (int) ((change | -change) >>> 63);
    }
    return stretches;
  }

  private static Table byStretch(Table rows, Table scratch) {
    long[] cells = rows.cells();
    scratch.clear();
    for (int at = 0; at < rows.end(); at += WIDTH) {
      extend(scratch, cells[at + START], cells[at + SECONDS], cells[at + VALUE]);
    }
    return scratch;
  }

  private static Table bySecond(Table rows, Table scratch) {
    long[] cells = rows.cells();
    int end = rows.end();
    scratch.clear();
    long next = cells[START];
    for (int at = 0; at < end; at += WIDTH) {
      long start = cells[at + START];
      for (long stop = start + cells[at + SECONDS]; next < stop; next++) {
        append(scratch, 0, next, 1, next < start ? 0 : cells[at + VALUE]);
      }
    }
    return scratch;
  }
}
