package dev.tallyring.store.micrometer;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.tallyring.store.Store;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.LongTaskTimer;
import io.micrometer.core.instrument.Measurement;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.config.NamingConvention;
import io.micrometer.core.instrument.cumulative.CumulativeFunctionCounter;
import io.micrometer.core.instrument.cumulative.CumulativeFunctionTimer;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.distribution.pause.PauseDetector;
import io.micrometer.core.instrument.internal.DefaultGauge;
import io.micrometer.core.instrument.internal.DefaultMeter;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives Micrometer's meters a per-second history in a {@link Store}.
 *
 * <pre>{@code
 * MeterRegistry registry = new TallyringMeterRegistry(store);
 * registry.counter("orders", "country", "nl").increment();
 * }</pre>
 *
 * <p>Counters, timers, summaries and long-task timers write each event to its own second. Gauges
 * and function meters are read as each second begins, by the daemon thread {@code
 * tallyring-meters}. Tags become labels, and times are in seconds.
 *
 * <p>Any thread may call it, also while it holds a lock that a meter's function needs. Nothing that
 * the store refuses reaches a meter's caller: a meter whose name is taken by another kind, or is
 * not allowed, is stored under a similar one. Listeners given to {@code
 * config().onMeterRegistrationFailed} hear of that, and of functions that throw.
 *
 * <p>The store stays the caller's: close the registry first, and then the store.
 */
// Micrometer is not required transitively, or no module could compile against the store without it.
@SuppressWarnings("exports")
public final class TallyringMeterRegistry extends MeterRegistry {
  private final Store store;
  private final Poller poller;
  private final Map<Meter.Id, MeterSeries> seriesByMeter = new ConcurrentHashMap<>();

  /**
   * A registry that writes to {@code store}.
   *
   * @throws IllegalStateException if the store is open for reading only
   */
  public TallyringMeterRegistry(Store store) {
    this(store, Clock.SYSTEM);
  }

  /**
   * A registry that measures durations with {@code clock}. The store's own clock still says which
   * second an event is in.
   */
  public TallyringMeterRegistry(Store store, Clock clock) {
    this(store, clock, /* withThread= */ true);
  }

  private TallyringMeterRegistry(Store store, Clock clock, boolean withThread) {
    super(clock);
    // A reader refuses this: better here than at the first request.
    store.afterMaintenance(() -> {}).close();
    this.store = store;
    poller = new Poller(store.clock(), withThread);
    config().namingConvention(NamingConvention.identity).onMeterRemoved(this::forget);
  }

  /**
   * A registry that keeps no thread: the host calls {@link #poll} as each second begins. Only the
   * reading of a function meter as it is registered or removed takes a thread, for that moment.
   */
  public static TallyringMeterRegistry withoutThread(Store store, Clock clock) {
    return new TallyringMeterRegistry(store, clock, /* withThread= */ false);
  }

  /** Reads the gauges and function meters now, on this thread. Does nothing once closed. */
  public void poll() {
    if (!isClosed()) {
      poller.poll();
    }
  }

  /**
   * Ends the thread and reads the function meters a last time. Counters and timers that the host
   * still holds record until the store closes, so requests that finish during a shutdown count.
   */
  @Override
  public void close() {
    super.close();
    poller.close();
  }

  @Override
  protected Counter newCounter(Meter.Id id) {
    return bind(id, series -> new StoredCounter(id, series));
  }

  @Override
  protected Timer newTimer(Meter.Id id, DistributionStatisticConfig config, PauseDetector pauses) {
    return bind(id, series -> new StoredTimer(id, clock, config, pauses, series));
  }

  @Override
  protected DistributionSummary newDistributionSummary(
      Meter.Id id, DistributionStatisticConfig config, double scale) {
    return bind(id, series -> new StoredSummary(id, clock, config, scale, series));
  }

  @Override
  protected LongTaskTimer newLongTaskTimer(Meter.Id id, DistributionStatisticConfig config) {
    return bind(id, series -> new StoredLongTaskTimer(id, clock, config, series));
  }

  @Override
  @SuppressWarnings("NullAway") // DefaultGauge reads null as it does a collected object: NaN.
  protected <T> Gauge newGauge(Meter.Id id, @Nullable T object, ToDoubleFunction<T> value) {
    Gauge gauge = new DefaultGauge<>(id, object, value);
    return bind(id, series -> PolledMeters.gauge(gauge, object, series));
  }

  @Override
  protected <T> FunctionCounter newFunctionCounter(
      Meter.Id id, T object, ToDoubleFunction<T> count) {
    FunctionCounter counter = new CumulativeFunctionCounter<>(id, object, count);
    return bind(id, series -> PolledMeters.functionCounter(counter, series));
  }

  @Override
  protected <T> FunctionTimer newFunctionTimer(
      Meter.Id id, T object, ToLongFunction<T> count, ToDoubleFunction<T> total, TimeUnit unit) {
    FunctionTimer timer = new CumulativeFunctionTimer<>(id, object, count, total, unit, SECONDS);
    return bind(id, series -> PolledMeters.functionTimer(timer, series));
  }

  @Override
  protected Meter newMeter(Meter.Id id, Meter.Type type, Iterable<Measurement> measurements) {
    return bind(
        id, series -> PolledMeters.custom(new DefaultMeter(id, type, measurements), series));
  }

  @Override
  protected TimeUnit getBaseTimeUnit() {
    return SECONDS;
  }

  @Override
  protected DistributionStatisticConfig defaultHistogramConfig() {
    return DistributionStatisticConfig.DEFAULT;
  }

  private <M extends Meter> M bind(Meter.Id id, Function<MeterSeries, M> make) {
    MeterSeries series =
        new MeterSeries(
            store,
            poller,
            getConventionName(id),
            getConventionTags(id),
            reason -> meterRegistrationFailed(id, reason));
    M meter = make.apply(series);
    seriesByMeter.put(id, series);
    return meter;
  }

  private void forget(Meter meter) {
    MeterSeries series = seriesByMeter.remove(meter.getId());
    if (series != null) {
      series.remove();
    }
  }
}
