package dev.tallyring.store.internal.catalog;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.Kind;
import dev.tallyring.store.SeriesLimitException;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The metrics and series of a store, by name and by id. It only grows, so that snapshots can share
 * it; {@link #retaining} makes a smaller one. Thread-safe.
 *
 * <p>The heap has the metrics, and bitmaps of their series. The keys of series are in the mapped
 * {@link StoredNames}, and only those added since that was written are in the {@link SeriesIndex}.
 * Reading keys is fastest in the order of their ids.
 */
public final class Catalog {
  private static final int SERIES_RECORD = 0;

  static final int MAX_ID = 1 << 28;

  /** How many series may wait to be indexed: an eighth of those that are, within these bounds. */
  private static final int MIN_UNINDEXED = 1 << 12;

  private static final int MAX_UNINDEXED = 1 << 16;

  private final LabelIndex labelIndex = new LabelIndex(this);

  @GuardedBy("this")
  private final SeriesIndex index;

  @GuardedBy("this")
  private final Map<String, MetricName> metricsByName = new HashMap<>();

  @GuardedBy("this")
  private final Int2ObjectHashMap<MetricName> metricsById = new Int2ObjectHashMap<>();

  @GuardedBy("this")
  private final Int2ObjectHashMap<RoaringBitmap> seriesByMetric = new Int2ObjectHashMap<>();

  @GuardedBy("this")
  private final RoaringBitmap ids = new RoaringBitmap();

  @GuardedBy("this")
  private @Nullable StoredNames stored;

  @GuardedBy("this")
  private int lastId;

  public Catalog(SeriesIndex index) {
    this(index, null, 0);
  }

  private Catalog(SeriesIndex index, @Nullable StoredNames stored, int lastId) {
    this.index = index;
    this.stored = stored;
    this.lastId = lastId;
  }

  /** Starts an empty catalog with the indexed part of its file. */
  public synchronized void startWith(StoredNames names) {
    stored = names;
    for (StoredNames.MetricSeries each : names.metrics()) {
      MetricName metric = each.metric();
      if (metricsByName.containsKey(metric.name())
          || ids.contains(metric.id())
          || names.series().contains(metric.id())) {
        throw names.damage("a metric has two ids");
      }
      define(metric, each.series().clone());
    }
  }

  /** Reads all stored names, and throws {@link DamageException} at the first fault. */
  public void verify() {
    StoredNames names = stored();
    if (names != null) {
      names.verify();
    }
  }

  /** Whether so many of {@code committed} are outside the index that it should be written anew. */
  public synchronized boolean needsIndexing(RoaringBitmap committed) {
    RoaringBitmap indexed = stored == null ? new RoaringBitmap() : stored.series();
    int allowed = Math.min(Math.max(MIN_UNINDEXED, indexed.getCardinality() / 8), MAX_UNINDEXED);
    return RoaringBitmap.andNotCardinality(committed, indexed) - metricsById.size() > allowed;
  }

  synchronized @Nullable StoredNames stored() {
    return stored;
  }

  /** The id of a metric's series {@code overflow="true"}, or 0 if it has none. */
  public int overflowSeries(int metric) {
    return find(SeriesKey.overflow(metric));
  }

  public synchronized @Nullable MetricName metric(String name) {
    return metricsByName.get(name);
  }

  /** The metric that has the id, or whose series has it. */
  public synchronized MetricName metricOf(int id) {
    MetricName metric = metricsById.get(id);
    metric = metric != null ? metric : metricsById.get(SeriesKey.metric(key(id)));
    if (metric == null) {
      throw Objects.requireNonNull(stored).damage("a series is malformed");
    }
    return metric;
  }

  /** The series of a metric that are among {@code within}. */
  public synchronized RoaringBitmap seriesOf(int metric, RoaringBitmap within) {
    return RoaringBitmap.and(seriesOf(metric), within);
  }

  /** The series of a metric that are not among {@code excluded}. */
  public synchronized RoaringBitmap seriesBut(int metric, RoaringBitmap excluded) {
    return RoaringBitmap.andNot(seriesOf(metric), excluded);
  }

  @GuardedBy("this")
  private RoaringBitmap seriesOf(int metric) {
    return Objects.requireNonNull(seriesByMetric.get(metric));
  }

  public SortedMap<String, String> labels(int series) {
    return SeriesKey.labels(key(series));
  }

  public LabelIndex labelIndex() {
    return labelIndex;
  }

  /** Whether every one of {@code wanted} is the id of a metric or series here. */
  public synchronized boolean defines(RoaringBitmap wanted) {
    return ids.contains(wanted);
  }

  /** Checks ids that come from segments, before they are looked up. */
  public void checkDefines(RoaringBitmap stored) {
    if (!defines(stored)) {
      throw new StoreException(
          "A segment holds rows of an unknown series. Verify the store to find it, and repair it.");
    }
  }

  /** Do not change it. */
  synchronized byte[] key(int series) {
    return stored != null && stored.series().contains(series)
        ? stored.key(series)
        : index.key(series);
  }

  synchronized boolean defines(int id) {
    return ids.contains(id);
  }

  /** Oldest first. */
  synchronized List<MetricName> metrics() {
    List<MetricName> metrics = new ArrayList<>(metricsByName.values());
    metrics.sort(Comparator.comparingInt(MetricName::id));
    return metrics;
  }

  synchronized int seriesCount(int metric) {
    return seriesOf(metric).getCardinality();
  }

  synchronized int unusedIds() {
    return MAX_ID - lastId;
  }

  synchronized RoaringBitmap ids() {
    return ids.clone();
  }

  synchronized int metricCount() {
    return metricsById.size();
  }

  synchronized int seriesCount() {
    return ids.getCardinality() - metricsById.size();
  }

  synchronized int find(byte[] key) {
    int id = index.find(key);
    if (id == SeriesIndex.NONE && stored != null) {
      id = stored.find(key);
    }
    return ids.contains(id) ? id : SeriesIndex.NONE;
  }

  synchronized MetricName addMetric(String name, Kind kind) {
    return define(new MetricName(nextId(), name, kind), new RoaringBitmap());
  }

  synchronized int addSeries(byte[] key) {
    return define(nextId(), key);
  }

  @GuardedBy("this")
  private int nextId() {
    if (lastId == MAX_ID) {
      throw new SeriesLimitException("This store has used up all " + MAX_ID + " series ids.");
    }
    return lastId + 1;
  }

  private synchronized MetricName define(MetricName metric, RoaringBitmap series) {
    metricsByName.put(metric.name(), metric);
    metricsById.put(metric.id(), metric);
    seriesByMetric.put(metric.id(), series);
    if (!series.isEmpty()) {
      ids.or(series);
      noteId(series.last());
    }
    noteId(metric.id());
    return metric;
  }

  @GuardedBy("this")
  private int define(int series, byte[] key) {
    index.put(series, key);
    seriesOf(SeriesKey.metric(key)).add(series);
    noteId(series);
    return series;
  }

  @GuardedBy("this")
  private void noteId(int id) {
    ids.add(id);
    lastId = Math.max(lastId, id);
  }

  /**
   * A catalog with just these metrics and series, which reads keys from {@code names}. It gives out
   * no id that this one did.
   */
  synchronized Catalog retaining(RoaringBitmap kept, @Nullable StoredNames names) {
    RoaringBitmap unindexed = RoaringBitmap.and(ids, kept);
    metricsByName.values().forEach(metric -> unindexed.remove(metric.id()));
    if (names != null) {
      unindexed.andNot(names.series());
    }
    RoaringBitmap leavingTheFile =
        stored == null ? new RoaringBitmap() : RoaringBitmap.and(unindexed, stored.series());
    SeriesIndex rest = index.retaining(RoaringBitmap.andNot(unindexed, leavingTheFile));
    leavingTheFile.forEach((int id) -> rest.put(id, key(id)));
    Catalog smaller = new Catalog(rest, names, lastId);
    for (MetricName metric : metricsByName.values()) {
      if (kept.contains(metric.id())) {
        smaller.define(metric, seriesOf(metric.id(), kept));
      }
    }
    return smaller;
  }

  /** Gives back the memory of the index. */
  public synchronized void close() {
    index.close();
  }

  /** Writes the record that defines an id. A metric's must come before those of its series. */
  public synchronized void writeRecord(int id, ByteWriter out) {
    MetricName metric = metricsById.get(id);
    out.putVarint(id);
    if (metric == null) {
      out.putByte(SERIES_RECORD).putBlob(key(id));
    } else {
      out.putByte(1 + metric.kind().ordinal()).putText(metric.name());
    }
  }

  /** Reads a record, and returns its id, which it defines unless that is known. */
  public synchronized int readRecord(ByteReader in) {
    int id = (int) in.getAtMost(MAX_ID);
    int type = (int) in.getAtMost(Kind.values().length);
    byte[] body = in.getBlob();
    if (ids.contains(id)) {
      return id;
    }
    if (type != SERIES_RECORD && id > 0) {
      String name = new String(body, StandardCharsets.UTF_8);
      if (metricsByName.containsKey(name)) {
        throw in.damage("a metric has two ids");
      }
      define(new MetricName(id, name, Kind.values()[type - 1]), new RoaringBitmap());
    } else if (SeriesKey.isWellFormed(body)
        && metricsById.containsKey(SeriesKey.metric(body))
        && id > SeriesKey.metric(body)) {
      define(id, body);
    } else {
      throw in.damage("a series is malformed");
    }
    return id;
  }
}
