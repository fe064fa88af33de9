package dev.tallyring.store.internal.table;

import static dev.tallyring.store.internal.table.Levels.SECONDS;
import static dev.tallyring.store.internal.table.Levels.VALUE;
import static dev.tallyring.store.internal.table.Levels.WIDTH;
import static dev.tallyring.store.internal.table.Table.START;

import dev.tallyring.store.Selection;
import java.util.Arrays;

/**
 * Adds up {@link Levels}. Rows that overlap are kept as they come, and settled at the end: by
 * {@link SecondRanks} if they are short, as {@link LevelChanges}, or in a long range by sorting
 * their edges. Many go to changes at once, so that memory follows the range and not the number of
 * series.
 */
final class LevelSum extends Sum {
  /** An edge is sorted as its second and its index, in one long. */
  private static final int EDGE_INDEX_BITS = 24;

  /** Sorting a row's edges costs about as much as passing over the marks of this many seconds. */
  private static final int SECONDS_PER_SORTED_ROW = 2_048;

  /** A row takes the memory of the changes of this many seconds. */
  private static final int SECONDS_PER_KEPT_ROW = Levels.WIDTH;

  private final Table rows = new Table(Shape.LEVELS);
  private final LevelChanges shared;
  private final SecondRanks ranks;
  private final LevelChanges own = new LevelChanges();
  private long rangeStart;
  private long rangeSeconds;
  private long lastEnd;

  private boolean ordered;
  private boolean dense;

  LevelSum() {
    this(new LevelChanges(), new SecondRanks());
  }

  private LevelSum(LevelChanges shared, SecondRanks ranks) {
    this.shared = shared;
    this.ranks = ranks;
  }

  @Override
  public Sum sibling() {
    return new LevelSum(shared, ranks);
  }

  @Override
  public Sum reset(long fromSecond, long toSecond, PeakSeconds peaks) {
    rows.clear();
    rangeStart = fromSecond;
    rangeSeconds = toSecond - fromSecond;
    lastEnd = fromSecond;
    ordered = true;
    dense = false;
    return this;
  }

  @Override
  public void add(Table source, int from, int to, long fromSecond, long toSecond) {
    long[] cells = source.cells();
    if (dense) {
      own.add(cells, from, to, fromSecond, toSecond);
      return;
    }
    int at = ordered ? appendOrdered(cells, from, to, fromSecond, toSecond) : from;
    for (; at < to && ordered; at += WIDTH) {
      long start = Math.max(fromSecond, cells[at + START]);
      long end = Math.min(toSecond, cells[at + START] + cells[at + SECONDS]);
      if (cells[at + VALUE] != 0 && start < end) {
        addRow(start, end, cells[at + VALUE]);
      }
    }
    appendUnordered(cells, at, to, fromSecond, toSecond);
    if (!ordered
        && rangeSeconds <= Selection.MAX_READ_BUCKETS
        && rows.rows() > rangeSeconds / SECONDS_PER_KEPT_ROW) {
      dense = true;
      moveRowsTo(own);
    }
  }

  /** Copies the leading rows that need no cutting or adding, and returns where the rest are. */
  private int appendOrdered(long[] cells, int from, int to, long fromSecond, long toSecond) {
    int target = rows.grow((to - from) / WIDTH);
    long[] copy = rows.cells();
    long previousEnd = Math.max(lastEnd, fromSecond);
    int at = from;
    for (; at < to; at += WIDTH) {
      long start = cells[at + START];
      long end = start + cells[at + SECONDS];
      if (start < previousEnd || end > toSecond) {
        break;
      }
      copy[target + START] = start;
      copy[target + SECONDS] = end - start;
      copy[target + VALUE] = cells[at + VALUE];
      // Zeros come at random, so a branch to skip them would often be mispredicted.
      target += WIDTH * (int) ((cells[at + VALUE] | -cells[at + VALUE]) >>> 63);
      previousEnd = end;
    }
    rows.truncate(target);
    if (target > 0) {
      lastEnd = copy[target - WIDTH + START] + copy[target - WIDTH + SECONDS];
    }
    return at;
  }

  private void appendUnordered(long[] cells, int from, int to, long fromSecond, long toSecond) {
    int target = rows.grow((to - from) / WIDTH);
    long[] copy = rows.cells();
    for (int at = from; at < to; at += WIDTH) {
      long start = Math.max(fromSecond, cells[at + START]);
      long seconds = Math.min(toSecond, cells[at + START] + cells[at + SECONDS]) - start;
      if (cells[at + VALUE] != 0 && seconds > 0) {
        copy[target + START] = start;
        copy[target + SECONDS] = seconds;
        copy[target + VALUE] = cells[at + VALUE];
        target += WIDTH;
      }
    }
    rows.truncate(target);
  }

  /** Whether the rows are hardly longer than a second each. */
  private boolean areShort() {
    long[] cells = rows.cells();
    long seconds = 0;
    for (int at = 0, end = rows.end(); at < end; at += WIDTH) {
      seconds += cells[at + SECONDS];
    }
    return seconds < 2L * rows.rows();
  }

  private void addRow(long start, long end, long value) {
    if (ordered && start < lastEnd) {
      int last = rows.end() - WIDTH;
      if (end == lastEnd && start == rows.cells()[last + START]) {
        rows.cells()[last + VALUE] += value;
        return;
      }
      ordered = false;
    }
    Levels.append(rows, 0, start, end - start, value);
    lastEnd = end;
  }

  private LevelChanges moveRowsTo(LevelChanges changes) {
    changes.reset(rangeStart, (int) rangeSeconds);
    changes.add(rows.cells(), 0, rows.end(), rangeStart, rangeStart + rangeSeconds);
    return changes;
  }

  @Override
  public void addFiner(Table finer) {
    throw new IllegalStateException("Nothing is finer than seconds.");
  }

  @Override
  public Table finish() {
    if (dense) {
      own.sweep(rows);
    } else if (ordered) {
      return rows;
    } else if (rangeSeconds
        <= Math.min(Selection.MAX_READ_BUCKETS, (long) rows.rows() * SECONDS_PER_SORTED_ROW)) {
      if (areShort()) {
        ranks.sort(rows, rangeStart, (int) rangeSeconds);
      } else {
        moveRowsTo(shared).sweep(rows);
      }
    } else {
      sweepEdges();
    }
    dense = false;
    ordered = true;
    return rows;
  }

  private void sweepEdges() {
    long[] cells = Arrays.copyOf(rows.cells(), rows.end());
    long[] edges = new long[2 * rows.rows()];
    for (int edge = 0, at = 0; edge < edges.length; edge += 2, at += WIDTH) {
      edges[edge] = cells[at + START] << EDGE_INDEX_BITS | edge;
      edges[edge + 1] = (cells[at + START] + cells[at + SECONDS]) << EDGE_INDEX_BITS | (edge + 1);
    }
    Arrays.sort(edges);
    rows.clear();
    long level = 0;
    long since = 0;
    for (long packed : edges) {
      long second = packed >>> EDGE_INDEX_BITS;
      if (level != 0 && second > since) {
        Levels.extend(rows, since, second - since, level);
      }
      since = second;
      int edge = (int) packed & ((1 << EDGE_INDEX_BITS) - 1);
      long value = cells[edge / 2 * WIDTH + VALUE];
      level += edge % 2 == 0 ? value : -value;
    }
  }
}
