package dev.tallyring.formats.internal.sample;

import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * When a metric had data past its limit on series. That data lost its labels, so it may belong to
 * any other series, whose figures are then not exact. Immutable.
 */
public final class OverflowPeriods {
  /** All labels of the series that collects such data. */
  public static final Map<String, String> LABELS = Map.of("overflow", "true");

  /** A span may last to the year 9999, which is too many minutes to read. */
  private static final long MAX_MINUTES_SECONDS = 30L * 366 * 86_400;

  private final NavigableMap<Long, Long> endByStart = new TreeMap<>();

  /** To the first and last second of each minute, or of each coarser bucket that is kept. */
  public OverflowPeriods(Selection wholeMetric) {
    for (Selection series :
        marked(wholeMetric).series().filter(it -> it.labels().equals(LABELS)).toList()) {
      Metric metric = series.metric();
      boolean isLong = metric.lastSecond() - metric.firstSecond() > MAX_MINUTES_SECONDS;
      Tier tier = isLong ? Tier.DAY : Tier.MINUTE;
      for (TierRange range : TierRange.cover(series, tier, 0, Snapshot.END_OF_TIME_SECOND)) {
        range.forEachBucket(bucket -> add(bucket.firstSecond(), bucket.lastSecond() + 1));
      }
    }
  }

  /** Whether some series include the one that collects the overflow. */
  public static boolean isAmong(Selection series) {
    return marked(series).series().anyMatch(it -> it.labels().equals(LABELS));
  }

  /** The end of each period, by its start. */
  public Map<Long, Long> periods() {
    return Collections.unmodifiableMap(endByStart);
  }

  public boolean overlaps(long fromSecond, long toSecond) {
    Map.Entry<Long, Long> last = endByStart.lowerEntry(toSecond);
    return last != null && last.getValue() > fromSecond;
  }

  private static Selection marked(Selection series) {
    return series.where("overflow", "true");
  }

  private void add(long start, long end) {
    Map.Entry<Long, Long> last = endByStart.lastEntry();
    endByStart.put(last != null && last.getValue() >= start ? last.getKey() : start, end);
  }
}
