package dev.tallyring.store.internal.run;

import dev.tallyring.store.Detail;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Which series and times some writes touch. Not thread-safe. */
public final class Footprint {

  /** For each tier, by the metric's id. */
  private final List<Map<Integer, TimeSet>> hours = new ArrayList<>();

  private final RoaringBitmap ids = new RoaringBitmap();
  private final Map<Integer, Extent> extents = new HashMap<>();
  private final Map<String, TimeSet> dropped = new TreeMap<>();
  private final Map<Integer, RollUps> rollUps = new HashMap<>();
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
    if (!times.isEmpty()) {
      dropped.put(metric, dropped.getOrDefault(metric, TimeSet.NONE).plus(times).bounded());
    }
  }

  /** The roll-ups that a load restores for a metric, if any. */
  public @Nullable RollUps rollUps(int metric) {
    return rollUps.get(metric);
  }

  public void putRollUps(int metric, RollUps restored) {
    rollUps.put(metric, restored);
  }

  /** Writes what {@link #add(SortedRun)} finds in runs of seconds, but for the ids. */
  public void writeSeconds(ByteWriter out) {
    out.putVarint(nextArrival).putVarint(extents.size());
    new TreeMap<>(extents)
        .forEach(
            (metric, extent) -> {
              extent.write(out.putVarint(metric));
              hours.get(0).getOrDefault(metric, TimeSet.NONE).write(out, Tier.HOUR.bucketSeconds());
            });
  }

  /** Takes what {@link #writeSeconds} wrote, in place of adding the runs. */
  public void readSeconds(ByteReader in) {
    nextArrival = in.getVarint();
    for (int count = in.getCount(); count > 0; count--) {
      int metric = (int) in.getAtMost(Integer.MAX_VALUE);
      ids.add(metric);
      extents.put(metric, Extent.read(in));
      hours.get(0).put(metric, TimeSet.read(in, Tier.HOUR.bucketSeconds()).within(TimeSet.ALL));
    }
  }

  public void addId(int id) {
    ids.add(id);
  }

  public void add(Footprint other) {
    rollUps.putAll(other.rollUps);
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
    run.forEachBlock(Detail.SUMMARIES, rows -> add(run.tier(), rows));
  }

  /** Notes rows that are sorted by key. */
  void add(Tier tier, Table rows) {
    for (int at = 0; at < rows.end(); ) {
      at = addMetric(tier, rows, at);
    }
  }

  /** Notes the rows of the metric at {@code from}, and returns where the next one's are. */
  private int addMetric(Tier tier, Table rows, int from) {
    Shape shape = rows.shape();
    long[] cells = rows.cells();
    int metric = Table.metricOf(cells[from + Table.KEY]);
    TimeSet known = hours.get(tier.ordinal()).getOrDefault(metric, TimeSet.NONE);
    TimeSet.Builder added = new TimeSet.Builder();
    long knownFrom = 0;
    long knownTo = 0;
    long first = Long.MAX_VALUE;
    long last = -1;
    long total = 0;
    int at = from;
    for (int noted = 0;
        at < rows.end() && Table.metricOf(cells[at + Table.KEY]) == metric;
        at += rows.width()) {
      int series = Table.seriesOf(cells[at + Table.KEY]);
      if (series == metric || series >= RollUps.FIRST_ID) {
        // A restored total or roll-up says nothing that its series do not.
        continue;
      }
      long start = cells[at + Table.START];
      long end = shape.endSecond(tier, cells, at);
      if (series != noted) {
        noted = series;
        ids.add(series);
      }
      if (start < knownFrom || end > knownTo) {
        if (start < knownFrom) {
          // A builder takes ranges in order.
          known = known.plus(added.build());
          added = new TimeSet.Builder();
        }
        knownFrom = Tier.HOUR.floor(start);
        knownTo = Tier.HOUR.ceil(end);
        if (known.covers(knownFrom, knownTo)) {
          knownFrom = known.edgeAtOrBefore(start);
          knownTo = known.edgeAfter(start);
        } else {
          added.add(knownFrom, knownTo);
        }
      }
      first = Math.min(first, shape.firstSecond(cells, at));
      last = Math.max(last, shape.lastSecond(cells, at));
      // Once it overflows, it stays negative.
      total = (total + shape.amount(cells, at)) | (total >> 63);
      nextArrival = Math.max(nextArrival, shape.nextArrival(cells, at));
    }
    if (last >= 0) {
      ids.add(metric);
      extents.merge(metric, new Extent(first, last, total), Extent::plus);
      hours.get(tier.ordinal()).put(metric, known.plus(added.build()));
    }
    return at;
  }
}
