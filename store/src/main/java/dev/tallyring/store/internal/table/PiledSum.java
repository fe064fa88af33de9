package dev.tallyring.store.internal.table;

import static dev.tallyring.store.internal.table.Levels.SECONDS;
import static dev.tallyring.store.internal.table.Levels.VALUE;
import static dev.tallyring.store.internal.table.Levels.WIDTH;
import static dev.tallyring.store.internal.table.Table.START;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Adds up {@link Levels} of at most an hour, as one of thousands of sums that each get a few rows
 * at a time. A table for each would miss the processor's cache for every few rows. So all siblings
 * put their seconds on one pile, a long each, and each adds up its own when it is finished.
 *
 * <p>The pile is a row of pieces. A piece ends in a long with its length and the place where its
 * owner's piece before it ends, so a sum need only remember its last. The rare row that is long or
 * huge goes to a {@link LevelSum} instead.
 *
 * <p>Siblings must be reset together, and a result is valid only until the next one finishes.
 */
final class PiledSum extends Sum {
  /** A second is its value, and in these low bits its offset from the start of the range. */
  private static final int OFFSET_BITS = 12;

  private static final int MAX_ROW_SECONDS = 2;

  private static final class Pile {
    final Table result = new Table(Shape.LEVELS);
    final LevelSum general = new LevelSum();

    // By offset, and all 0 except while a sum finishes.
    final long[] values = new long[1 << OFFSET_BITS];
    final long[] marks = new long[values.length / Long.SIZE];

    long[] entries = new long[0];
    int size;
    long rangeStart;
    long rangeEnd;
  }

  private final Pile pile;
  private int lastPieceEnd;
  private @Nullable Sum others;

  PiledSum() {
    this(new Pile());
  }

  private PiledSum(Pile pile) {
    this.pile = pile;
  }

  @Override
  public Sum sibling() {
    return new PiledSum(pile);
  }

  @Override
  public Sum reset(long fromSecond, long toSecond, PeakSeconds peaks) {
    pile.size = 0;
    pile.rangeStart = fromSecond;
    pile.rangeEnd = toSecond;
    lastPieceEnd = 0;
    others = null;
    return this;
  }

  @Override
  public void add(Table source, int from, int to, long fromSecond, long toSecond) {
    int size = pile.size;
    int most = size + (to - from) / WIDTH * MAX_ROW_SECONDS + 1;
    if (most > pile.entries.length) {
      pile.entries = Arrays.copyOf(pile.entries, most + most / 2);
    }
    long[] entries = pile.entries;
    long[] cells = source.cells();
    for (int at = from; at < to; at += WIDTH) {
      long start = Math.max(fromSecond, cells[at + START]);
      long end = Math.min(toSecond, cells[at + START] + cells[at + SECONDS]);
      long value = cells[at + VALUE];
      if (end - start > MAX_ROW_SECONDS || value >>> (Long.SIZE - OFFSET_BITS) != 0) {
        others().add(source, at, at + WIDTH, fromSecond, toSecond);
      } else if (value != 0) {
        for (long second = start; second < end; second++) {
          entries[size++] = value << OFFSET_BITS | (second - pile.rangeStart);
        }
      }
    }
    if (size > pile.size) {
      entries[size] = (long) lastPieceEnd << Integer.SIZE | (size - pile.size);
      lastPieceEnd = size;
      pile.size = size + 1;
    }
  }

  private Sum others() {
    if (others == null) {
      others = pile.general.sibling().reset(pile.rangeStart, pile.rangeEnd, PeakSeconds.NONE);
    }
    return others;
  }

  @Override
  public void addFiner(Table finer) {
    others().addFiner(finer);
  }

  @Override
  public Table finish() {
    long[] entries = pile.entries;
    long[] values = pile.values;
    long[] marks = pile.marks;
    long markedWords = 0;
    int count = 0;
    for (int end = lastPieceEnd; end > 0; end = (int) (entries[end] >>> Integer.SIZE)) {
      count += (int) entries[end];
      for (int i = end - (int) entries[end]; i < end; i++) {
        int offset = (int) entries[i] & (values.length - 1);
        values[offset] += entries[i] >>> OFFSET_BITS;
        marks[offset >>> 6] |= 1L << offset;
        markedWords |= 1L << (offset >>> 6);
      }
    }
    Table rows = pile.result;
    rows.clear();
    rows.grow(Math.min(count, values.length));
    long[] cells = rows.cells();
    int at = 0;
    // The marks fall at random, so no branch depends on them but the loop's end.
    for (; markedWords != 0; at += WIDTH) {
      int word = Long.numberOfTrailingZeros(markedWords);
      int offset = word * Long.SIZE + Long.numberOfTrailingZeros(marks[word]);
      long left = marks[word] & (marks[word] - 1);
      marks[word] = left;
      markedWords ^= (~left & (left - 1)) >>> 63 << word;
      cells[at + START] = pile.rangeStart + offset;
      cells[at + SECONDS] = 1;
      cells[at + VALUE] = values[offset];
      values[offset] = 0;
    }
    rows.truncate(at);
    if (others == null) {
      return rows;
    }
    others.add(rows, 0, rows.end(), pile.rangeStart, pile.rangeEnd);
    return others.finish();
  }
}
