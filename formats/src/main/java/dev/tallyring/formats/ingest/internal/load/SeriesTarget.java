package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.internal.plan.Use;
import dev.tallyring.store.BulkLoad;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A series as one worker writes it. The store hears of it only once it has a value. */
final class SeriesTarget {
  /** In place of an offset: the series is not picked by name. */
  static final long UNPICKED = HeldPart.ALL - 1;

  /** In place of an offset: the series does not meet the conditions. */
  static final long FILTERED = HeldPart.ALL - 2;

  private final SeriesSpelling name;
  private final Use use;
  private final long newFrom;
  private BulkLoad.@Nullable Series series;
  private int totalId = -1;

  /** A target for the records from {@code newFrom} on: its metric holds the earlier ones. */
  SeriesTarget(String metric, Map<String, String> labels, Use use, long newFrom) {
    this.name = new SeriesSpelling(metric, SeriesSpelling.encode(labels));
    this.use = use;
    this.newFrom = newFrom;
  }

  Use use() {
    return use;
  }

  /** Whether the series is stored at all. */
  boolean isWanted() {
    return newFrom != UNPICKED && newFrom != FILTERED;
  }

  /** Whether the conditions leave the series out. */
  boolean isFiltered() {
    return newFrom == FILTERED;
  }

  /** Whether the record at a position is new to the metric. */
  boolean takes(long position) {
    return position >= newFrom;
  }

  /** The store's handle. Throws {@link IllegalArgumentException} if it refuses the name. */
  BulkLoad.Series series(Destination destination, BulkLoad.Batch batch) {
    return series != null ? series : open(destination, batch);
  }

  /** The store's handle, if the series has had a value. */
  BulkLoad.@Nullable Series openedSeries() {
    return series;
  }

  /** The series' number among the running totals, once it has its handle. */
  int totalId() {
    return totalId;
  }

  private BulkLoad.Series open(Destination destination, BulkLoad.Batch batch) {
    destination.checkKind(name.metric(), use.kind());
    series = batch.series(name.metric(), use.kind(), name.decodedLabels());
    destination.countSeries(name);
    if (use == Use.RUNNING_TOTAL) {
      totalId = destination.totals().idOf(name);
    }
    return series;
  }
}
