package dev.tallyring.store.internal.table;

import static dev.tallyring.store.internal.table.Table.START;

import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.util.Arrays;

/**
 * Adds up {@link Tally} or {@link SampleRows} rows, and downsamples finer rows to them. Rows that
 * come out of order are kept and sorted later; once they fill a fair share of the range's buckets,
 * an array by bucket finds each one's place instead.
 */
final class SummarySum extends Sum {
  /** A row is sorted as its bucket and its index, in one long. */
  private static final int INDEX_BITS = 24;

  private static final int MAX_BUCKETS_PER_PLACED_ROW = 16;
  private static final int MIN_ROWS_TO_SORT_EARLY = 4_096;

  private enum Order {
    SORTED,
    UNSORTED,
    PLACED
  }

  private final Shape shape;
  private final Tier tier;
  private final int width;

  /** One row, in which a bucket is made before it is added. */
  private final Table bucket;

  private Table rows;
  private Table spare;

  /** While the rows are placed: for each bucket of the range, where its row is, plus one. */
  private int[] places = {};

  private Order order = Order.SORTED;
  private int rowsWhenSorted;
  private long rangeStart;
  private long rangeEnd;
  private PeakSeconds peaks = PeakSeconds.NONE;

  SummarySum(Shape shape, Tier tier, Table bucket) {
    this.shape = shape;
    this.tier = tier;
    width = shape.width();
    this.bucket = bucket;
    rows = new Table(shape);
    spare = new Table(shape);
  }

  @Override
  public Sum sibling() {
    return new SummarySum(shape, tier, bucket);
  }

  @Override
  public Sum reset(long fromSecond, long toSecond, PeakSeconds peaks) {
    rows.clear();
    order = Order.SORTED;
    rowsWhenSorted = 0;
    rangeStart = fromSecond;
    rangeEnd = toSecond;
    this.peaks = peaks;
    return this;
  }

  @Override
  public void add(Table source, int from, int to, long fromSecond, long toSecond) {
    long[] cells = source.cells();
    for (int at = appendOrdered(source, from, to, fromSecond, toSecond); at < to; at += width) {
      if (cells[at + START] < fromSecond || cells[at + START] >= toSecond) {
        continue;
      }
      long peak = peaks.within(cells[at + START], tier.bucketSeconds());
      if (peak == PeakSeconds.NO_SECOND) {
        addRow(source, at);
      } else {
        bucket.clear();
        bucket.appendRow(source, at);
        Tally.shareAt(bucket.cells(), 0, peak);
        addRow(bucket, 0);
      }
    }
  }

  /** Copies the leading rows that need no change, and returns where the rest are. */
  private int appendOrdered(Table source, int from, int to, long fromSecond, long toSecond) {
    if (order != Order.SORTED || !peaks.isEmpty()) {
      return from;
    }
    long[] cells = source.cells();
    long last = rows.isEmpty() ? -1 : rows.cells()[rows.end() - width + START];
    int at = from;
    for (long next = Math.max(fromSecond, last + 1);
        at < to && cells[at + START] >= next && cells[at + START] < toSecond;
        at += width) {
      next = cells[at + START] + 1;
    }
    rows.append(source, from, at);
    return at;
  }

  private void addRow(Table source, int at) {
    long start = source.cells()[at + START];
    if (order == Order.PLACED) {
      int index = (int) bucketOf(start);
      if (places[index] == 0) {
        places[index] = rows.appendRow(source, at) + 1;
      } else {
        overlay(places[index] - 1, source, at);
      }
      return;
    }
    int last = rows.end() - width;
    long lastStart = last < 0 ? -1 : rows.cells()[last + START];
    if (start == lastStart && order == Order.SORTED) {
      overlay(last, source, at);
      return;
    }
    if (start < lastStart && order == Order.SORTED) {
      order = Order.UNSORTED;
      rowsWhenSorted = rows.rows();
    }
    if (order == Order.UNSORTED && isWorthPlacing()) {
      place();
      addRow(source, at);
      return;
    }
    rows.appendRow(source, at);
    if (order == Order.UNSORTED && rows.rows() > 2 * rowsWhenSorted + MIN_ROWS_TO_SORT_EARLY) {
      sort();
    }
  }

  private boolean isWorthPlacing() {
    long buckets =
        Math.min(Selection.MAX_READ_BUCKETS, (long) rows.rows() * MAX_BUCKETS_PER_PLACED_ROW);
    return rangeEnd - rangeStart <= buckets * tier.bucketSeconds();
  }

  private void overlay(int place, Table source, int at) {
    if (shape == Shape.TALLIES) {
      Tally.overlay(rows.cells(), place, source.cells(), at);
    } else {
      SampleRows.merge(rows, place, source, at);
    }
  }

  private void place() {
    if (rows.rows() > rowsWhenSorted) {
      sort();
    }
    order = Order.PLACED;
    int buckets = (int) bucketOf(rangeEnd);
    if (places.length < buckets) {
      places = new int[buckets];
    } else {
      Arrays.fill(places, 0, buckets, 0);
    }
    for (int at = 0; at < rows.end(); at += width) {
      places[(int) bucketOf(rows.cells()[at + START])] = at + 1;
    }
  }

