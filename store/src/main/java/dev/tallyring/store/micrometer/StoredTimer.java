package dev.tallyring.store.micrometer;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.micrometer.core.instrument.AbstractTimer;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.distribution.TimeWindowMax;
import io.micrometer.core.instrument.distribution.pause.PauseDetector;
import io.micrometer.core.instrument.util.TimeUtils;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/**
 * A timer whose events also go to the store, in the second in which they end.
 *
 * <p>Reading a clock costs more than all the counting, so an event reads the store's once.
 * Micrometer's fading maximum reads its own, and is spared the durations that are no longer than
 * one that it was given in the same millisecond.
 */
final class StoredTimer extends AbstractTimer {
  private static final double NANOS_PER_SECOND = 1e9;

  private final LongAdder count = new LongAdder();
  private final LongAdder totalNanos = new LongAdder();
  private final TimeWindowMax max;
  private final StoredDistribution stored;

  /** On another clock, a millisecond of the store's may be any time. */
  private final boolean onSystemClock;

  private volatile long latestMaxMillis = Long.MIN_VALUE;
  private volatile long latestMaxNanos;

  StoredTimer(
      Id id,
      Clock clock,
      DistributionStatisticConfig config,
      PauseDetector pauses,
      MeterSeries series) {
    super(id, clock, config, pauses, TimeUnit.SECONDS, /* supportsAggregablePercentiles= */ false);
    max = new TimeWindowMax(clock, config);
    onSystemClock = clock.equals(Clock.SYSTEM);
    stored =
        new StoredDistribution(
            series, series.counter(""), series.gauge(".seconds"), config, NANOS_PER_SECOND);
    stored.pollPercentiles(this);
  }

  @Override
  protected void recordNonNegative(long amount, TimeUnit unit) {
    long nanos = unit.toNanos(amount);
    count.increment();
    totalNanos.add(nanos);
    long millis = stored.record((double) nanos);
    if (millis != latestMaxMillis || nanos > latestMaxNanos || !onSystemClock) {
      max.record((double) nanos, NANOSECONDS);
      latestMaxNanos = nanos;
      latestMaxMillis = millis;
    }
  }

  @Override
  public long count() {
    return count.sum();
  }

  @Override
  public double totalTime(TimeUnit unit) {
    return TimeUtils.nanosToUnit((double) totalNanos.sum(), unit);
  }

  @Override
  public double max(TimeUnit unit) {
    return max.poll(unit);
  }
}
