package dev.tallyring.store.internal.read;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Coverage;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Entry;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Partition;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SeriesGroups;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import dev.tallyring.store.internal.table.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Some series of a {@link StoreSnapshot}, by id. */
final class SeriesSelection implements Selection {
  private final StoreSnapshot snapshot;
  private final Metric metric;
  private final RoaringBitmap ids;
  private final int size;

  private final SeriesColumn column;

  /** All series of a metric. */
  SeriesSelection(StoreSnapshot snapshot, int metricId, Metric metric, RoaringBitmap ids) {
    this(snapshot, metric, ids, SeriesColumn.whole(metricId, metric.kind()));
  }

  private SeriesSelection(
      StoreSnapshot snapshot, Metric metric, RoaringBitmap ids, SeriesColumn column) {
    this.snapshot = snapshot;
    this.metric = metric;
    this.ids = ids;

    size = ids.getCardinality();
    this.column =
        size == 1 ? SeriesColumn.one(column.metric(), column.kind(), ids.first()) : column;
  }

  boolean isFrom(Snapshots snapshots) {
    return snapshot.isFrom(snapshots);
  }

  RoaringBitmap ids() {
    return ids;
  }

  /** Some of these series: all that have certain values of {@code label}, unless that is null. */
  private SeriesSelection narrowedTo(RoaringBitmap fewer, @Nullable String label) {
    if (fewer.getCardinality() == size) {
      return this;
    }
    SeriesColumn some = column.narrowedTo(fewer, label);
    return new SeriesSelection(snapshot, metric, fewer, some);
  }

  private SeriesSelection only(int id) {
    return narrowedTo(RoaringBitmap.bitmapOf(id), null);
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
    return snapshot.resolutions(column.metric()).at(second);
  }

  @Override
  public boolean hasDropped(long fromSecond, long toSecond) {
    return snapshot
        .view()
        .layers()
        .rings()
        .losses()
        .droppedBy(metric.name())
        .overlaps(fromSecond, toSecond);
  }

