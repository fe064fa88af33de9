package dev.tallyring.store.micrometer;

import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.cumulative.CumulativeTimer;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.distribution.pause.PauseDetector;
import java.util.concurrent.TimeUnit;

/** A timer whose events also go to the store, in the second in which they end. */
final class StoredTimer extends CumulativeTimer {
  private static final double NANOS_PER_SECOND = 1e9;

  private final StoredDistribution stored;

  StoredTimer(
      Id id,
      Clock clock,
      DistributionStatisticConfig config,
      PauseDetector pauses,
      MeterSeries series) {
    super(id, clock, config, pauses, TimeUnit.SECONDS);
    stored =
        new StoredDistribution(
            series, series.counter(""), series.gauge(".seconds"), config, NANOS_PER_SECOND);
    stored.pollPercentiles(this);
  }

  @Override
  protected void recordNonNegative(long amount, TimeUnit unit) {
    super.recordNonNegative(amount, unit);
    stored.record((double) unit.toNanos(amount));
  }
}
