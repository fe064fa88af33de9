package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.Outline;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The aggregates of a counter or span.
 *
 * <p>The sum of a cut bucket counts where the bucket starts, so that rows add up. Its maximum
 * counts where it happened, so that no row has a higher one than the truth.
 */
public final class LevelAggregator extends Outline implements Aggregator, Scope.Period {
  private final Timeline timeline;
  private final boolean wantsMin;
  private final boolean wantsMax;
  private final boolean wantsMaxAt;
  private final @Nullable LevelPercentiles percentiles;

  private long seconds;
  private long sum;
  private boolean cut;

  private long min;
  private long minBound;
  private long seenUntil;

  private long max;
  private long maxAt;
  private long doubt;
  private long doubtAt;

  public LevelAggregator(Timeline timeline, List<Statistic> statistics) {
    this.timeline = timeline;
    this.wantsMin = Statistic.any(statistics, Measure.MIN);
    this.wantsMaxAt = Statistic.any(statistics, Measure.MAX_AT);
    this.wantsMax = wantsMaxAt || Statistic.any(statistics, Measure.MAX);
    this.percentiles =
        Statistic.any(statistics, Measure.PERCENTILE)
            ? new LevelPercentiles(timeline, statistics)
            : null;
  }

  @Override
  public void moveTo(long from, long to) {
    seconds = 0;
    sum = 0;
    cut = false;
    min = Long.MAX_VALUE;
    minBound = Long.MAX_VALUE;
    max = 0;
    doubt = 0;
    timeline.scope().forEachPeriod(from, to, this);
    if (percentiles != null && seconds > 0) {
      percentiles.find(from, to, seconds, Math.max(max, doubt));
    }
  }

  @Override
  public void accept(long from, long to) {
    if (seconds == 0) {
      maxAt = from;
    }
    seconds += to - from;
    seenUntil = from;
    timeline.walk(from, to, this);
    reach(to);
  }

  @Override
  public boolean opens(Buckets buckets, int row) {
    if (buckets.isExact(row)) {
      return false;
    }
    boolean silenceKnown = minBound == 0 || buckets.firstSecond(row) > seenUntil;
    return (wantsMin && !silenceKnown)
        || (wantsMax && !buckets.isPeakExact(row) && buckets.maxBound(row) > max);
  }

  @Override
  public void whole(Buckets buckets, int row) {
    sum += buckets.sum(row);
    if (!buckets.isExact(row)) {
      super.whole(buckets, row);
      return;
    }
    if (wantsMin) {
      long first = buckets.firstSecond(row);
      reach(first);
      seenUntil = buckets.lastSecond(row) + 1;
      long lowest = buckets.count(row) == seenUntil - first ? buckets.min(row) : 0;
      lower(lowest, lowest);
    }
    long highest = buckets.max(row);
    if (highest > max) {
      max = highest;
      maxAt = buckets.maxAtSecond(row);
    }
  }

  @Override
  public void part(Buckets buckets, int row, long from, long to) {
    cut = true;
    if (from == buckets.startSecond(row)) {
      sum += buckets.sum(row);
    }
    super.part(buckets, row, from, to);
  }

  @Override
  public void seconds(long second, long[] values, int begin, int end) {
    reach(second);
    seenUntil = second + end - begin;
    long lowest = Long.MAX_VALUE;
    for (int i = begin; i < end; i++) {
      long value = values[i];
      sum += value;
      lowest = Math.min(lowest, value);
      if (value > max) {
        max = value;
        maxAt = second + i - begin;
      }
    }
    lower(lowest, lowest);
  }

  @Override
  protected void stretch(long from, long to, long low, long high) {
    reach(from);
    seenUntil = to;
    lower(low, high);
    if (low > max) {
      max = low;
      maxAt = from;
    }
    if (high > low && high > doubt) {
      doubt = high;
      doubtAt = from;
    }
  }

  /** What was passed over on the way to {@code second} is silent. */
  private void reach(long second) {
    if (second > seenUntil) {
      lower(0, 0);
    }
  }

  private void lower(long low, long high) {
    min = Math.min(min, low);
    minBound = Math.min(minBound, high);
  }

  @Override
  public @Nullable Object value(Statistic statistic) {
    if (seconds == 0 && statistic.measure() != Measure.SUM) {
      return null;
    }
    return switch (statistic.measure()) {
      case SUM -> Long.valueOf(sum);
      case MEAN -> Double.valueOf((double) sum / seconds);
      case MIN -> Long.valueOf(min);
      case MAX -> Long.valueOf(max);
      case MAX_AT -> Instant.ofEpochSecond(maxAt);
      case PERCENTILE -> percentiles == null ? null : percentiles.value(statistic);
      case COUNT, FIRST, LAST, SHARE_ABOVE, HISTOGRAM -> null;
    };
  }

  @Override
  public Exactness exactness() {
    if (cut) {
      return Exactness.EDGE_CUTS_BUCKET;
    }
    boolean doubtful =
        (wantsMin && min < minBound)
            || (wantsMax && doubt > max)
            || (wantsMaxAt && doubt > 0 && doubt == max && doubtAt < maxAt)
            || (percentiles != null && seconds > 0 && !percentiles.exact());
    return doubtful ? Exactness.SECONDS_EXPIRED : Exactness.EXACT;
  }

  @Override
  public boolean isEmpty() {
    return sum == 0 && max == 0;
  }

  @Override
  public Bounds bounds(Statistic statistic) {
    return switch (statistic.measure()) {
      case MAX -> new Bounds((double) max, (double) Math.max(max, doubt));
      case MIN -> new Bounds((double) min, (double) minBound);
      default -> Bounds.UNKNOWN;
    };
  }
}
