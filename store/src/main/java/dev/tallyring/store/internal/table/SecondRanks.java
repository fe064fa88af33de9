package dev.tallyring.store.internal.table;

import static dev.tallyring.store.internal.table.Levels.SECONDS;
import static dev.tallyring.store.internal.table.Levels.VALUE;
import static dev.tallyring.store.internal.table.Levels.WIDTH;
import static dev.tallyring.store.internal.table.Table.START;

import java.util.Arrays;

/**
 * Sorts and adds up {@link Levels} of a second or two, as a counter's sparse events are, without a
 * branch that depends on them. A bit marks each second that has any, and a second's place in the
 * result is the number of bits before its own. So the seconds 70, 3 and 70 mark the bits 3 and 70,
 * and go to the places 1, 0 and 1. For one thread, and reusable.
 */
final class SecondRanks {
  private long[] marks = {};
  private int[] marksBefore = {};
  private long[] unsorted = {};

  /** Replaces rows that lie within a range by one row for each second that they have. */
  void sort(Table rows, long fromSecond, int rangeSeconds) {
    int words = rangeSeconds / Long.SIZE + 1;
    int end = rows.end();
    if (marks.length < words) {
      marks = new long[words];
      marksBefore = new int[words];
    }
    if (unsorted.length < end) {
      unsorted = new long[2 * end];
    }
    Arrays.fill(marks, 0, words, 0);
    System.arraycopy(rows.cells(), 0, unsorted, 0, end);
    for (int at = 0; at < end; at += WIDTH) {
      int second = (int) (unsorted[at + START] - fromSecond);
      int stop = second + (int) unsorted[at + SECONDS];
      do {
        marks[second >>> 6] |= 1L << second;
      } while (++second < stop);
    }
    int seconds = 0;
    for (int word = 0; word < words; word++) {
      marksBefore[word] = seconds;
      seconds += Long.bitCount(marks[word]);
    }
    rows.clear();
    rows.grow(seconds);
    long[] cells = rows.cells();
    Arrays.fill(cells, 0, seconds * WIDTH, 0);
    for (int at = 0; at < end; at += WIDTH) {
      long start = unsorted[at + START];
      long stop = start + unsorted[at + SECONDS];
      int second = (int) (start - fromSecond);
      int place =
          WIDTH
              * (marksBefore[second >>> 6]
                  + Long.bitCount(marks[second >>> 6] & ((1L << second) - 1)));
      do {
        cells[place + START] = start;
        cells[place + SECONDS] = 1;
        cells[place + VALUE] += unsorted[at + VALUE];
        place += WIDTH;
      } while (++start < stop);
    }
  }
}