  @Override
  public List<Coverage> coverage() {
    return snapshot.coverage(column.metric());
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Selection where(String label, String value) {
    return narrowedTo(catalog().labelIndex().find(column.metric(), ids, label, value), label);
  }

  @Override
  public Selection where(String label, Predicate<String> test) {
    return narrowedTo(catalog().labelIndex().filter(column.metric(), ids, label, test), label);
  }

  @Override
  public SortedSet<String> labelNames() {
    return catalog().labelIndex().names(column.metric(), ids);
  }

  @Override
  public SortedMap<String, Selection> groupBy(String label) {
    return mapValues(
        catalog().labelIndex().group(column.metric(), ids, label),
        group -> narrowedTo(group, label));
  }

  /** Copying a sorted map compares no keys, where filling a new one would sort them again. */
  @SuppressWarnings("unchecked") // The copy has values of A before they are replaced, then of B.
  private static <A, B> SortedMap<String, B> mapValues(
      SortedMap<String, A> map, Function<A, B> mapper) {
    SortedMap<String, Object> copy = new TreeMap<>(map);
    copy.replaceAll((key, value) -> mapper.apply((A) value));
    return (SortedMap<String, B>) copy;
  }

  @Override
  public Stream<Selection> series() {
    return ids.stream().mapToObj(this::only);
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
    List<SeriesColumn> columns = new ArrayList<>(parts.size());
    for (Selection part : parts) {
      if (!(part instanceof SeriesSelection ours
          && ours.snapshot == snapshot
          && ours.column.metric() == column.metric())) {
        throw new IllegalArgumentException("A part is of another metric or snapshot.");
      }
      columns.add(ours.column);
    }
    return new SeriesPartition(this, columns, snapshot.cache());
  }

  @Override
  public Buckets read(Tier tier, long fromSecond, long toSecond, Detail detail) {
    checkRange(tier, fromSecond, toSecond);
    long from = Math.max(fromSecond, tier.floor(metric.firstSecond()));
    long to = Math.min(toSecond, tier.ceil(metric.lastSecond() + 1));
    Buckets cached =
        from < to
            ? snapshot.reading(
                reader -> snapshot.cache().summaries(reader, tier, column, from, to, detail))
            : null;
    return cached != null
        ? cached
        : read(SeriesGroups.of(column), tier, fromSecond, toSecond, detail).get(0);
  }

  /** The buckets of each of some groups of this metric. */
  List<Buckets> read(
      SeriesGroups groups, Tier tier, long fromSecond, long toSecond, Detail detail) {
    checkRange(tier, fromSecond, toSecond);
    long from = Math.max(fromSecond, tier.floor(metric.firstSecond()));
    long to = Math.min(toSecond, tier.ceil(metric.lastSecond() + 1));
    Buckets none = TableBuckets.of(tier, new Table(Shape.of(metric.kind(), tier)), detail);
    return snapshot.reading(
        reader -> {
          if (from >= to) {
            return Collections.nCopies(groups.size(), none);
          }
          List<Buckets> all = new ArrayList<>(groups.size());
          for (Table rows : reader.read(tier, groups, from, to, detail)) {
            all.add(rows.isEmpty() ? none : TableBuckets.of(tier, rows.copy(), detail));
          }
          return all;
        });
  }

  @Override
  public void forEachSeries(
      Tier tier,
      long fromSecond,
      long toSecond,
      Detail detail,
      BiConsumer<Selection, Buckets> sink) {
    checkRange(tier, fromSecond, toSecond);
    long from = Math.max(fromSecond, tier.floor(metric.firstSecond()));
    long to = Math.min(toSecond, tier.ceil(metric.lastSecond() + 1));
    if (from < to) {
      for (int id : snapshot.presentAmong(ids, tier, from, to)) {
        Selection series = only(id);
        Buckets rows = series.read(tier, from, to, detail);
        if (rows.size() > 0) {
          sink.accept(series, rows);
        }
      }
    }
  }

  @Override
  public void readSeconds(long fromSecond, int count, long[] into) {
    checkLength(count);
    checkLevels();
    long from = Math.max(fromSecond, metric.firstSecond());
    long to = Math.min(fromSecond + count, metric.lastSecond() + 1);
    if (to - from < count) {
      Arrays.fill(into, 0, count, 0);
    }
    snapshot.reading(
        reader -> {
          if (from < to) {
            snapshot.cache().seconds(reader, column, from, to, into, (int) (from - fromSecond));
          }
          return into;
        });
  }

  @Override
  public long knownAt(long second) {
    checkLevels();
    if (second < metric.firstSecond() || second > metric.lastSecond()) {
      return 0;
    }
    Tier tier = resolutionAt(second).finest();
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
    new Dump(snapshot, metric, column, ids, false, sink).run();
  }

  @Override
  public void dumpWithRollUps(Consumer<Entry> sink) {
    new Dump(snapshot, metric, column, ids, true, sink).run();
  }

  private static void checkRange(Tier tier, long fromSecond, long toSecond) {
    if (tier.floor(fromSecond) != fromSecond || tier.floor(toSecond) != toSecond) {
      throw new IllegalArgumentException("A read must start and end on a whole " + tier + ".");
    }
    checkLength((toSecond - fromSecond) / tier.bucketSeconds());
  }

  private static void checkLength(long buckets) {
    if (buckets < 0 || buckets > MAX_READ_BUCKETS) {
      throw new IllegalArgumentException(
          "A read can span 0 to " + MAX_READ_BUCKETS + " buckets, not " + buckets + ".");
    }
  }

  private void checkLevels() {
    if (Shape.of(metric.kind(), Tier.SECOND) != Shape.LEVELS) {
      throw new IllegalStateException("The seconds of a gauge are buckets: use read.");
    }
  }
}
