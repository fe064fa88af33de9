package dev.tallyring.store.micrometer;

import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.cumulative.CumulativeDistributionSummary;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;

/** A distribution summary whose amounts also go to the store. */
final class StoredSummary extends CumulativeDistributionSummary {
  private final StoredDistribution stored;

  StoredSummary(
      Id id, Clock clock, DistributionStatisticConfig config, double scale, MeterSeries series) {
    super(id, clock, config, scale, /* supportsAggregablePercentiles= */ false);
    stored = new StoredDistribution(series, series.counter(".count"), series.gauge(""), config, 1);
    stored.pollPercentiles(this);
  }

  @Override
  protected void recordNonNegative(double amount) {
    super.recordNonNegative(amount);
    stored.record(amount);
  }
}
