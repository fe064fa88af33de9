package dev.tallyring.query.internal.live;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads back what a rate limit's counter holds. The store does not know when within a bucket a
 * permit was granted, so each counts as granted at the latest moment that it can have been.
 */
public final class PastGrants {
  private final RateLimitSpec limit;

  private final long nowMillis;
  private final List<KeyQuota> quotas = new ArrayList<>();

  public PastGrants(RateLimitSpec limit, Snapshot snapshot, long clockMillis) {
    this.limit = limit;

    Selection all = snapshot.select(limit.counter()).orElse(null);
    if (all == null) {
      nowMillis = clockMillis;
      return;
    }
    Metric metric = all.metric();

    nowMillis = Math.max(clockMillis, metric.lastSecond() * 1_000);
    long from = Math.max(metric.firstSecond(), (nowMillis - limit.longestWindowMillis()) / 1_000);
    Map<String, Selection> keys =
        limit.label() == null ? Map.of("", all) : recentKeys(all, limit.label(), from);
    keys.forEach((key, series) -> read(key, series, from, metric.lastSecond() + 1));
    quotas.sort(Comparator.comparingLong(KeyQuota::latestMillis));
  }

  /** The clock's time, or that of the last grant if the clock has gone back since. */
  public long nowMillis() {
    return nowMillis;
  }

  /** The keys with recent grants, in the order of their latest. */
  public List<KeyQuota> quotas() {
    return quotas;
  }

  /** The keys with grants from a second on; most that the counter ever had are long idle. */
  private static Map<String, Selection> recentKeys(Selection all, String label, long fromSecond) {
    Set<String> recent = new HashSet<>();
    long to = Tier.DAY.ceil(all.metric().lastSecond() + 1);
    long step = (long) Selection.MAX_READ_BUCKETS * Tier.DAY.bucketSeconds();
    for (long at = Tier.DAY.floor(fromSecond); at < to; at += step) {
      all.forEachSeries(
          Tier.DAY,
          at,
          Math.min(to, at + step),
          Detail.SUMMARIES,
          (series, days) -> {
            if (days.lastSecond(days.size() - 1) >= fromSecond) {
              recent.add(series.labels().getOrDefault(label, ""));
            }
          });
    }
    return all.where(label, recent::contains).groupBy(label);
  }

  private void read(String key, Selection series, long from, long to) {
    KeyQuota quota = new KeyQuota(key, limit.rules());
    for (long at = from; at < to; ) {
      Resolution stretch = series.resolutionAt(at);
      Tier tier = stretch.finest();
      long start = tier.floor(at);
      long readable = start + (long) Selection.MAX_READ_BUCKETS * tier.bucketSeconds();
      at = Math.min(Math.min(stretch.endSecond(), readable), tier.ceil(to));
      replay(series.read(tier, start, at), tier, quota);
    }
    if (quota.latestMillis() > 0) {
      quotas.add(quota);
    }
  }

  private void replay(Buckets buckets, Tier tier, KeyQuota quota) {
    for (int row = 0; row < buckets.size(); row++) {
      // A row of seconds may stand for several that held the same.
      long last = buckets.lastSecond(row);
      long first = tier == Tier.SECOND ? buckets.firstSecond(row) : last;
      for (long second = first; second <= last; second++) {
        quota.grant(second * 1_000 + 999, buckets.sum(row) / (last + 1 - first));
        quota.expire(nowMillis);
      }
    }
  }
}
