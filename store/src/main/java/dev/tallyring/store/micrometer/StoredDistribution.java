package dev.tallyring.store.micrometer;

import dev.tallyring.store.Counter;
import dev.tallyring.store.Gauge;
import dev.tallyring.store.Snapshot;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import io.micrometer.core.instrument.distribution.HistogramSupport;
import java.math.BigDecimal;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of a timer or a summary: how many events, their values, how many missed each
 * objective, and the percentiles that the meter was asked to publish. Any thread may record.
 */
final class StoredDistribution {
  private record Objective(double limit, Counter missed) {}

  private final MeterSeries series;
  private final InstantSource clock;
  private final Counter events;
  private final Gauge values;
  private final double divisor;
  private final Objective[] objectives;
  private final List<Gauge> percentiles;

  // Guarded by the probe.
  private long countAtLastPoll;

  /** Values, objectives and percentiles are divided by {@code divisor} to give the stored unit. */
  StoredDistribution(
      MeterSeries series,
      Counter events,
      Gauge values,
      DistributionStatisticConfig config,
      double divisor) {
    this.series = series;
    clock = series.clock();
    this.events = events;
    this.values = values;
    this.divisor = divisor;
    objectives =
        stream(config.getServiceLevelObjectiveBoundaries())
            .filter(Double::isFinite)
            .distinct()
            .mapToObj(at -> new Objective(at, series.counter(".over", tag("slo", at / divisor))))
            .toArray(Objective[]::new);
    percentiles =
        stream(config.getPercentiles())
            .mapToObj(phi -> series.gauge(".percentile", tag("phi", phi)))
            .toList();
  }

  /** Stores an event, with one reading of the clock, which it returns in milliseconds. */
  long record(double value) {
    long millis = clock.millis();
    if (series.isRemoved()) {
      return millis;
    } else if (millis < 0 || millis >= Snapshot.END_OF_TIME_SECOND * 1000) {
      events.increment(); // These drop and count what the methods with a time would throw at.
      values.record(value / divisor);
      return millis;
    }
    events.addAt(millis, 1);
    values.recordAt(millis, value / divisor);
    for (Objective objective : objectives) {
      if (value > objective.limit()) {
        objective.missed().addAt(millis, 1);
      }
    }
    return millis;
  }

  /** Stores the meter's own estimates, after each second in which it had events. */
  void pollPercentiles(HistogramSupport meter) {
    if (!percentiles.isEmpty()) {
      series.pollLevel(unused -> recordPercentiles(meter.takeSnapshot()));
    }
  }

  private void recordPercentiles(HistogramSnapshot snapshot) {
    if (snapshot.count() != countAtLastPoll) {
      countAtLastPoll = snapshot.count();
      for (int i = 0; i < percentiles.size(); i++) {
        percentiles.get(i).record(snapshot.percentileValues()[i].value() / divisor);
      }
    }
  }

  private static DoubleStream stream(double @Nullable [] values) {
    return values == null ? DoubleStream.empty() : Arrays.stream(values);
  }

  private static Tag tag(String key, double value) {
    return Tag.of(key, BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
  }
}
