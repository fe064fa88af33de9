package dev.tallyring.store.internal.table;

import static dev.tallyring.store.internal.table.Levels.SECONDS;
import static dev.tallyring.store.internal.table.Levels.VALUE;
import static dev.tallyring.store.internal.table.Levels.WIDTH;
import static dev.tallyring.store.internal.table.Table.START;

import java.util.Arrays;

/**
 * By how much a level changes at each second of a range. A bit for each second marks the changes,
 * so that a few of them are found without sorting and without a look at every second.
 */
final class LevelChanges {
  private long[] changes = {};
  private long[] marks = {};
  private long rangeStart;
  private int words;

  /** Whether all is 0, as it is after a sweep. A read that failed may have left changes. */
  private boolean clean = true;

  void reset(long fromSecond, int seconds) {
    rangeStart = fromSecond;
    words = seconds / Long.SIZE + 1;
    if (changes.length <= seconds) {
      changes = new long[seconds + 1];
      marks = new long[words];
    } else if (!clean) {
      Arrays.fill(changes, 0);
      Arrays.fill(marks, 0);
    }
    clean = false;
  }

  /** Adds the rows in {@code cells[from, to)}, as far as they lie in a part of the range. */
  void add(long[] cells, int from, int to, long fromSecond, long toSecond) {
    for (int at = from; at < to; at += WIDTH) {
      long start = Math.max(fromSecond, cells[at + START]);
      long end = Math.min(toSecond, cells[at + START] + cells[at + SECONDS]);
      if (start < end) {
        int rise = (int) (start - rangeStart);
        int fall = (int) (end - rangeStart);
        changes[rise] += cells[at + VALUE];
        changes[fall] -= cells[at + VALUE];
        marks[rise >>> 6] |= 1L << rise;
        marks[fall >>> 6] |= 1L << fall;
      }
    }
  }

  /** Replaces the rows of {@code into} by the levels that are not 0. */
  void sweep(Table into) {
    int edges = 0;
    for (int word = 0; word < words; word++) {
      edges += Long.bitCount(marks[word]);
    }
    into.clear();
    into.grow(edges);
    long[] cells = into.cells();
    int at = 0;
    long level = 0;
    int since = 0;
    for (int word = 0; word < words; word++) {
      for (long left = marks[word]; left != 0; left &= left - 1) {
        int second = word * Long.SIZE + Long.numberOfTrailingZeros(left);
        long change = changes[second];
        if (change != 0) {
          changes[second] = 0;
          cells[at + START] = rangeStart + since;
          cells[at + SECONDS] = (long) second - since;
          cells[at + VALUE] = level;
          // Zeros come at random, so a branch to skip them would often be mispredicted.
          at += WIDTH * (int) ((level | -level) >>> 63);
          level += change;
          since = second;
        }
      }
      marks[word] = 0;
    }
    into.truncate(at);
    clean = true;
  }
}
