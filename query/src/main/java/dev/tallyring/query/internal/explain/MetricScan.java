package dev.tallyring.query.internal.explain;

import dev.tallyring.query.internal.scan.Deadline;
import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Partition;
import dev.tallyring.store.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Weighs one metric and each value of its labels, in one read for each label. For one thread. */
final class MetricScan {
  /** Bounds the rows in memory, for a label with very many values. */
  private static final int MOST_CELLS_AT_ONCE = 4_000_000;

  private final Selection metric;
  private final Lookback lookback;
  private final Deadline deadline;
  private final Weigher weigher;
  private final Track.Readout wholeRows;
  private final @Nullable Deviation whole;

  private MetricScan(Selection metric, Lookback lookback, Deadline deadline) {
    this.metric = metric;
    this.lookback = lookback;
    this.deadline = deadline;
    weigher = Weigher.of(metric.metric().kind(), lookback);
    wholeRows = read(List.of(metric)).get(0);
    weigher.meetSiblings(List.of(wholeRows));
    whole = weigher.weigh(wholeRows);
    weigher.meetMetric(wholeRows, whole);
  }

  /**
   * Looks further back for a metric that seldom has data, if that finds enough. Against a quarter
   * of an hour, each sample of an hourly count would be a spike, and a gauge could not be weighed.
   */
  static MetricScan of(Selection metric, Lookback usual, long storeStart, Deadline deadline) {
    MetricScan first = new MetricScan(metric, usual, deadline);
    MetricScan scan = first;
    while (scan.lacksHistory()) {
      Lookback longer = scan.lookback.longer(metric, storeStart);
      if (longer == null) {
        return first;
      }
      scan = new MetricScan(metric, longer, deadline);
    }
    return scan;
  }

  /** Whether the metric has data in or just before the window, and in too few cells before it. */
  private boolean lacksHistory() {
    Buckets rows = wholeRows.cells();
    long busyCells = 0;
    long lastEnd = Long.MIN_VALUE;
    for (int row = 0; row < rows.size(); row++) {
      lastEnd = rows.endSecond(row);
      int end = Math.min(lookback.cellOf(lastEnd), lookback.historyCells());
      busyCells += Math.max(0, end - lookback.cellOf(rows.startSecond(row)));
    }
    return busyCells < Lookback.MIN_SLOTS && lastEnd > lookback.from() - Lookback.MOST_HELD_SECONDS;
  }

  Lookback lookback() {
    return lookback;
  }

  /** False for a gauge with too few samples to tell. */
  boolean isWeighed() {
    return whole != null;
  }

  /** The whole metric, if that was unusual. */
  @Nullable Suspect whole() {
    return whole == null || !whole.isUnusual()
        ? null
        : new Suspect(metric, null, "", 1, whole, new ArrayList<>());
  }

  /** The unusual label values, except those that merely went along with the whole metric. */
  List<Suspect> values() {
    List<Suspect> suspects = new ArrayList<>();
    if (wholeRows.isEmpty() || metric.size() == 1) {
      return suspects;
    }
    int batch = Math.max(1, MOST_CELLS_AT_ONCE / lookback.cells());
    for (String label : metric.labelNames()) {
      SortedMap<String, Selection> groups = metric.groupBy(label);
      List<String> values = new ArrayList<>(groups.keySet());
      List<Selection> parts = new ArrayList<>(groups.values());
      for (int first = 0; first < parts.size() && parts.size() > 1; first += batch) {
        List<Track.Readout> rows =
            read(parts.subList(first, Math.min(parts.size(), first + batch)));
        weigher.meetSiblings(rows);
        for (int i = 0; i < rows.size(); i++) {
          deadline.tick();
          Deviation part = rows.get(i).isEmpty() ? null : weigher.weigh(rows.get(i));
          if (part != null && whole != null && !part.isUnusual() && part.accountsFor(whole)) {
            part = part.backedBy(whole);
          }
          if (part != null && part.isUnusual() && !followsWhole(part)) {
            suspects.add(
                new Suspect(
                    parts.get(first + i),
                    label,
                    values.get(first + i),
                    parts.size(),
                    part,
                    new ArrayList<>()));
          }
        }
      }
    }
    return suspects;
  }

  /** How any series of the metric differed from their past, or null if that is unknown. */
  @Nullable Deviation weigh(Selection series) {
    Track.Readout rows = read(List.of(series)).get(0);
    weigher.meetSiblings(List.of(rows));
    return rows.isEmpty() ? null : weigher.weigh(rows);
  }

  /**
   * Whether the rest of the metric moved the same way, by at least the root of the part's factor.
   */
  private boolean followsWhole(Deviation part) {
    if (whole == null || !whole.agreesWith(part)) {
      return false;
    }
    Deviation all =
        whole.basis() == part.basis() ? whole : weigher.weighOn(part.basis(), wholeRows);
    return all != null
        && Math.log(weigher.restFactor(all, part)) / Math.log(weigher.factor(part)) >= 0.5;
  }

  private List<Track.Readout> read(List<Selection> parts) {
    deadline.check();
    Partition partition = metric.partition(parts);
    Detail detail = weigher.detail();
    List<Buckets> cells =
        partition.read(lookback.cellTier(), lookback.start(), lookback.end(), detail);
    List<List<Buckets>> edges = new ArrayList<>();
    long wholeFrom = lookback.cellTier().ceil(lookback.from());
    if (lookback.from() < wholeFrom) {
      edges.add(partition.read(lookback.edgeTier(), lookback.from(), wholeFrom, detail));
    }
    if (lookback.end() < lookback.to()) {
      edges.add(partition.read(lookback.edgeTier(), lookback.end(), lookback.to(), detail));
    }
    List<Track.Readout> rows = new ArrayList<>(parts.size());
    for (int i = 0; i < parts.size(); i++) {
      List<Buckets> ends = new ArrayList<>(edges.size());
      for (List<Buckets> edge : edges) {
        ends.add(edge.get(i));
      }
      rows.add(new Track.Readout(cells.get(i), ends));
    }
    return rows;
  }
}