  /** Rows of one bucket are added up in the order in which they came. */
  private void sort() {
    long[] sorted = new long[rows.rows()];
    for (int row = 0; row < sorted.length; row++) {
      sorted[row] = (rows.cells()[row * width + START] - rangeStart) << INDEX_BITS | row;
    }
    Arrays.sort(sorted);
    Table unsorted = swapRows();
    for (long packed : sorted) {
      addRow(unsorted, ((int) packed & ((1 << INDEX_BITS) - 1)) * width);
    }
  }

  /** Starts on empty rows, and returns those so far. */
  private Table swapRows() {
    Table old = rows;
    rows = spare;
    spare = old;
    rows.clear();
    order = Order.SORTED;
    return old;
  }

  private long bucketOf(long second) {
    long seconds = second - rangeStart;
    // Division by a constant is a multiplication, and several times as fast.
    return switch (tier) {
      case SECOND -> seconds;
      case MINUTE -> seconds / 60;
      case HOUR -> seconds / 3_600;
      case DAY -> seconds / 86_400;
    };
  }

  @Override
  public void addFiner(Table finer) {
    if (finer.shape() == Shape.LEVELS) {
      addLevels(finer.cells(), finer.end());
      return;
    }
    for (int at = 0; at < finer.end(); addRow(bucket, 0)) {
      at = joinBucket(finer, at);
    }
  }

  /** Joins the finer rows of one bucket, from {@code from} on, and returns where the rest are. */
  private int joinBucket(Table finer, int from) {
    long[] cells = finer.cells();
    int end = finer.end();
    long start = tier.floor(cells[from + START]);
    long peak = peaks.within(start, tier.bucketSeconds());
    bucket.clear();
    bucket.appendRow(finer, from);
    bucket.cells()[START] = start;
    long share = 0;
    int at = from;
    for (; at < end && cells[at + START] < start + tier.bucketSeconds(); at += width) {
      if (peak != PeakSeconds.NO_SECOND) {
        share += Tally.knownAt(cells, at, peak);
      }
      if (at > from && shape == Shape.TALLIES) {
        Tally.concat(bucket.cells(), 0, cells, at);
      } else if (at > from) {
        SampleRows.merge(bucket, 0, finer, at);
      }
    }
    if (shape == Shape.TALLIES) {
      setShare(peak, share);
    }
    return at;
  }

  private void addLevels(long[] cells, int end) {
    bucket.clear();
    bucket.grow(1);
    long doneUntil = 0;
    for (int at = 0; at < end; addRow(bucket, 0)) {
      long start = tier.floor(Math.max(doneUntil, cells[at + START]));
      doneUntil = start + tier.bucketSeconds();
      at = sumUpLevels(cells, at, end, start);
    }
  }

  /** Sums up the levels in one bucket, and returns the first row that reaches past it. */
  private int sumUpLevels(long[] cells, int from, int end, long start) {
    long stop = start + tier.bucketSeconds();
    long peak = peaks.within(start, tier.bucketSeconds());
    long count = 0;
    long sum = 0;
    long min = Long.MAX_VALUE;
    long max = 0;
    long maxAt = 0;
    long maxEnd = 0;
    long share = 0;
    long levelEnd = 0;
    int at = from;
    for (; at < end && cells[at + START] < stop; at += Levels.WIDTH) {
      long levelStart = Math.max(start, cells[at + START]);
      long value = cells[at + Levels.VALUE];
      levelEnd = Math.min(stop, cells[at + START] + cells[at + Levels.SECONDS]);
      count += levelEnd - levelStart;
      sum += value * (levelEnd - levelStart);
      min = Math.min(min, value);
      if (value > max) {
        max = value;
        maxAt = levelStart;
        maxEnd = levelEnd;
      } else if (levelStart == maxEnd && value == max) {
        maxEnd = levelEnd;
      }
      if (peak >= levelStart && peak < levelEnd) {
        share = value;
      }
    }
    long[] row = bucket.cells();
    Tally.ofLevel(row, 0, maxAt, maxEnd - maxAt, max);
    row[START] = start;
    row[Tally.COUNT] = count;
    row[Tally.SUM] = sum;
    row[Tally.MIN] = min;
    row[Tally.FIRST_AT] = Math.max(start, cells[from + START]);
    row[Tally.LAST_AT] = levelEnd - 1;
    setShare(peak, share);
    int last = at - Levels.WIDTH;
    return cells[last + START] + cells[last + Levels.SECONDS] > stop ? last : at;
  }

  private void setShare(long peak, long share) {
    long[] row = bucket.cells();
    row[Tally.SHARE] = share;
    row[Tally.SHARE_AT] = share == 0 ? row[START] : peak;
  }

  @Override
  public Table finish() {
    if (order == Order.UNSORTED) {
      sort();
    } else if (order == Order.PLACED && !isSorted()) {
      Table placed = swapRows();
      for (int index = 0, buckets = (int) bucketOf(rangeEnd); index < buckets; index++) {
        if (places[index] != 0) {
          rows.appendRow(placed, places[index] - 1);
        }
      }
    }
    return rows;
  }

  private boolean isSorted() {
    long[] cells = rows.cells();
    for (int at = width; at < rows.end(); at += width) {
      if (cells[at + START] < cells[at - width + START]) {
        return false;
      }
    }
    return true;
  }
}
