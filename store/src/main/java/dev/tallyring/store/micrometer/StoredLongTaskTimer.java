package dev.tallyring.store.micrometer;

import dev.tallyring.store.Spans;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.internal.DefaultLongTaskTimer;
import java.util.concurrent.TimeUnit;

/** A long-task timer whose tasks are also spans in the store. */
final class StoredLongTaskTimer extends DefaultLongTaskTimer {
  private final MeterSeries series;
  private final Spans running;

  StoredLongTaskTimer(Id id, Clock clock, DistributionStatisticConfig config, MeterSeries series) {
    super(id, clock, TimeUnit.SECONDS, config, /* supportsAggregablePercentiles= */ false);
    this.series = series;
    running = series.spans("");
    PolledMeters.level(series, ".oldest.seconds", this::oldestSeconds);
  }

  private double oldestSeconds() {
    double seconds = max(TimeUnit.SECONDS);
    return seconds > 0 ? seconds : Double.NaN;
  }

  @Override
  public Sample start() {
    Sample task = super.start();
    return series.isRemoved() ? task : new StoredSample(task, running.open());
  }

  private static final class StoredSample extends Sample {
    private final Sample task;
    private final Spans.Span span;

    StoredSample(Sample task, Spans.Span span) {
      this.task = task;
      this.span = span;
    }

    @Override
    public long stop() {
      span.close();
      return task.stop();
    }

    @Override
    public double duration(TimeUnit unit) {
      return task.duration(unit);
    }
  }
}
