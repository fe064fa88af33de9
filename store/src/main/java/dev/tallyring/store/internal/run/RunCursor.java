package dev.tallyring.store.internal.run;

import static dev.tallyring.store.internal.table.Table.KEY;
import static dev.tallyring.store.internal.table.Table.START;

import dev.tallyring.store.Detail;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.table.Sum;
import dev.tallyring.store.internal.table.Table;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A place in a {@link SortedRun}, with its block decoded. Reading on from where the last read ended
 * costs no search. For one thread.
 */
public final class RunCursor {
  private final ByteReader reader;
  private final Table rows;
  private SortedRun run;
  private Detail detail = Detail.HISTOGRAMS;
  private int block = -1;
  private int at;
  private int decodedBlocks;

  // The range for which the rows are complete. They may be only a part of the block.
  private long loadedFrom;
  private long loadedTo;

  /** A cursor that decodes through {@code reader}, which cursors of one thread may share. */
  public RunCursor(SortedRun run, ByteReader reader) {
    this.run = run;
    this.reader = reader;
    rows = new Table(run.shape());
  }

  public boolean isIn(SortedRun other) {
    return run.equals(other);
  }

  /** Goes to another run of the same shape, and so saves a new cursor's buffer. */
  public void moveTo(SortedRun other) {
    run = other;
    block = -1;
  }

  /** Decodes what {@code wanted} needs from now on. At first it decodes everything. */
  public RunCursor decoding(Detail wanted) {
    if (run.shape().decodedFor(wanted) != run.shape().decodedFor(detail)) {
      detail = wanted;
      block = -1;
    }
    return this;
  }

  /** How many blocks this has decoded so far. */
  public int decodedBlocks() {
    return decodedBlocks;
  }

  /** Adds what {@code column} has in a range to {@code sum}. */
  public void addTo(Sum sum, SeriesColumn column, long fromSecond, long toSecond) {
    if (column.isSeveral()) {
      deal(column, series -> column.contains(series) ? sum : null, fromSecond, toSecond);
    } else if (column.first() == column.last()) {
      addTo(sum, Table.key(column.metric(), column.first()), fromSecond, toSecond);
    }
  }

  /** Adds what one key has in a range to {@code sum}. */
  public void addTo(Sum sum, long key, long fromSecond, long toSecond) {
    if (seek(key, fromSecond, fromSecond, toSecond) && key() == key) {
      addRows(sum, fromSecond, toSecond);
    }
  }

  /**
   * Adds what each series has in a range to its own sum. A block is decoded once, however many
   * series it has, and not at all if it has none of {@code wanted}.
   *
   * @param sumOf the sum of a series, or null to leave it out
   */
  public void deal(
      SeriesColumn wanted, IntFunction<@Nullable Sum> sumOf, long fromSecond, long toSecond) {
    long lastWanted = Table.key(wanted.metric(), wanted.last());
    for (long series = wanted.ceiling(0); series >= 0; ) {
      if (!seek(Table.key(wanted.metric(), (int) series), fromSecond, fromSecond, toSecond)) {
        return;
      }
      // The block's last series may go on in the next one.
      long lastKey = run.lastKey(block);
      dealWhileBelow(Math.min(lastKey, lastWanted + 1), sumOf, fromSecond, toSecond);
      if (lastKey > lastWanted) {
        return;
      }
      Sum sum = sumOf.apply(Table.seriesOf(lastKey));
      if (sum != null) {
        addTo(sum, lastKey, fromSecond, toSecond);
      }
      series = wanted.ceiling(Table.seriesOf(lastKey) + 1L);
    }
  }

  /** Deals the rows from here on, up to a key that is at most the block's last. */
  private void dealWhileBelow(
      long stopKey, IntFunction<@Nullable Sum> sumOf, long fromSecond, long toSecond) {
    long[] cells = rows.cells();
    int width = rows.width();
    for (long key = key(); key < stopKey; key = cells[at + KEY]) {
      int from = at;
      int to = from + width;
      while (cells[to + KEY] == key) {
        to += width;
      }
      at = to;
      Sum sum = sumOf.apply(Table.seriesOf(key));
      if (sum != null) {
        sum.add(rows, from, to, fromSecond, toSecond);
      }
    }
  }

