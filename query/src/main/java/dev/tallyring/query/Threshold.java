package dev.tallyring.query;

import dev.tallyring.query.internal.live.Watch;
import dev.tallyring.store.Store;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Something to be told of as it happens: series that stay above or below a value, or silent.
 *
 * <pre>{@code
 * Threshold.above(Selector.parse("http{status=500}"), 10, Duration.ofSeconds(30))
 *     .watch(store, executor, System.out::println);
 * }</pre>
 *
 * <p>Matching series are read as one, second by second, as for {@link Runs}. They need not exist
 * yet. Immutable, and for any thread. A value that is not finite, or a duration that is not whole
 * seconds, throws {@link IllegalArgumentException}.
 */
public final class Threshold {
  /** A reader in another process sees a second up to a flush after its end. */
  private static final long DEFAULT_DELAY_SECONDS = 2;

  enum Side {
    ABOVE,
    BELOW,
    SILENT
  }

  final Selector selector;
  final Side side;
  final double value;
  final Step lasting;
  final long delaySeconds;

  private Threshold(Selector selector, Side side, double value, Step lasting, long delaySeconds) {
    this.selector = Objects.requireNonNull(selector);
    this.side = side;
    this.value = Runs.finite(value);
    this.lasting = lasting;
    this.delaySeconds = delaySeconds;
  }

  /** Every second is strictly above {@code value}, for at least this long. */
  public static Threshold above(Selector series, double value, Duration lasting) {
    return new Threshold(series, Side.ABOVE, value, Step.of(lasting), DEFAULT_DELAY_SECONDS);
  }

  /** Every second is strictly below {@code value}, for at least this long. */
  public static Threshold below(Selector series, double value, Duration lasting) {
    return new Threshold(series, Side.BELOW, value, Step.of(lasting), DEFAULT_DELAY_SECONDS);
  }

  /** No event, sample or open span, for at least this long. */
  public static Threshold silent(Selector series, Duration lasting) {
    return new Threshold(series, Side.SILENT, 0, Step.of(lasting), DEFAULT_DELAY_SECONDS);
  }

  /**
   * How long after its end a second is judged; by default two seconds. Each is judged once, so data
   * that comes later than this changes no alert.
   */
  public Threshold delay(Duration delay) {
    return new Threshold(
        selector, side, value, lasting, delay.isZero() ? 0 : Step.of(delay).longest().toSeconds());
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
    String number = BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    return selector
        + " "
        + side.name().toLowerCase(Locale.ROOT)
        + (side == Side.SILENT ? "" : " " + number)
        + " for "
        + lasting;
  }
}
