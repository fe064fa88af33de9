package dev.tallyring.store.internal.run;

import dev.tallyring.store.Kind;
import java.util.Objects;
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
 * @param label a label of which these are all series with certain values, so that its {@link
 *     RollUps} can stand in for them; or null
 */
public record SeriesColumn(
    int metric,
    Kind kind,
    int first,
    int last,
    @Nullable RoaringBitmap only,
    @Nullable String label) {
  /** All series. Their ids lie between the metric's and those of its total and roll-ups. */
  public static SeriesColumn whole(int metric, Kind kind) {
    return new SeriesColumn(metric, kind, metric + 1, RollUps.FIRST_ID - 1, null, null);
  }

  public static SeriesColumn one(int metric, Kind kind, int series) {
    return new SeriesColumn(metric, kind, series, series, null, null);
  }

  public static SeriesColumn some(int metric, Kind kind, RoaringBitmap series) {
    return ofLabel(metric, kind, series, null);
  }

  /** All series that have certain values of {@code label}, unless that is null. */
  public static SeriesColumn ofLabel(
      int metric, Kind kind, RoaringBitmap series, @Nullable String label) {
    return series.isEmpty()
        ? new SeriesColumn(metric, kind, 1, 0, null, null)
        : new SeriesColumn(metric, kind, series.first(), series.last(), series, label);
  }

  public boolean isWhole() {
    return last == RollUps.FIRST_ID - 1;
  }

  /** Whether there can be more than one series. */
  public boolean isSeveral() {
    return first < last;
  }

  public boolean contains(int series) {
    return series >= first && series <= last && (only == null || only.contains(series));
  }

  /** Some of its series: all that have certain values of {@code by}, unless that is null. */
  public SeriesColumn narrowedTo(RoaringBitmap fewer, @Nullable String by) {
    return ofLabel(metric, kind, fewer, isWhole() || (by != null && by.equals(label)) ? by : null);
  }

  /** Those of its series that are among {@code ids}. */
  public SeriesColumn among(RoaringBitmap ids) {
    return some(metric, kind, idsAmong(ids));
  }

  public RoaringBitmap idsAmong(RoaringBitmap ids) {
    return only == null ? ids.selectRange(first, last + 1L) : RoaringBitmap.and(only, ids);
  }

  /** How many series there can be at most. */
  public long size() {
    return only == null ? last + 1L - first : only.getLongCardinality();
  }

  /** The total under the metric's own id: that of writes, or of a segment in format 1. */
  public SeriesColumn total() {
    return one(metric, kind, metric);
  }

  /** Whether it equals {@code other} and shares its bitmap, which is quick to tell. */
  @SuppressWarnings("ReferenceEquality")
  boolean isCopyOf(SeriesColumn other) {
    return only == other.only
        && first == other.first
        && last == other.last
        && metric == other.metric
        && kind == other.kind
        && Objects.equals(label, other.label);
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
