package dev.tallyring.store.internal.run;

import dev.tallyring.store.Detail;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.roaringbitmap.RoaringBitmap;

/** Which series and times some writes touch. Not thread-safe. */
public final class Footprint {

  /** For each tier, by the metric's id. */
  private final List<Map<Integer, TimeSet>> hours = new ArrayList<>();

  private final RoaringBitmap ids = new RoaringBitmap();
  private final Map<Integer, Extent> extents = new HashMap<>();
  private final Map<String, TimeSet> dropped = new TreeMap<>();
  private long nextArrival;

  public Footprint() {
    for (int i = 0; i < Tier.values().length; i++) {
      hours.add(new HashMap<>());
    }
  }

  /**
   * Times that hold all of a metric's rows of one tier: their hours, but no more at either end than
   * whole minutes or buckets need.
   */
  public TimeSet times(int metric, Tier tier) {
    TimeSet touched = hours.get(tier.ordinal()).get(metric);
    Extent extent = extents.get(metric);
    return touched == null || extent == null
        ? TimeSet.NONE
        : touched
            .within(extent.firstSecond(), extent.lastSecond() + 1)
            .buckets(tier == Tier.SECOND ? Tier.MINUTE : tier);
  }

  /** The hours that the seconds of any metric touch. */
  public TimeSet hours() {
    return hours.get(0).values().stream().reduce(TimeSet.NONE, TimeSet::plus);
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

  /** By a metric's name, when it dropped events. Do not change it. */
  public Map<String, TimeSet> dropped() {
    return dropped;
  }

  /** Notes that a metric dropped events. It need not have an id. */
  public void markDropped(String metric, TimeSet times) {
    dropped.merge(metric, times, TimeSet::plus);
  }

  public void add(Footprint other) {
    other.dropped.forEach(this::markDropped);
    for (int tier = 0; tier < hours.size(); tier++) {
      Map<Integer, TimeSet> mine = hours.get(tier);
      other.hours.get(tier).forEach((metric, times) -> mine.merge(metric, times, TimeSet::plus));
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
    TimeSet known = hours.get(tier.ordinal()).getOrDefault(metric, TimeSet.NONE);
    TimeSet.Builder added = new TimeSet.Builder();
    long[] cells = rows.cells();
    long notedUntil = 0;
    for (int at = from; at < to; at += rows.width()) {
      long end = rows.shape().endSecond(tier, cells, at);
      if (end > notedUntil) {
        long start = Tier.HOUR.floor(cells[at + Table.START]);
        notedUntil = Tier.HOUR.ceil(end);
        if (!known.covers(start, notedUntil)) {
          added.add(start, notedUntil);
        }
      }
      nextArrival = Math.max(nextArrival, rows.shape().nextArrival(cells, at));
    }
    hours.get(tier.ordinal()).put(metric, known.plus(added.build()));
  }
}
