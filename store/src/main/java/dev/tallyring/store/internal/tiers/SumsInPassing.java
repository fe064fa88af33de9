package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SeriesGroups;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Sum;
import dev.tallyring.store.internal.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/**
 * Adds up a metric's total and roll-ups from the seconds of its series, as those pass by on their
 * way into a segment. That spares reading them all again for the total and for each label.
 */
final class SumsInPassing {
  /** A sum of a busy hour takes up to 200 kB. */
  private static final int MAX_SUMS = 256;

  private record Label(SeriesGroups groups, List<Sum> sums) {}

  private final Sum total = Sum.of(Shape.LEVELS, Tier.SECOND);
  private final List<Label> labels = new ArrayList<>();
  private final IdentityHashMap<SeriesColumn, Sum> byColumn = new IdentityHashMap<>();

  /** Sums for the columns of each label. */
  SumsInPassing(List<List<SeriesColumn>> columnsByLabel, long fromSecond, long toSecond) {
    total.reset(fromSecond, toSecond, PeakSeconds.NONE);
    for (List<SeriesColumn> columns : columnsByLabel) {
      List<Sum> sums = new ArrayList<>();
      for (SeriesColumn column : columns) {
        Sum sum = total.sibling().reset(fromSecond, toSecond, PeakSeconds.NONE);
        sums.add(sum);
        byColumn.put(column, sum);
      }
      if (!sums.isEmpty()) {
        labels.add(new Label(new SeriesGroups(columns), sums));
      }
    }
  }

  /** Whether all these sums fit in little memory at once, as some of an hour's levels do. */
  static boolean suit(Shape shape, List<List<SeriesColumn>> columnsByLabel, long seconds) {
    return shape == Shape.LEVELS
        && seconds <= Tier.SECOND.segmentSeconds()
        && columnsByLabel.stream().mapToInt(List::size).sum() <= MAX_SUMS;
  }

  void add(Table rows, int series) {
    total.add(rows, 0, rows.end(), 0, Long.MAX_VALUE);
    for (int i = 0; i < labels.size(); i++) {
      Label label = labels.get(i);
      int group = label.groups().groupOf(series);
      if (group != SeriesGroups.NONE) {
        label.sums().get(group).add(rows, 0, rows.end(), 0, Long.MAX_VALUE);
      }
    }
  }

  Table total() {
    return total.finish();
  }

  /** As {@link ColumnWriter#writeSums}, for some of the columns that this was made for. */
  void write(List<SeriesColumn> columns, int firstId, ColumnWriter out) throws IOException {
    for (int index = 0; index < columns.size(); index++) {
      out.append(
          firstId + index, Objects.requireNonNull(byColumn.get(columns.get(index))).finish());
    }
  }
}