  /**
   * As {@link #addTo} for levels, but what needs no rows goes straight to {@code into}, whose first
   * place is that of {@code intoSecond}.
   */
  public void addSeconds(
      Sum sum, SeriesColumn column, long fromSecond, long toSecond, long[] into, long intoSecond) {
    // Looking for each series pays only if they have blocks of their own.
    if (column.size() > run.blocks()) {
      addTo(sum, column, fromSecond, toSecond);
      return;
    }
    for (long series = column.ceiling(0); series >= 0; series = column.ceiling(series + 1)) {
      long key = Table.key(column.metric(), (int) series);
      long rest =
          isLoaded(key, fromSecond)
              ? fromSecond
              : run.addEvenSeconds(key, fromSecond, toSecond, reader, into, intoSecond);
      if (rest < toSecond) {
        addTo(sum, key, rest, toSecond);
      }
    }
  }

  /** Adds the rows of the present key from here up to {@code toSecond}. */
  void addRows(Sum sum, long fromSecond, long toSecond) {
    long key = key();
    while (true) {
      int from = at;
      at = endOf(key, toSecond);
      sum.add(rows, from, at, fromSecond, toSecond);
      if (at < rows.end()
          || block + 1 == run.blocks()
          || !run.endsBefore(block, key, toSecond - 1)) {
        return;
      }
      load(block + 1, fromSecond, toSecond);
    }
  }

  /** The first row from here on that is of another key, or starts at or after {@code second}. */
  private int endOf(long key, long second) {
    long[] cells = rows.cells();
    int width = rows.width();
    int end = at;
    // Strides grow and then shrink, so that neither one row nor a whole block takes many looks.
    boolean growing = true;
    for (int stride = 1; stride > 0; stride = growing ? 2 * stride : stride / 2) {
      int last = end + (stride - 1) * width;
      if (last < rows.end() && cells[last + KEY] == key && cells[last + START] < second) {
        end = last + width;
      } else {
        growing = false;
      }
    }
    return end;
  }

  /**
   * Goes to the first row of {@code key} that ends after {@code second}, or failing that the first
   * row of a higher key.
   *
   * @return false if there is none
   */
  boolean seek(long key, long second) {
    return seek(key, second, 0, Long.MAX_VALUE);
  }

  /** As the other {@code seek}, where only the rows in a range matter. */
  private boolean seek(long key, long second, long fromSecond, long toSecond) {
    if (!isLoaded(key, second) || fromSecond < loadedFrom || toSecond > loadedTo) {
      int found = run.find(key, second);
      if (found == run.blocks()) {
        return false;
      }
      load(found, fromSecond, toSecond);
    }
    int width = rows.width();
    if (at == rows.end()
        || isBefore(at, key, second)
        || (at > 0 && !isBefore(at - width, key, second))) {
      int low = 0;
      int high = rows.rows() - 1;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (isBefore(middle * width, key, second)) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      at = low * width;
    }
    return true;
  }

  /** The key of the row that {@link #seek} found. */
  long key() {
    return rows.cells()[at + KEY];
  }

  /** The start of the row that {@link #seek} found. */
  long startSecond() {
    return rows.cells()[at + START];
  }

  /** The end of the row that {@link #seek} found. */
  long endSecond() {
    return run.shape().endSecond(run.tier(), rows.cells(), at);
  }

  private boolean isBefore(int row, long key, long second) {
    long[] cells = rows.cells();
    return cells[row + KEY] < key
        || (cells[row + KEY] == key && run.shape().endSecond(run.tier(), cells, row) <= second);
  }

  /** Whether the present block is the one that a search for {@code second} of a key would find. */
  private boolean isLoaded(long key, long second) {
    return block >= 0
        && !run.endsBefore(block, key, second)
        && (block == 0 || run.endsBefore(block - 1, key, second));
  }

  private void load(int next, long fromSecond, long toSecond) {
    // A damaged block must not pass for a decoded one on the next read.
    block = -1;
    boolean whole = run.decode(next, fromSecond, toSecond, detail, reader, rows);
    loadedFrom = whole ? 0 : fromSecond;
    loadedTo = whole ? Long.MAX_VALUE : toSecond;
    block = next;
    at = 0;
    decodedBlocks++;
  }
}
