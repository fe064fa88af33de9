package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Kind;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.RunCursor;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SeriesGroups;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Sum;
import dev.tallyring.store.internal.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * A {@link Sum} for each of some {@link SeriesGroups}. It takes a group's rows from a total or from
 * roll-ups where a segment has them, and deals out the series of all other groups in one scan. For
 * one thread, and reusable.
 */
final class GroupSums {
  private static final SeriesGroups NO_GROUPS =
      SeriesGroups.of(SeriesColumn.one(0, Kind.COUNTER, 0));

  private final BitSet rolledUp = new BitSet();
  private Sum[] sums;
  private SeriesGroups groups = NO_GROUPS;
  private long @Nullable [] seconds;
  private long intoSecond;

  /** The groups get {@code first} and its siblings. */
  GroupSums(Sum first) {
    sums = new Sum[] {first};
  }

  /** As {@link Sum#reset}. */
  GroupSums reset(SeriesGroups next, long fromSecond, long toSecond, PeakSeconds peaks) {
    groups = next;
    seconds = null;
    int made = sums.length;
    if (made < groups.size()) {
      sums = Arrays.copyOf(sums, groups.size());
      for (; made < sums.length; made++) {
        sums[made] = sums[0].sibling();
      }
    }
    for (int group = 0; group < groups.size(); group++) {
      sums[group].reset(fromSecond, toSecond, peaks);
    }
    return this;
  }

  /**
   * Lets stored levels of the only group go straight to {@code into} where that is quicker. Its
   * first place is that of {@code firstSecond}.
   */
  GroupSums bypassingTo(long[] into, long firstSecond) {
    intoSecond = firstSecond;
    seconds = into;
    return this;
  }

  /** Whether a segment's total or roll-ups stand in for each of some groups. */
  static boolean areRolledUp(SeriesGroups groups, Segment segment) {
    RollUps rollUps = segment.rollUps(groups.metric());
    for (int group = 0; rollUps != null && group < groups.size(); group++) {
      SeriesColumn column = groups.column(group);
      if (!column.isWhole() && rollUps.standInsFor(column, segment.ids()) == null) {
        return false;
      }
    }
    return rollUps != null;
  }

  /** Adds what a segment's run has in a part of the range. */
  void addStored(RunCursor cursor, Segment segment, long from, long to) {
    SeriesColumn all = groups.union();
    if (all.isWhole()) {
      addColumn(cursor, 0, totalOf(all, segment), from, to);
      return;
    }
    RollUps rollUps = all.only() != null ? segment.rollUps(all.metric()) : null;
    rolledUp.clear();
    for (int group = 0; rollUps != null && group < groups.size(); group++) {
      RoaringBitmap ids = rollUps.standInsFor(groups.column(group), segment.ids());
      if (ids != null) {
        addColumn(cursor, group, SeriesColumn.some(all.metric(), all.kind(), ids), from, to);
        rolledUp.set(group);
      }
    }
    if (rolledUp.isEmpty()) {
      addSeries(cursor, from, to);
    } else if (rolledUp.cardinality() < groups.size()) {
      cursor.deal(groups.without(rolledUp), this::sumUnlessRolledUp, from, to);
    }
  }

  private static SeriesColumn totalOf(SeriesColumn whole, Segment segment) {
    if (!segment.ids().contains(whole.metric())) {
      return whole;
    }
    return segment.hasRollUps(whole.metric())
        ? SeriesColumn.one(whole.metric(), whole.kind(), RollUps.TOTAL_ID)
        : whole.total();
  }

  /** Adds what the series of all groups have in a part of the range. */
  void addSeries(RunCursor cursor, long from, long to) {
    if (groups.size() == 1) {
      addColumn(cursor, 0, groups.union(), from, to);
    } else {
      rolledUp.clear();
      cursor.deal(groups.union(), this::sumUnlessRolledUp, from, to);
    }
  }

  private @Nullable Sum sumUnlessRolledUp(int series) {
    int group = groups.groupOf(series);
    return group == SeriesGroups.NONE || rolledUp.get(group) ? null : sums[group];
  }

  /** Adds the rows of {@code column} to one group. */
  private void addColumn(RunCursor cursor, int group, SeriesColumn column, long from, long to) {
    if (seconds == null) {
      cursor.addTo(sums[group], column, from, to);
    } else {
      cursor.addSeconds(sums[group], column, from, to, seconds, intoSecond);
    }
  }

  /** Adds rows that lie within the range to one group. */
  void add(int group, Table rows) {
    sums[group].add(rows, 0, rows.end(), 0, Long.MAX_VALUE);
  }

  /** Adds what some rows have in a part of the range to one group. */
  void add(int group, Table rows, long from, long to) {
    sums[group].add(rows, 0, rows.end(), from, to);
  }

  /** As {@link Sum#addFiner}, for the groups from {@code first} on. */
  void addFiner(int first, GroupSums finer) {
    for (int group = 0; group < finer.groups.size(); group++) {
      // Each is used up while it is in the cache.
      Table rows = finer.sums[group].finish();
      if (!rows.isEmpty()) {
        sums[first + group].addFiner(rows);
      }
    }
  }

  /** As {@link Sum#finish}, for each group. */
  Table[] finish() {
    Table[] rows = new Table[groups.size()];
    for (int group = 0; group < rows.length; group++) {
      rows[group] = sums[group].finish();
    }
    return rows;
  }
}
