package dev.tallyring.store.internal.catalog;

import org.agrona.collections.Int2IntCounterMap;
import org.agrona.collections.Object2IntHashMap;
import org.roaringbitmap.RoaringBitmap;

/**
 * Decides which series and metrics get a place. Not thread-safe.
 *
 * <p>A series holds a place in the hour in which it is used, and in the next. There are twice as
 * many places as the limit says. A metric gets one more only while it holds fewer than the square
 * of the free places, over the limit. So one metric alone can reach the limit, and each further
 * runaway takes a smaller part of what is left: with a limit of 100, a first one stops at 100
 * series, a second at 39 and a third at 19. After {@code n} of them, about {@code limit / n} places
 * are free.
 *
 * <p>The names of metrics are shared out in the same way, among families that start with the same
 * word, so {@code user.1}, {@code user.2} and so on leave room for {@code orders}. The later
 * metrics of large families share their places as if they were one.
 *
 * <p>So are the bytes of names in a store with a size limit. Names leave only with their last day,
 * so a runaway's would otherwise push out the history of all metrics.
 */
final class SeriesQuota {
  private static final int MIN_NAMES = 1_000;
  private static final int SERIES_PER_NAME = 5;

  /** Idle series still cost a little of every seal of the day tier, and an id each. */
  private static final int MIN_HISTORY = 1 << 22;

  private static final int HISTORY_PER_PLACE = 40;

  /** The names of one metric, or of one family, may take this part of a size limit. */
  private static final int SIZE_LIMIT_PER_NAME_BYTES = 4;

  /** About what the catalog needs for a series, besides its key. */
  private static final int SERIES_BYTES = 20;

  /** About what the catalog and the manifest need for a metric, besides its name. */
  private static final int METRIC_BYTES = 100;

  /** Who holds the places of the later metrics of large families. No metric has this id. */
  private static final int CROWD = 0;

  private final int maxSeries;
  private final int maxNames;
  private final int uncrowdedNames;
  private final Object2IntHashMap<String> familySizes = new Object2IntHashMap<>(0);
  private final RoaringBitmap crowd = new RoaringBitmap();
  private final Int2IntCounterMap placesByHolder = new Int2IntCounterMap(0);
  private RoaringBitmap placed = new RoaringBitmap();
  private RoaringBitmap usedThisHour = new RoaringBitmap();
  private int places;
  private long maxNameBytes = Long.MAX_VALUE / SIZE_LIMIT_PER_NAME_BYTES;
  private long nameBytes;

  SeriesQuota(int maxSeries) {
    this.maxSeries = maxSeries;
    maxNames = Math.max(MIN_NAMES, maxSeries / SERIES_PER_NAME);
    uncrowdedNames = Math.min(MIN_NAMES, Math.max(10, maxSeries / 10));
  }

  private static boolean isFair(long own, long all, long limit) {
    double free = Math.max(0, 2 * limit - all);
    return (double) own * limit < free * free;
  }

  void setSize(long storeLimitBytes, long catalogBytes) {
    maxNameBytes = storeLimitBytes / SIZE_LIMIT_PER_NAME_BYTES;
    nameBytes = catalogBytes;
  }

  /** Takes bytes for the key of a new series, if it may. Its siblings count as just as long. */
  boolean takeBytes(int metric, byte[] key, Catalog catalog) {
    return takeBytes(catalog.seriesCount(metric), key.length + SERIES_BYTES);
  }

  /** Takes bytes for the name of a new metric, if it may. */
  boolean takeBytes(String name) {
    return takeBytes(familySizes.getValue(familyOf(name)), name.length() + METRIC_BYTES);
  }

  private boolean takeBytes(long siblings, long bytes) {
    long own = siblings * bytes;
    // The bytes are estimates, so runaways may overshoot. Small metrics have a reserve against
    // that.
    long reserve = own < maxNameBytes / 100 ? maxNameBytes / 2 : 0;
    boolean fair = isFair(own, nameBytes - reserve, maxNameBytes);
    nameBytes += fair ? bytes : 0;
    return fair;
  }

  boolean admitsName(String name, Catalog catalog) {
    return isFair(familySizes.getValue(familyOf(name)), catalog.metricCount(), maxNames);
  }

  void addName(MetricName metric) {
    String family = familyOf(metric.name());
    int size = familySizes.getValue(family) + 1;
    familySizes.put(family, size);
    if (size > uncrowdedNames) {
      crowd.add(metric.id());
    }
  }

  /**
   * The letters that a name starts with, less those that may belong to a hexadecimal number. Names
   * with digits are a family apart, so that {@code http.path.17} does not crowd out {@code
   * http.errors}.
   */
  private static String familyOf(String name) {
    int end = 0;
    while (end < name.length() && Character.isLetter(name.charAt(end))) {
      end++;
    }
    if (end < name.length() && Character.isDigit(name.charAt(end))) {
      while (end > 0 && Character.digit(name.charAt(end - 1), 16) >= 0) {
        end--;
      }
    }
    return name.substring(0, end) + (name.chars().anyMatch(Character::isDigit) ? "#" : "");
  }

  /** Whether a series that the store has never seen may have an id and a place. */
  boolean admitsNewSeries(int metric, Catalog catalog) {
    long history = Math.max(MIN_HISTORY, (long) HISTORY_PER_PLACE * maxSeries);
    return hasPlace(metric) && catalog.seriesCount(metric) < Math.min(history, catalog.unusedIds());
  }

  private boolean hasPlace(int metric) {
    return isFair(placesByHolder.get(holderOf(metric)), places, maxSeries);
  }

  private int holderOf(int metric) {
    return crowd.contains(metric) ? CROWD : metric;
  }

  /** Keeps the place of a series for this hour and the next; false if it has none and gets none. */
  boolean use(int metric, int series) {
    if (!placed.contains(series)) {
      if (!hasPlace(metric)) {
        return false;
      }
      placed.add(series);
      placesByHolder.incrementAndGet(holderOf(metric));
      places++;
    }
    usedThisHour.add(series);
    return true;
  }

  /** The series that hold a place. Do not change it. */
  RoaringBitmap placed() {
    return placed;
  }

  /**
   * Frees the places of the series that have been idle for a whole hour, once {@code hours} pass.
   */
  void pass(long hours, Catalog catalog) {
    placed = hours > 1 ? new RoaringBitmap() : usedThisHour;
    usedThisHour = new RoaringBitmap();
    recount(catalog);
  }

  void free(RoaringBitmap series, Catalog catalog) {
    placed.andNot(series);
    usedThisHour.andNot(series);
    recount(catalog);
  }

  void recount(Catalog catalog) {
    familySizes.clear();
    crowd.clear();
    placesByHolder.clear();
    places = 0;
    for (MetricName metric : catalog.metrics()) {
      addName(metric);
      int own = catalog.seriesOf(metric.id(), placed).getCardinality();
      placesByHolder.addAndGet(holderOf(metric.id()), own);
      places += own;
    }
  }
}
