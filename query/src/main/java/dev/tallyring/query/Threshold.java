package dev.tallyring.query;

import dev.tallyring.query.internal.live.ThresholdSpec;
import dev.tallyring.query.internal.live.ThresholdSpec.Side;
import dev.tallyring.query.internal.live.Watch;
import dev.tallyring.store.Store;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Something to be told of as it happens: series that stay above or below a value, or silent.
 *
 * <pre>{@code
 * Threshold.above(Selector.parse("http{status=500}"), 10, Duration.ofSeconds(30))
 *     .watch(store, executor, System.out::println);
 * }</pre>
 *
 * <p>Matching series are read as one, second by second, as for {@link Runs}, unless {@link #by},
 * {@link #judgedBy} or {@link #per} says otherwise. They need not exist yet. Immutable, and for any
 * thread. A value that is not finite, or a duration that is not whole seconds, throws {@link
 * IllegalArgumentException}.
 */
public final class Threshold {
  /** A reader in another process sees a second up to a flush after its end. */
  private static final long DEFAULT_DELAY_SECONDS = 2;

  final ThresholdSpec spec;
  final Step lasting;
  final long delaySeconds;
  private final Map<String, String> group;

  private Threshold(
      ThresholdSpec spec, Step lasting, long delaySeconds, Map<String, String> group) {
    this.spec = spec;
    this.lasting = lasting;
    this.delaySeconds = delaySeconds;
    this.group = group;
  }

  private static Threshold of(Selector series, Side side, double value, Duration lasting) {
    ThresholdSpec spec =
        new ThresholdSpec(
            Objects.requireNonNull(series),
            side,
            Runs.finite(value),
            null,
            List.of(),
            Combine.POOL);
    return new Threshold(spec, Step.of(lasting), DEFAULT_DELAY_SECONDS, Map.of());
  }

  private Threshold with(ThresholdSpec changed) {
    return new Threshold(changed, lasting, delaySeconds, group);
  }

  /** Every second is strictly above {@code value}, for at least this long. */
  public static Threshold above(Selector series, double value, Duration lasting) {
    return of(series, Side.ABOVE, value, lasting);
  }

  /** Every second is strictly below {@code value}, for at least this long. */
  public static Threshold below(Selector series, double value, Duration lasting) {
    return of(series, Side.BELOW, value, lasting);
  }

  /** No event, sample or open span, for at least this long. */
  public static Threshold silent(Selector series, Duration lasting) {
    return of(series, Side.SILENT, 0, lasting);
  }

  /**
   * Judges whole steps by an aggregate, in place of seconds: "the p99 of each minute". Steps follow
   * the calendar in UTC. One without a value, such as the p99 of no samples, is not beyond.
   */
  public Threshold judgedBy(Duration step, Aggregate<?> aggregate) {
    return with(
        spec.withSteps(new ThresholdSpec.Steps(Step.of(step), aggregate.checkIsNumber(), null)));
  }

  /**
   * Judges whole steps by their sum over that of {@code whole}, as {@link Aggregation#per} gives
   * it: "the share of errors in each minute". A step in which {@code whole} has nothing is not
   * beyond.
   */
  public Threshold per(Selector whole, Duration step) {
    Objects.requireNonNull(whole);
    return with(spec.withSteps(new ThresholdSpec.Steps(Step.of(step), Aggregate.RATIO, whole)));
  }

  /**
   * Judges each value of these labels apart, also values that appear later. Each has its own
   * alerts, which name it in {@link Alert#group}.
   */
  public Threshold by(String... labels) {
    return with(
        spec.withKeys(
            Stream.concat(spec.keys().stream(), List.of(labels).stream()).distinct().toList()));
  }

  /** How a gauge's series are read as one, as for {@link Query#combine}. */
  public Threshold combine(Combine way) {
    return with(spec.withCombine(Objects.requireNonNull(way)));
  }

  /** The threshold that the alerts of one group carry. */
  Threshold narrowedTo(Map<String, String> labels) {
    return labels.isEmpty()
        ? this
        : new Threshold(spec.narrowedTo(labels), lasting, delaySeconds, labels);
  }

  Map<String, String> group() {
    return group;
  }

  /**
   * How long after its end a second is judged; by default two seconds. Each is judged once, so data
   * that comes later than this changes no alert.
   */
  public Threshold delay(Duration delay) {
    return new Threshold(
        spec, lasting, delay.isZero() ? 0 : Step.of(delay).longest().toSeconds(), group);
  }

  /**
   * Tells {@code listener} once when the threshold has been crossed for long enough, and once when
   * that ends, until the registration or the store is closed.
   *
   * <p>After each round of the writer's work, a task on {@code executor} reads the new seconds and
   * calls the listener: in order, and one call at a time. While a listener blocks no task is added,
   * and no alert is lost. What it throws goes to the {@linkplain Store.Builder#onError store's
   * error handler}.
   *
   * @param executor must not run tasks on the calling thread, which is the writer's: such a task
   *     does nothing, and the error handler is told. To use no thread, poll a {@link #monitor}.
   * @throws IllegalStateException if the store is closed or read-only
   */
  public Store.Registration watch(
      Store store, Executor executor, Consumer<? super Alert> listener) {
    return new Watch(store, this, executor, listener);
  }

  /** Starts to follow a store, also a read-only one, for a host that asks for alerts itself. */
  public Monitor monitor(Store store) {
    return new Monitor(this, store);
  }

  /** For people, such as {@code errors above 10 for 30s}. */
  @Override
  public String toString() {
    return spec + " for " + lasting;
  }
}
