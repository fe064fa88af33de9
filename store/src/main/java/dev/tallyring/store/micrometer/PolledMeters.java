package dev.tallyring.store.micrometer;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.tallyring.store.Gauge;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Measurement;
import io.micrometer.core.instrument.Meter;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of the meters that have to be asked. Each method returns the meter it is given.
 */
final class PolledMeters {
  private PolledMeters() {}

  static io.micrometer.core.instrument.Gauge gauge(
      io.micrometer.core.instrument.Gauge meter, @Nullable Object gauged, MeterSeries series) {
    level(series, "", CpuLoad.replacing(meter.getId().getName(), gauged).orElse(meter::value));
    return meter;
  }

  static FunctionCounter functionCounter(FunctionCounter meter, MeterSeries series) {
    total(series, "", meter::count);
    return meter;
  }

  static FunctionTimer functionTimer(FunctionTimer meter, MeterSeries series) {
    series.pollTotal(new TimerReading(meter, series)::take);
    return meter;
  }

  static Meter custom(Meter meter, MeterSeries series) {
    series.callHost(() -> measurements(meter, series)); // Listing them is the host's code too.
    return meter;
  }

  private static void measurements(Meter meter, MeterSeries series) {
    for (Measurement measurement : meter.measure()) {
      String suffix = "." + measurement.getStatistic().getTagValueRepresentation();
      switch (measurement.getStatistic()) {
        case COUNT, TOTAL, TOTAL_TIME -> total(series, suffix, measurement::getValue);
        default -> level(series, suffix, measurement::getValue);
      }
    }
  }

  /** Micrometer says NaN for "no value", which is no fault for the store's health to count. */
  static void level(MeterSeries series, String suffix, DoubleSupplier value) {
    Gauge gauge = series.gauge(suffix);
    series.pollLevel(
        unused -> {
          double sample = value.getAsDouble();
          if (!Double.isNaN(sample)) {
            gauge.record(sample);
          }
        });
  }

  private static void total(MeterSeries series, String suffix, DoubleSupplier value) {
    PolledTotal total = new PolledTotal(series.counter(suffix));
    series.pollTotal(millis -> total.read(millis, value.getAsDouble()));
  }

  /**
   * A function timer hides single durations. What it shows is their mean since the last reading.
   */
  private static final class TimerReading {
    private final FunctionTimer meter;
    private final PolledTotal events;
    private final Gauge meanSeconds;
    private double lastSeconds = Double.NaN;

    TimerReading(FunctionTimer meter, MeterSeries series) {
      this.meter = meter;
      events = new PolledTotal(series.counter(""));
      meanSeconds = series.gauge(".mean.seconds");
    }

    void take(long millis) {
      double seconds = meter.totalTime(SECONDS);
      double grown = events.read(millis, meter.count());
      if (grown > 0 && seconds >= lastSeconds) {
        meanSeconds.recordAt(events.lastCountedMillis(), (seconds - lastSeconds) / grown);
      }
      // Time can show a reading before its event does, and then waits for it.
      if (grown > 0 || !(seconds >= lastSeconds)) {
        lastSeconds = seconds;
      }
    }
  }
}
