package dev.tallyring.store.internal.read;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Entry;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Partition;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import dev.tallyring.store.internal.table.Tally;
import dev.tallyring.store.internal.tiers.LayerReader;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.roaringbitmap.RoaringBitmap;

/** Some series of a {@link StoreSnapshot}, by id. */
final class SeriesSelection implements Selection {
  private final StoreSnapshot snapshot;
  private final Metric metric;
  private final RoaringBitmap ids;
  private final int size;
  private final boolean whole;
  private final SeriesColumn column;

  /** The series {@code ids}, which are {@code whole} if the metric has no others. */
  SeriesSelection(
      StoreSnapshot snapshot, int metricId, Metric metric, RoaringBitmap ids, boolean whole) {
    this.snapshot = snapshot;
    this.metric = metric;
    this.ids = ids;
    this.whole = whole;
    size = ids.getCardinality();
    if (size == 1) {
      column = SeriesColumn.one(metricId, metric.kind(), ids.first());
    } else {
      column =
          whole
              ? SeriesColumn.whole(metricId, metric.kind())
              : SeriesColumn.some(metricId, metric.kind(), ids);
    }
  }

  boolean isFrom(Snapshots snapshots) {
    return snapshot.isFrom(snapshots);
  }

  RoaringBitmap ids() {
    return ids;
  }

  private Selection narrowedTo(RoaringBitmap fewer) {
    boolean stillWhole = whole && fewer.getCardinality() == size;
    return new SeriesSelection(snapshot, column.metric(), metric, fewer, stillWhole);
  }

  private Catalog catalog() {
    return snapshot.view().catalog();
  }

  @Override
  public Metric metric() {
    return metric;
  }

  @Override
  public Resolution resolutionAt(long second) {
    return snapshot.resolutionAt(second);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Selection where(String label, String value) {
    return narrowedTo(catalog().labelIndex().find(column.metric(), ids, label, value));
  }

  @Override
  public Selection where(String label, Predicate<String> test) {
    return narrowedTo(catalog().labelIndex().filter(column.metric(), ids, label, test));
  }

  @Override
  public SortedSet<String> labelNames() {
    Catalog catalog = catalog();
    SortedSet<String> names = new TreeSet<>();
    ids.forEach((int id) -> names.addAll(catalog.labels(id).keySet()));
    return names;
  }

  @Override
  public SortedMap<String, Selection> groupBy(String label) {
    SortedMap<String, Selection> groups = new TreeMap<>();
    catalog()
        .labelIndex()
        .group(column.metric(), ids, label)
        .forEach((value, group) -> groups.put(value, narrowedTo(group)));
    return groups;
  }

  @Override
  public Stream<Selection> series() {
    return ids.stream().mapToObj(id -> narrowedTo(RoaringBitmap.bitmapOf(id)));
  }

  @Override
  public SortedMap<String, String> labels() {
    if (size != 1) {
      throw new IllegalStateException("Only one series has labels, and these are " + size + ".");
    }
    return catalog().labels(ids.first());
  }

  @Override
  public Buckets read(Tier tier, long fromSecond, long toSecond) {
    return read(tier, fromSecond, toSecond, Detail.SUMMARIES);
  }

  @Override
  public Partition partition(List<Selection> parts) {
    return new SeriesPartition(parts);
  }

  @Override
  public Buckets read(Tier tier, long fromSecond, long toSecond, Detail detail) {
    if (tier.floor(fromSecond) != fromSecond || tier.floor(toSecond) != toSecond) {
      throw new IllegalArgumentException("A read must start and end on a whole " + tier + ".");
    }
    checkLength((toSecond - fromSecond) / tier.bucketSeconds());
    return snapshot.reading(
        reader ->
            TableBuckets.of(tier, rows(reader, tier, fromSecond, toSecond, detail).copy(), detail));
  }

  @Override
  public void readSeconds(long fromSecond, int count, long[] into) {
    checkLength(count);
    checkLevels();
    Arrays.fill(into, 0, count, 0);
    long from = Math.max(fromSecond, metric.firstSecond());
    long to = Math.min(fromSecond + count, metric.lastSecond() + 1);
    snapshot.reading(
        reader -> {
          if (from < to) {
            reader.addSeconds(column, from, to, into);
          }
          return into;
        });
    if (from < to && from > fromSecond) {
      int silent = (int) (from - fromSecond);
      System.arraycopy(into, 0, into, silent, (int) (to - from));
      Arrays.fill(into, 0, silent, 0);
    }
  }

  private Table rows(LayerReader reader, Tier tier, long fromSecond, long toSecond, Detail detail) {
    long from = Math.max(fromSecond, tier.floor(metric.firstSecond()));
    long to = Math.min(toSecond, tier.ceil(metric.lastSecond() + 1));
    return from < to
        ? reader.read(tier, column.with(detail), from, to)
        : new Table(Shape.of(metric.kind(), tier));
  }

  @Override
  public long knownAt(long second) {
    checkLevels();
    if (second < metric.firstSecond() || second > metric.lastSecond()) {
      return 0;
    }
    Tier tier = snapshot.resolutionAt(second).finest();
    long start = tier.floor(second);
    return snapshot.reading(
        reader -> {
          Table row =
              reader.read(
                  tier, column, start, start + tier.bucketSeconds(), PeakSeconds.at(second));
          if (row.isEmpty()) {
            return 0L;
          }
          return tier == Tier.SECOND
              ? row.cells()[Levels.VALUE]
              : Tally.knownAt(row.cells(), 0, second);
        });
  }

  @Override
  public void dump(Consumer<Entry> sink) {
    new Dump(snapshot, metric, column, ids, sink).run();
  }

  private static void checkLength(long buckets) {
    if (buckets < 0 || buckets > MAX_READ_BUCKETS) {
      throw new IllegalArgumentException(
          "A read can span 0 to " + MAX_READ_BUCKETS + " buckets, not " + buckets + ".");
    }
  }

  private void checkLevels() {
    if (metric.kind() == Kind.GAUGE) {
      throw new IllegalStateException("The seconds of a gauge are buckets: use read.");
    }
  }
}
