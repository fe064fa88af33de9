package dev.tallyring.formats.internal.export;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.util.List;
import java.util.function.Consumer;

/**
 * Walks the buckets of a range, each period at the finest tier that is both kept and wanted. A
 * bucket belongs to the range in which it starts, so adjoining exports add up. For one thread, and
 * valid until its snapshot closes.
 */
public final class BucketWalk {
  /** More series than this come oldest first, since sorting needs them all in memory. */
  private static final int MAX_SORTED_SERIES = 20_000;

  private static final long DAY_SECONDS = Tier.DAY.bucketSeconds();
  private static final long DAYS_READ_SECONDS = DAY_SECONDS * Selection.MAX_READ_BUCKETS;

  private final Snapshot snapshot;
  private final Tier finestWanted;
  private final long fromSecond;
  private final long toSecond;
  private boolean fellBack;
  private boolean metInexact;

  /** The bounds are from 0 to {@link Snapshot#END_OF_TIME_SECOND}. */
  public BucketWalk(Snapshot snapshot, Tier finestWanted, long fromSecond, long toSecond) {
    this.snapshot = snapshot;
    this.finestWanted = finestWanted;
    this.fromSecond = nextEdge(fromSecond);
    this.toSecond = nextEdge(toSecond);
  }

  /** Whether a bucket so far was coarser than wanted. */
  public boolean fellBack() {
    return fellBack;
  }

  /** Whether a bucket of one series so far was not exact. */
  public boolean metInexact() {
    return metInexact;
  }

  /** Hands over each series alone, sorted by its labels so that equal stores export alike. */
  static void forEachSeries(Selection series, Consumer<Selection> sink) {
    if (series.size() <= MAX_SORTED_SERIES) {
      split(series, List.copyOf(series.labelNames()), sink);
    } else {
      series.series().forEachOrdered(sink);
    }
  }

  /** Where the range starts, or the metric if that is later. */
  long startOf(Metric metric) {
    return Math.max(fromSecond, metric.firstSecond());
  }

  /** Where the range ends, or the metric if that is earlier. */
  long endOf(Metric metric) {
    return Math.min(toSecond, metric.lastSecond() + 1);
  }

  /** Whether the range ends at this second although the metric goes on. */
  boolean cutsAt(long second, Metric metric) {
    return second == toSecond && second <= metric.lastSecond();
  }

  /** The sum of a counter or span before the range. */
  long sumBefore(Selection series) {
    long[] sum = {0};
    Consumer<Bucket> add = bucket -> sum[0] += bucket.sum().longValue();
    long midnight = Tier.DAY.floor(fromSecond);
    new BucketWalk(snapshot, Tier.DAY, 0, midnight).forEachBucket(series, add);
    new BucketWalk(snapshot, finestWanted, midnight, fromSecond).forEachBucket(series, add);
    return sum[0];
  }

  /** Hands over the buckets with data, in time order. */
  void forEachBucket(Selection series, Consumer<Bucket> sink) {
    walk(series, /* summariesOnly= */ false, sink);
  }

  /** As {@link #forEachBucket}, for those that are {@linkplain Bucket#isSummary summaries}. */
  void forEachSummary(Selection series, Consumer<Bucket> sink) {
    walk(
        series,
        /* summariesOnly= */ true,
        bucket -> {
          if (bucket.isSummary()) {
            sink.accept(bucket);
          }
        });
  }

  /** Finds the days with data first, so that silent years cost nothing. */
  private void walk(Selection series, boolean summariesOnly, Consumer<Bucket> sink) {
    Metric metric = series.metric();
    long end = Tier.DAY.ceil(endOf(metric));
    for (long start = Tier.DAY.floor(startOf(metric)); start < end; start += DAYS_READ_SECONDS) {
      Buckets days = series.read(Tier.DAY, start, Math.min(end, start + DAYS_READ_SECONDS));
      for (int day = 0; day < days.size(); day++) {
        long second = Math.max(fromSecond, days.startSecond(day));
        long dayEnd = Math.min(toSecond, days.endSecond(day));
        while (second < dayEnd) {
          Resolution stretch = snapshot.resolutionAt(second);
          Tier tier = tierOf(stretch);
          long until = Math.min(dayEnd, tier.ceil(stretch.endSecond()));
          if (!summariesOnly || tier != Tier.SECOND || metric.kind() == Kind.GAUGE) {
            read(series, tier, second, until, sink);
          }
          second = until;
        }
      }
    }
  }

  private void read(Selection series, Tier tier, long from, long to, Consumer<Bucket> sink) {
    Buckets rows = series.read(tier, from, to);
    boolean gauge = series.metric().kind() == Kind.GAUGE;
    for (int row = 0; row < rows.size(); row++) {
      long start = rows.startSecond(row);
      long end = rows.endSecond(row);
      boolean exact = rows.isExact(row) && isComplete(start, end);
      fellBack |= tier != finestWanted;
      metInexact |= !exact && series.size() == 1;
      if (gauge || tier != Tier.SECOND) {
        sink.accept(gauge ? ofSamples(rows, row, exact) : ofSeconds(rows, row, exact));
      } else {
        Long value = rows.max(row); // The row may stand for many seconds with this value.
        for (long at = Math.max(from, start); at < Math.min(to, end); at++) {
          sink.accept(new Bucket(at, at + 1, at, at, value, value, value, at, null, exact));
        }
      }
    }
  }

  private static Bucket ofSeconds(Buckets rows, int row, boolean exact) {
    boolean hasSilence = rows.count(row) < rows.endSecond(row) - rows.startSecond(row);
    return new Bucket(
        rows.startSecond(row),
        rows.endSecond(row),
        rows.firstSecond(row),
        rows.lastSecond(row),
        rows.sum(row),
        hasSilence ? 0 : rows.min(row),
        rows.max(row),
        rows.maxAtSecond(row),
        null,
        exact);
  }

  private static Bucket ofSamples(Buckets rows, int row, boolean exact) {
    return new Bucket(
        rows.startSecond(row),
        rows.endSecond(row),
        rows.firstSecond(row),
        rows.lastSecond(row),
        rows.sampleSum(row),
        rows.sampleMin(row),
        rows.sampleMax(row),
        rows.maxAtSecond(row),
        new Bucket.Samples(rows.count(row), rows.firstSample(row), rows.lastSample(row)),
        exact);
  }

  private boolean isComplete(long from, long to) {
    Resolution stretch = snapshot.resolutionAt(from);
    return stretch.complete() && (stretch.endSecond() >= to || isComplete(stretch.endSecond(), to));
  }

  private long nextEdge(long second) {
    return second >= Snapshot.END_OF_TIME_SECOND
        ? second
        : tierOf(snapshot.resolutionAt(second)).ceil(second);
  }

  private Tier tierOf(Resolution stretch) {
    return stretch.finest().compareTo(finestWanted) > 0 ? stretch.finest() : finestWanted;
  }

  private static void split(Selection series, List<String> labels, Consumer<Selection> sink) {
    if (series.size() == 1) {
      sink.accept(series);
      return;
    }
    for (Selection group : series.groupBy(labels.get(0)).values()) {
      split(group, labels.subList(1, labels.size()), sink);
    }
  }
}
