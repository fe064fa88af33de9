package dev.tallyring.store.internal.run;

import dev.tallyring.store.Detail;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.table.Table;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.roaringbitmap.RoaringBitmap;

/** Which series and times some writes touch. Not thread-safe. */
public final class Footprint {
  private static final int HOUR_SECONDS = 3_600;

  private final RoaringBitmap[] hours = new RoaringBitmap[Tier.values().length];
  private final RoaringBitmap ids = new RoaringBitmap();
  private final Map<Integer, Extent> extents = new HashMap<>();
  private final Map<String, RoaringBitmap> lostHours = new TreeMap<>();
  private long nextArrival;

  public Footprint() {
    for (int i = 0; i < hours.length; i++) {
      hours[i] = new RoaringBitmap();
    }
  }

  /** The hours since 1970 that rows of {@code tier} touch. Do not change it. */
  public RoaringBitmap hours(Tier tier) {
    return hours[tier.ordinal()];
  }

  /** The ids of the series and their metrics. Do not change it. */
  public RoaringBitmap ids() {
    return ids;
  }

  /** By the metric's id. Do not change it. */
  public Map<Integer, Extent> extents() {
    return extents;
  }

  /** A number past those of all samples. */
  public long nextArrival() {
    return nextArrival;
  }

  /** By a metric's name, the hours since 1970 in which it lost events. Do not change it. */
  public Map<String, RoaringBitmap> lostHours() {
    return lostHours;
  }

  /** Notes that a metric lost events in the hours that a range touches. It need not have an id. */
  public void markLost(String metric, long fromSecond, long toSecond) {
    if (fromSecond < toSecond) {
      markLost(
          metric,
          RoaringBitmap.bitmapOfRange(
              fromSecond / HOUR_SECONDS, (toSecond - 1) / HOUR_SECONDS + 1));
    }
  }

  /** Notes that a metric lost events in {@code hours}, which are numbered from 1970. */
  public void markLost(String metric, RoaringBitmap hours) {
    lostHours.computeIfAbsent(metric, unused -> new RoaringBitmap()).or(hours);
  }

  public void add(Footprint other) {
    other.lostHours.forEach(this::markLost);
    for (Tier tier : Tier.values()) {
      hours(tier).or(other.hours(tier));
    }
    ids.or(other.ids);
    other.extents.forEach((metric, extent) -> extents.merge(metric, extent, Extent::plus));
    nextArrival = Math.max(nextArrival, other.nextArrival);
  }

  public void add(SortedRun run) {
    run.forEachBlock(
        Detail.SUMMARIES,
        rows -> {
          for (int from = 0, to; from < rows.end(); from = to) {
            to = rows.endOfKey(from);
            add(run.tier(), rows.cells()[from + Table.KEY], rows, from, to);
          }
        });
  }

  /** Notes the rows in {@code [from, to)}, which are in time order and at least one. */
  void add(Tier tier, long key, Table rows, int from, int to) {
    int metric = Table.metricOf(key);
    if (Table.seriesOf(key) == metric) {
      // A restored total says nothing that its series do not.
      return;
    }
    ids.add(metric);
    ids.add(Table.seriesOf(key));
    extents.merge(metric, Extent.of(rows, from, to), Extent::plus);
    RoaringBitmap touched = hours(tier);
    long[] cells = rows.cells();
    long notedUntil = 0;
    for (int at = from; at < to; at += rows.width()) {
      long end = rows.shape().endSecond(tier, cells, at);
      if (end > notedUntil) {
        long firstHour = cells[at + Table.START] / HOUR_SECONDS;
        long endHour = (end - 1) / HOUR_SECONDS + 1;
        if (!touched.contains(firstHour, endHour)) {
          touched.add(firstHour, endHour);
        }
        notedUntil = endHour * HOUR_SECONDS;
      }
      nextArrival = Math.max(nextArrival, rows.shape().nextArrival(cells, at));
    }
  }
}
