package dev.tallyring.formats.internal.sample;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * As much of one tier of some series as one read may take. Valid until their snapshot closes.
 *
 * <p>A bucket belongs to the range in which it starts, so adjoining ranges add up, also where the
 * seconds of a bucket that they cut have expired.
 */
public record TierRange(Selection series, Tier tier, long fromSecond, long toSecond) {
  private static final long DAY_SECONDS = Tier.DAY.bucketSeconds();
  private static final long DAYS_READ_SECONDS = DAY_SECONDS * Selection.MAX_READ_BUCKETS;

  /**
   * Covers a range with buckets of {@code wanted}: with coarser ones where that tier has expired,
   * and with finer ones at edges that cut it. So 10:59:30 to 13:00 by the hour is 30 seconds and
   * two hours. Days without data are left out, so that silent years cost nothing.
   */
  public static List<TierRange> cover(Selection series, Tier wanted, long from, long to) {
    List<TierRange> ranges = new ArrayList<>();
    long start = nextEdge(series, Tier.SECOND, from);
    addRagged(series, wanted, start, nextEdge(series, Tier.SECOND, to), ranges);
    return ranges;
  }

  /** The first edge from {@code second} on of a bucket that is kept and no finer than wanted. */
  public static long nextEdge(Selection series, Tier wanted, long second) {
    return second >= Snapshot.END_OF_TIME_SECOND
        ? second
        : tierOf(series.resolutionAt(second), wanted).ceil(second);
  }

  /** Hands over the buckets of all the series together, in time order. */
  public void forEachBucket(Consumer<Bucket> sink) {
    RowShape.of(series.metric().kind())
        .unpack(this, series.read(tier, fromSecond, toSecond), Detail.SUMMARIES, sink);
  }

  public long bucketCount() {
    return (toSecond - fromSecond) / tier.bucketSeconds();
  }

  /** Whether the metric lost nothing in a part of this range. */
  boolean isComplete(long from, long to) {
    for (long second = from; second < Math.min(to, Snapshot.END_OF_TIME_SECOND); ) {
      Resolution stretch = series.resolutionAt(second);
      if (!stretch.complete()) {
        return false;
      }
      second = stretch.endSecond();
    }
    return true;
  }

  private static void addRagged(
      Selection series, Tier wanted, long from, long to, List<TierRange> ranges) {
    long start = wanted.ceil(from);
    long end = wanted.floor(to);
    if (start < end) {
      if (from < start) {
        addRagged(series, wanted.finer(), from, start, ranges);
      }
      addAligned(series, wanted, start, end, ranges);
      if (end < to) {
        addRagged(series, wanted.finer(), end, to, ranges);
      }
    } else if (from < to) {
      addRagged(series, wanted.finer(), from, to, ranges);
    }
  }

  private static void addAligned(
      Selection series, Tier wanted, long from, long to, List<TierRange> ranges) {
    Metric metric = series.metric();
    long start = Math.max(from, Tier.DAY.floor(metric.firstSecond()));
    long end = Math.min(to, Tier.DAY.ceil(metric.lastSecond() + 1));
    if (end - start <= DAY_SECONDS) {
      addStretches(series, wanted, start, end, ranges);
      return;
    }
    for (long at = Tier.DAY.floor(start); at < end; at += DAYS_READ_SECONDS) {
      long until = Math.min(Tier.DAY.ceil(end), at + DAYS_READ_SECONDS);
      if (wanted == Tier.DAY) {
        ranges.add(new TierRange(series, wanted, at, until));
        continue;
      }
      Buckets days = series.read(Tier.DAY, at, until, Detail.SUMS);
      for (int day = 0; day < days.size(); day++) {
        long dayEnd = Math.min(end, days.endSecond(day));
        addStretches(series, wanted, Math.max(start, days.startSecond(day)), dayEnd, ranges);
      }
    }
  }

  private static void addStretches(
      Selection series, Tier wanted, long from, long to, List<TierRange> ranges) {
    for (long second = from; second < to; ) {
      Resolution stretch = series.resolutionAt(second);
      Tier tier = tierOf(stretch, wanted);
      long until = Math.min(to, tier.ceil(stretch.endSecond()));
      ranges.add(new TierRange(series, tier, second, until));
      second = until;
    }
  }

  private static Tier tierOf(Resolution stretch, Tier wanted) {
    return stretch.finest().compareTo(wanted) > 0 ? stretch.finest() : wanted;
  }
}
