package dev.tallyring.query.internal.scan;

import dev.tallyring.query.internal.scan.PageCache.Page;
import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Partition;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * The sum of a gauge's series, shown as a gauge with one sample in each second that any of them has
 * one. Each series counts with its latest sample of the last five minutes. For one thread.
 *
 * <p>No summary of such a sum is stored, so it is worked out from the finest buckets that are kept.
 * Where those are not seconds, it can still be known at the last second with data of each bucket,
 * since every series' latest sample is then the last of a bucket. So each value shown is true, and
 * {@link Scope#completeness} says that those between them are missing.
 *
 * <p>With one series at 23 in second 0 and at 30 in second 1, and another at 21 in second 0, the
 * sum is 44 and then 51. Of their minute, only the 51 is left.
 */
public final class SummedTimeline extends SampleTimeline {
  static final int LOOKBACK_SECONDS = 300;

  private static final int SERIES_PER_READ = 64;

  /** The two ends of a sliding window. */
  private static final int KEPT_PAGES = 2;

  private final Selection addends;
  private final Detail detail;
  private final List<Page<SampleList>> pages = new ArrayList<>();

  public SummedTimeline(Scope scope, SeriesReader reader, Detail detail) {
    super(scope, reader, Detail.SUMMARIES);
    this.addends = reader.addends();
    this.detail = detail;
  }

  @Override
  Detail detail() {
    return detail;
  }

  @Override
  public void walk(long from, long to, Visitor visitor) {
    super.walk(
        from,
        to,
        new Visitor() {
          @Override
          public boolean opens(Buckets buckets, int row) {
            return true;
          }

          @Override
          public void whole(Buckets buckets, int row) {
            part(buckets, row, from, to);
          }

          @Override
          public void part(Buckets buckets, int row, long start, long end) {
            long second = buckets.lastSecond(row);
            if (second >= start && second < end) {
              SampleList sums = sumsAround(second);
              visitor.whole(sums, sums.rowOf(second));
            } else if (second >= end && buckets.firstSecond(row) < end) {
              visitor.hidden();
            }
          }
        });
  }

  private SampleList sumsAround(long second) {
    for (Page<SampleList> page : pages) {
      if (page.from() <= second && second < page.to()) {
        return page.content();
      }
    }
    Resolution stretch = scope().resolutionAt(second);
    Tier tier = stretch.finest();
    long segment = second - second % tier.segmentSeconds();
    long from = Math.max(segment, stretch.startSecond());
    long to = Math.min(segment + tier.segmentSeconds(), stretch.endSecond());
    if (pages.size() == KEPT_PAGES) {
      pages.remove(0);
    }
    SampleList sums = addUp(tier, from, to);
    pages.add(new Page<>(from, to, sums));
    return sums;
  }

  /** The sum at the last second with data of each bucket, in a range that is kept alike. */
  private SampleList addUp(Tier tier, long from, long to) {
    Buckets pooled = series().read(tier, from, to);
    long[] seconds = new long[pooled.size()];
    Arrays.setAll(seconds, pooled::lastSecond);
    CompensatedSum[] sums = new CompensatedSum[seconds.length];
    Arrays.setAll(sums, unused -> new CompensatedSum());

    Tier tierBefore = scope().finestAt(from - 1);
    long lookback = tierBefore.floor(Math.max(0, from - LOOKBACK_SECONDS));
    Iterator<Selection> each = addends.series().iterator();
    while (each.hasNext()) {
      scope().deadline().check();
      List<Selection> some = new ArrayList<>();
      while (some.size() < SERIES_PER_READ && each.hasNext()) {
        some.add(each.next());
      }
      Partition partition = addends.partition(some);
      List<Buckets> earlier = partition.read(tierBefore, lookback, from, Detail.SUMMARIES);
      List<Buckets> within = partition.read(tier, from, to, Detail.SUMMARIES);
      for (int i = 0; i < some.size(); i++) {
        Buckets before = earlier.get(i);
        Buckets own = within.get(i);
        if (before.size() > 0) {
          hold(before, before.size() - 1, own.size() > 0 ? own.startSecond(0) : to, seconds, sums);
        }
        for (int row = 0; row < own.size(); row++) {
          hold(own, row, row + 1 < own.size() ? own.startSecond(row + 1) : to, seconds, sums);
        }
      }
    }

    double[] values = new double[sums.length];
    Arrays.setAll(values, i -> sums[i].value());
    return new SampleList(seconds, values);
  }

  /** Adds a row's last sample to the sums from its time on, until it is stale or replaced. */
  private static void hold(
      Buckets buckets, int row, long replacedAt, long[] seconds, CompensatedSum[] sums) {
    long since = buckets.lastSecond(row);
    long until = Math.min(replacedAt, since + LOOKBACK_SECONDS);
    double sample = buckets.lastSample(row);
    int found = Arrays.binarySearch(seconds, since);
    for (int i = found < 0 ? -found - 1 : found; i < seconds.length && seconds[i] < until; i++) {
      sums[i].add(sample);
    }
  }
}
