package dev.tallyring.query.internal.scan;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Pools a gauge's samples over some periods, in time order. For one thread.
 *
 * <p>The count, sum, minimum and histogram of a cut bucket count where the bucket starts, so that
 * rows add up. Its first, highest and last sample have times of their own, and count there.
 */
public final class SamplePool implements Timeline.Visitor, Scope.Period {
  private final Timeline timeline;
  private final CompensatedSum sum = new CompensatedSum();
  private final boolean keepsHistogram;
  private @Nullable Histogram histogram;

  private long count;
  private boolean cut;
  private boolean hidden;
  private long maxAt;
  private long lastAt;

  // NaN while there is none.
  private double min;
  private double max;
  private double first;
  private double last;

  /** Whether a cut bucket may hide a sample after {@link #last}. */
  private boolean lastInDoubt;

  public SamplePool(Timeline timeline) {
    this.timeline = timeline;
    this.keepsHistogram = timeline.detail() == Detail.HISTOGRAMS;
    clear();
  }

  public void clear() {
    sum.clear();
    histogram = null;
    count = 0;
    cut = false;
    hidden = false;
    min = Double.NaN;
    max = Double.NaN;
    first = Double.NaN;
    last = Double.NaN;
    lastInDoubt = false;
  }

  @Override
  public void accept(long from, long to) {
    timeline.walk(from, to, this);
  }

  public long count() {
    return count;
  }

  /** Whether an edge fell inside a bucket whose finer data has expired. */
  public boolean isCut() {
    return cut;
  }

  /** Whether the periods may have samples of which none was shown. */
  public boolean hasHidden() {
    return hidden;
  }

  public double min() {
    return min;
  }

  public double max() {
    return max;
  }

  public long maxAt() {
    return maxAt;
  }

  public double first() {
    return first;
  }

  public double last() {
    return last;
  }

  long lastAt() {
    return lastAt;
  }

  boolean isLastInDoubt() {
    return lastInDoubt;
  }

  /** Null without samples, or unless the timeline reads histograms. */
  public @Nullable Histogram histogram() {
    return histogram;
  }

  /** Not finite if it has left the range of a double. */
  public double sum() {
    return sum.value();
  }

  @Override
  public void whole(Buckets buckets, int row) {
    addTotals(buckets, row);
    if (Double.isNaN(first)) {
      first = buckets.firstSample(row);
    }
    raise(buckets.sampleMax(row), buckets.maxAtSecond(row));
    last = buckets.lastSample(row);
    lastAt = buckets.lastSecond(row);
    lastInDoubt = false;
  }

  @Override
  public void part(Buckets buckets, int row, long from, long to) {
    cut = true;
    if (from == buckets.startSecond(row)) {
      addTotals(buckets, row);
    }
    long firstSecond = buckets.firstSecond(row);
    long lastSecond = buckets.lastSecond(row);
    addIfIn(buckets.firstSample(row), firstSecond, from, to);
    addIfIn(buckets.sampleMax(row), buckets.maxAtSecond(row), from, to);
    addIfIn(buckets.lastSample(row), lastSecond, from, to);
    if (firstSecond < to && lastSecond >= from) {
      lastInDoubt = lastSecond >= to;
    }
  }

  @Override
  public void hidden() {
    hidden = true;
  }

  private void addTotals(Buckets buckets, int row) {
    count += buckets.count(row);
    if (keepsHistogram) {
      histogram =
          histogram == null ? buckets.histogram(row) : histogram.plus(buckets.histogram(row));
    }
    sum.add(buckets.isExact(row) ? buckets.sampleSum(row) : Double.NaN);
    lower(buckets.sampleMin(row));
  }

  private void addIfIn(double sample, long second, long from, long to) {
    if (second >= from && second < to) {
      first = Double.isNaN(first) ? sample : first;
      last = sample;
      lastAt = second;
      lower(sample);
      raise(sample, second);
    }
  }

  private void lower(double sample) {
    min = Double.isNaN(min) ? sample : Math.min(min, sample);
  }

  private void raise(double sample, long second) {
    if (Double.isNaN(max) || sample > max) {
      max = sample;
      maxAt = second;
    }
  }
}
