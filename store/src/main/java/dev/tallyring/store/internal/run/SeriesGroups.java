package dev.tallyring.store.internal.run;

import dev.tallyring.store.Kind;
import java.util.BitSet;
import java.util.List;
import org.agrona.collections.Int2IntHashMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Columns of one metric, with no series in two of them, that one scan deals rows to. Immutable. */
public final class SeriesGroups {
  /** The group of a series that is in none. */
  public static final int NONE = -1;

  /** An array by id is used while it has at most this many places for each series. */
  private static final int MAX_PLACES_PER_SERIES = 8;

  private final List<SeriesColumn> columns;
  private final SeriesColumn union;

  // For several groups, one of these says which a series is in. The array holds that plus one.
  private final int[] byOffset;
  private final @Nullable Int2IntHashMap byId;

  /**
   * Groups of one or more columns. Only a column that is alone may be a whole metric.
   *
   * @throws IllegalArgumentException if two have a series in common
   */
  public SeriesGroups(List<SeriesColumn> columns) {
    this.columns = columns;
    if (columns.size() == 1) {
      union = columns.get(0);
      byOffset = new int[0];
      byId = null;
      return;
    }
    int count = 0;
    int first = Integer.MAX_VALUE;
    int last = 0;
    for (SeriesColumn column : columns) {
      if (column.isWhole()) {
        throw overlap();
      }
      if (column.first() <= column.last()) {
        count += (int) column.size();
        first = Math.min(first, column.first());
        last = Math.max(last, column.last());
      }
    }
    boolean dense = count > 0 && (last - first) / MAX_PLACES_PER_SERIES < count;
    byOffset = new int[dense ? last - first + 1 : 0];
    byId = dense ? null : new Int2IntHashMap(2 * count, 0.6f, NONE);
    RoaringBitmap all = new RoaringBitmap();
    for (int group = 0; group < columns.size(); group++) {
      note(group, first, all);
    }
    for (int offset = 0; offset < byOffset.length; offset++) {
      if (byOffset[offset] != 0) {
        all.add(first + offset);
      }
    }
    if (all.getCardinality() != count) {
      throw overlap();
    }
    union = SeriesColumn.some(columns.get(0).metric(), columns.get(0).kind(), all);
  }

  private static IllegalArgumentException overlap() {
    return new IllegalArgumentException("Two parts have a series in common.");
  }

  private void note(int group, int firstId, RoaringBitmap all) {
    SeriesColumn column = columns.get(group);
    RoaringBitmap only = column.only();
    if (only != null) {
      only.forEach((int id) -> note(group, id, firstId, all));
    } else if (column.first() == column.last()) {
      note(group, column.first(), firstId, all);
    }
  }

  private void note(int group, int id, int firstId, RoaringBitmap all) {
    if (byId == null) {
      byOffset[id - firstId] = group + 1;
    } else {
      byId.put(id, group);
      all.add(id);
    }
  }

  public static SeriesGroups of(SeriesColumn column) {
    return new SeriesGroups(List.of(column));
  }

  public int metric() {
    return union.metric();
  }

  public Kind kind() {
    return union.kind();
  }

  public int size() {
    return columns.size();
  }

  public SeriesColumn column(int group) {
    return columns.get(group);
  }

  /** Whether it is sure to be of these columns. Their bitmaps are compared by identity alone. */
  public boolean areOf(List<SeriesColumn> others) {
    boolean same = others.size() == size();
    for (int group = 0; same && group < size(); group++) {
      same = columns.get(group).isCopyOf(others.get(group));
    }
    return same;
  }

  /** The groups at the indexes {@code [from, to)}. */
  public SeriesGroups part(int from, int to) {
    return to - from == size() ? this : new SeriesGroups(columns.subList(from, to));
  }

  /** Whether any group can have more than one series. */
  public boolean hasSums() {
    return columns.stream().anyMatch(SeriesColumn::isSeveral);
  }

  /** The series of all groups. */
  public SeriesColumn union() {
    return union;
  }

  /** The series of all groups but those at some indexes. */
  public SeriesColumn without(BitSet groups) {
    RoaringBitmap left = new RoaringBitmap();
    for (int group = groups.nextClearBit(0);
        group < size();
        group = groups.nextClearBit(group + 1)) {
      SeriesColumn column = columns.get(group);
      RoaringBitmap only = column.only();
      if (only != null) {
        left.or(only);
      } else {
        left.add((long) column.first(), column.last() + 1L);
      }
    }
    return SeriesColumn.some(metric(), kind(), left);
  }

  /** The index of the group that has a series, or {@link #NONE}. */
  public int groupOf(int series) {
    if (byId != null) {
      return byId.get(series);
    }
    int offset = series - union.first();
    if (offset >= 0 && offset < byOffset.length) {
      return byOffset[offset] - 1;
    }
    return columns.size() == 1 && union.contains(series) ? 0 : NONE;
  }
}
