package dev.tallyring.store.internal.catalog;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.Kind;
import dev.tallyring.store.SeriesLimitException;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.table.Table;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.SortedMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The writer's side of the catalog: gives out the keys of series within the {@link SeriesQuota},
 * and forgets series that have no data. Thread-safe. It writes nothing, but a lookup may read a
 * page of the mapped names.
 *
 * <p>A key is good for the {@link #epoch} in which it was given. Within that, its series holds a
 * place and is not forgotten, so a handle needs no lock of ours to go on using it.
 */
public final class Registry {
  /** What recording gets for a key once the store is closed. */
  public static final long NO_KEY = -1;

  private static final int HOUR_SECONDS = 3_600;

  /** The error handler hears of the overflow of this many metrics. */
  private static final int MAX_REPORTS = 100;

  private final int maxSeries;
  private volatile Catalog catalog;
  private volatile int epoch;

  @GuardedBy("this")
  private final SeriesQuota quota;

  @GuardedBy("this")
  private long hour;

  @GuardedBy("this")
  private RoaringBitmap doomed = new RoaringBitmap();

  @GuardedBy("this")
  private int openLoads;

  /** The series whose keys open loads have. */
  @GuardedBy("this")
  private final RoaringBitmap loading = new RoaringBitmap();

  /** Those that hold a place only because a load made them. */
  @GuardedBy("this")
  private final RoaringBitmap madeByLoads = new RoaringBitmap();

  @GuardedBy("this")
  private final RoaringBitmap overflowSeries = new RoaringBitmap();

  @GuardedBy("this")
  private final Queue<Supplier<StoreException>> unreported = new ArrayDeque<>();

  @GuardedBy("this")
  private long overflowedLookups;

  @GuardedBy("this")
  private boolean closed;

  public Registry(Catalog catalog, int maxSeries) {
    this.catalog = catalog;
    this.maxSeries = maxSeries;
    quota = new SeriesQuota(maxSeries);
    quota.recount(catalog);
  }

  public Catalog catalog() {
    return catalog;
  }

  public int maxSeries() {
    return maxSeries;
  }

  /** How many series there are; of more than the limit, only those that hold a place. */
  public synchronized int seriesCount() {
    int all = catalog.seriesCount();
    return all <= maxSeries ? all : RoaringBitmap.orCardinality(quota.placed(), overflowSeries);
  }

  /** Changes when the keys given out so far must be {@linkplain #renew renewed}. */
  public int epoch() {
    return epoch;
  }

  public synchronized long overflowedLookups() {
    return overflowedLookups;
  }

  /** Why a metric has begun to overflow, once for each; null if there is no news. */
  public synchronized @Nullable StoreException nextOverflow() {
    return closed || unreported.isEmpty() ? null : unreported.remove().get();
  }

  /**
   * The {@link Table#key key} of a series, for a load. One that is known needs no place.
   *
   * @throws SeriesLimitException if it would be one too many
   * @throws IllegalArgumentException if the metric has another kind, or a name is past its limit
   */
  public synchronized long register(String name, Kind kind, SortedMap<String, String> labels) {
    int metric = metric(name, kind).id();
    byte[] key = SeriesKey.of(metric, labels);
    int series = catalog.find(key);
    if (series == SeriesIndex.NONE) {
      if (Arrays.equals(key, SeriesKey.overflow(metric))) {
        series = catalog.addSeries(key);
      } else if (quota.admitsNewSeries(metric, catalog)) {
        series = catalog.addSeries(key);
        quota.use(metric, series);
        madeByLoads.add(series);
      } else {
        throw LimitAdvice.of(catalog, name, maxSeries);
      }
    }
    doomed.remove(series);
    loading.add(series);
    return Table.key(metric, series);
  }

  /** The key of a metric's total. */
  public synchronized long registerTotal(String name, Kind kind) {
    int metric = metric(name, kind).id();
    return Table.key(metric, metric);
  }

  /**
   * The key of a series, for recording. One past the limits gets that of its metric's overflow
   * series.
   *
   * @throws IllegalArgumentException if the metric has another kind, or its name is past its limit
   */
  public synchronized long registerOrOverflow(
      String name, Kind kind, SortedMap<String, String> labels) {
    if (closed) {
      return NO_KEY;
    }
    if (catalog.metric(name) == null
        && !(quota.admitsName(name, catalog) && quota.takeBytes(name))) {
      SeriesKey.checkName("metric", name);
      String standIn = "tallyring.overflow." + kind;
      return overflow(
          metric(standIn, kind),
          () ->
              new SeriesLimitException(
                  "The store has too many metrics with names like "
                      + name
                      + ", so new ones count in "
                      + standIn
                      + ". Move what varies into a label, or raise the limit on series or on size."));
    }
    MetricName metric = metric(name, kind);
    byte[] key;
    try {
      key = SeriesKey.of(metric.id(), labels);
    } catch (IllegalArgumentException e) {
      return overflow(
          metric, () -> new StoreException("In the metric " + name + ": " + e.getMessage(), e));
    }
    int series = catalog.find(key);
    if (series == SeriesIndex.NONE && quota.admitsNewSeries(metric.id(), catalog)) {
      if (!quota.takeBytes(metric.id(), key, catalog)) {
        return overflow(metric, () -> LimitAdvice.ofSize(catalog(), name));
      }
      series = catalog.addSeries(key);
    }
    return series != SeriesIndex.NONE && use(metric.id(), series)
        ? Table.key(metric.id(), series)
        : overflow(metric, () -> LimitAdvice.of(catalog(), name, maxSeries));
  }

  /**
   * Makes a key good for the present epoch, without looking at names.
   *
   * @return false if its holder must register again, as one of an overflow series always must
   */
  public synchronized boolean renew(long key) {
    int series = Table.seriesOf(key);
    return !overflowSeries.contains(series)
        && catalog.defines(series)
        && use(Table.metricOf(key), series);
  }

  @GuardedBy("this")
  private boolean use(int metric, int series) {
    if (!quota.use(metric, series)) {
      return false;
    }
    doomed.remove(metric);
    doomed.remove(series);
    madeByLoads.remove(series);
    return true;
  }

  @GuardedBy("this")
  private long overflow(MetricName metric, Supplier<StoreException> why) {
    int series = catalog.overflowSeries(metric.id());
    if (series == SeriesIndex.NONE) {
      series = catalog.addSeries(SeriesKey.overflow(metric.id()));
    }
    if (overflowSeries.checkedAdd(series) && overflowSeries.getCardinality() <= MAX_REPORTS) {
      unreported.add(why);
    }
    doomed.remove(series);
    overflowedLookups++;
    return Table.key(metric.id(), series);
  }

  @GuardedBy("this")
  private MetricName metric(String name, Kind kind) {
    if (closed) {
      throw new IllegalStateException("The store is closed.");
    }
    MetricName metric = catalog.metric(name);
    if (metric == null) {
      SeriesKey.checkName("metric", name);
      metric = catalog.addMetric(name, kind);
      quota.addName(metric);
    } else if (metric.kind() != kind) {
      throw new IllegalArgumentException(
          "The metric "
              + name
              + " is a "
              + metric.kind()
              + ", not a "
              + kind
              + ". Write it as a "
              + metric.kind()
              + ", or give the "
              + kind
              + " another name.");
    }
    doomed.remove(metric.id());
    return metric;
  }

  /** Tells of the store's size limit, and of how much the names take as of the last commit. */
  public synchronized void setSize(long limitBytes, long catalogBytes) {
    quota.setSize(limitBytes, catalogBytes);
  }

  /** Frees the places of idle series as the hours pass. No rewrite may be under way. */
  public synchronized void advanceTo(long nowSecond) {
    long passed = nowSecond / HOUR_SECONDS - hour;
    // A clock that steps back and forth over the hour must not age anything twice.
    if (passed > 0 || passed < -1) {
      quota.pass(Math.abs(passed), catalog);
      hour += passed;
      epoch = epoch + 1;
    }
  }

  /** Holds off retirement, since a load has keys whose data nobody else can see yet. */
  public synchronized void loadOpened() {
    openLoads++;
  }

  /** What was loaded is history, and holds no place. */
  public synchronized void loadClosed() {
    if (--openLoads == 0) {
      quota.free(madeByLoads, catalog);
      madeByLoads.clear();
      loading.clear();
    }
  }

  /**
   * Goes on with the names of a new catalog file. A series that only the old file had has lost all
   * its data, and is forgotten at once unless somebody may still have its key.
   *
   * @param inUse the ids that have data, also in journals
   */
  public synchronized void adopt(StoredNames names, RoaringBitmap inUse) {
    RoaringBitmap kept = catalog.ids();
    StoredNames old = catalog.stored();
    if (old != null) {
      kept.andNot(old.series());
      kept.or(RoaringBitmap.or(inUse, quota.placed(), loading, overflowSeries));
    }
    catalog = catalog.retaining(kept, names);
  }

  /**
   * Marks for retirement every id that is not {@code inUse}. Whoever asks for one again saves it.
   *
   * @return false if there is none, or a load is open
   */
  public synchronized boolean doomAllBut(RoaringBitmap inUse) {
    doomed = openLoads == 0 ? RoaringBitmap.andNot(catalog.ids(), inUse) : new RoaringBitmap();
    if (doomed.isEmpty()) {
      return false;
    }
    epoch = epoch + 1;
    return true;
  }

  /** Retires the doomed ids, but for those that turn out to be {@code inUse} after all. */
  public synchronized void retire(RoaringBitmap inUse) {
    doomed.andNot(inUse);
    if (!doomed.isEmpty()) {
      catalog = catalog.retaining(RoaringBitmap.andNot(catalog.ids(), doomed), catalog.stored());
      quota.free(doomed, catalog);
      overflowSeries.andNot(doomed);
      doomed.clear();
    }
  }

  /** Ends all lookups, so that the files may go. */
  public synchronized void close() {
    closed = true;
    catalog.close();
  }
}
