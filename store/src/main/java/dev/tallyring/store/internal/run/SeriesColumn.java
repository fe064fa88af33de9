package dev.tallyring.store.internal.run;

import dev.tallyring.store.Detail;
import dev.tallyring.store.Kind;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The series of one metric that a read adds up.
 *
 * @param metric the metric's id
 * @param kind the metric's kind
 * @param first the lowest series id to read
 * @param last the highest
 * @param only the ids to read between those, or null for all
 * @param detail what is wanted of the rows; the factories ask for everything
 */
public record SeriesColumn(
    int metric, Kind kind, int first, int last, @Nullable RoaringBitmap only, Detail detail) {
  /** All series. Their ids are above the metric's, so this leaves out a stored total. */
  public static SeriesColumn whole(int metric, Kind kind) {
    return new SeriesColumn(metric, kind, metric + 1, Integer.MAX_VALUE, null, Detail.HISTOGRAMS);
  }

  public static SeriesColumn one(int metric, Kind kind, int series) {
    return new SeriesColumn(metric, kind, series, series, null, Detail.HISTOGRAMS);
  }

  public static SeriesColumn some(int metric, Kind kind, RoaringBitmap series) {
    return series.isEmpty()
        ? new SeriesColumn(metric, kind, 1, 0, null, Detail.HISTOGRAMS)
        : new SeriesColumn(metric, kind, series.first(), series.last(), series, Detail.HISTOGRAMS);
  }

  public boolean isWhole() {
    return last == Integer.MAX_VALUE;
  }

  /** How many series there can be at most. */
  long size() {
    return only == null ? last + 1L - first : only.getLongCardinality();
  }

  /** The metric's stored total. */
  public SeriesColumn total() {
    return one(metric, kind, metric).with(detail);
  }

  public SeriesColumn with(Detail other) {
    return new SeriesColumn(metric, kind, first, last, only, other);
  }

  /** The lowest id to read from {@code series} on, or -1. */
  long ceiling(long series) {
    long from = Math.max(first, series);
    if (from > last) {
      return -1;
    }
    return only == null ? from : only.nextValue((int) from);
  }
}
