package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds the sharpest rows that a load's restored summaries give for several series.
 *
 * <p>Added up, the series have the right sums but only bounds for their peaks. A restored roll-up
 * or total has the true peak, but a load may mix dumps with and without roll-ups, so it need not
 * cover the same series. The sums tell: a roll-up has some of the series and the total has all, so
 * either is about the very same events just where its sum is the same.
 */
final class RestoredSummaries {
  private RestoredSummaries() {}

  /**
   * The rows of a column.
   *
   * @param read gives the sum of the restored rows of a column, in a table of its own
   */
  static Table of(
      SeriesColumn column, @Nullable RollUps restored, Function<SeriesColumn, Table> read) {
    if (column.isWhole()) {
      return read.apply(column.total());
    }
    Table rows = read.apply(column);
    if (!column.isSeveral() || rows.isEmpty()) {
      return rows;
    }
    sharpen(rows, read.apply(column.total()));
    RollUps.Label label = restored == null ? null : restored.label(column.label());
    if (label != null) {
      RoaringBitmap ids = new RoaringBitmap();
      label.values().stream()
          .filter(value -> column.contains(value.member()))
          .forEach(value -> ids.add(value.id()));
      sharpen(rows, read.apply(SeriesColumn.some(column.metric(), column.kind(), ids)));
    }
    return rows;
  }

  private static void sharpen(Table rows, Table sharper) {
    Shape shape = rows.shape();
    long[] ours = rows.cells();
    long[] theirs = sharper.cells();
    for (int at = 0, other = 0; at < rows.end() && other < sharper.end(); ) {
      int order = Long.compare(ours[at + Table.START], theirs[other + Table.START]);
      if (order == 0
          && !shape.isExact(ours, at)
          && shape.amount(ours, at) == shape.amount(theirs, other)
          && shape.firstSecond(ours, at) == shape.firstSecond(theirs, other)
          && shape.lastSecond(ours, at) == shape.lastSecond(theirs, other)) {
        System.arraycopy(theirs, other, ours, at, rows.width());
      }
      at += order <= 0 ? rows.width() : 0;
      other += order >= 0 ? rows.width() : 0;
    }
  }
}
