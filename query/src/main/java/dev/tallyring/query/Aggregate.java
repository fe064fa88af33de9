package dev.tallyring.query;

import dev.tallyring.query.internal.aggregate.AggregateSpec;
import dev.tallyring.query.internal.aggregate.Measure;
import dev.tallyring.query.internal.aggregate.Statistic;
import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.select.Quoting;
import dev.tallyring.store.Histogram;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One column of a {@link Row}. Immutable, and for any thread.
 *
 * <p>For counters and spans a number is a {@link Long}, except {@link #RATE} and {@link #MEAN}. For
 * gauges it is a {@link Double}, except {@link #COUNT}.
 *
 * @param <T> the type of its value
 */
public final class Aggregate<T> {
  /** The sum of the seconds, or of a gauge's samples. */
  public static final Aggregate<Number> SUM = number("sum", Measure.SUM);

  /** Counters and spans: the sum per second of the row's time. */
  public static final Aggregate<Number> RATE = number("rate", Measure.MEAN);

  /** The same as {@link #RATE}; for a gauge, the mean of its samples. */
  public static final Aggregate<Number> MEAN = number("mean", Measure.MEAN);

  /** The lowest second, silent ones included; for a gauge, the lowest sample. */
  public static final Aggregate<Number> MIN = number("min", Measure.MIN);

  /** The highest second, or sample. */
  public static final Aggregate<Number> MAX = number("max", Measure.MAX);

  /** The second of {@link #MAX}, the earliest on ties. */
  public static final Aggregate<Instant> MAX_AT =
      new Aggregate<>("max_at", new Statistic(Measure.MAX_AT, 0), Instant.class);

  /** Gauges: how many samples there are. */
  public static final Aggregate<Number> COUNT = number("count", Measure.COUNT);

  /** Gauges: the first sample, by millisecond and then by arrival. */
  public static final Aggregate<Number> FIRST = number("first", Measure.FIRST);

  /** Gauges: the last sample, by millisecond and then by arrival. */
  public static final Aggregate<Number> LAST = number("last", Measure.LAST);

  /** Gauges: {@link #FIRST}, as a bar names it. */
  public static final Aggregate<Number> OPEN = number("open", Measure.FIRST);

  /** Gauges: {@link #MAX}, as a bar names it. */
  public static final Aggregate<Number> HIGH = number("high", Measure.MAX);

  /** Gauges: {@link #MIN}, as a bar names it. */
  public static final Aggregate<Number> LOW = number("low", Measure.MIN);

  /** Gauges: {@link #LAST}, as a bar names it. */
  public static final Aggregate<Number> CLOSE = number("close", Measure.LAST);

  /**
   * Gauges: the samples counted by size, for heat maps and exports. A row without samples has none,
   * nor has one with samples that were not counted. {@link #parse} has no name for it.
   */
  public static final Aggregate<Histogram> HISTOGRAM =
      new Aggregate<>("histogram", new Statistic(Measure.HISTOGRAM, 0), Histogram.class);

  /**
   * The {@link Double} that {@link Aggregation#per} adds to a row; absent where it would divide by
   * 0.
   */
  public static final Aggregate<Number> RATIO = number("ratio", Measure.SUM);

  /** Gauges: the four columns of a bar. */
  public static final List<Aggregate<?>> OHLC = List.of(OPEN, HIGH, LOW, CLOSE);

  private static final Menu OF_LEVELS =
      new Menu(
          List.of(SUM, RATE, MEAN, MIN, MAX, MAX_AT),
          Set.of(Measure.PERCENTILE),
          "sum, rate, mean, min, max, max_at and percentiles such as p50 or p99.9");
  private static final Menu OF_GAUGES =
      new Menu(
          List.of(COUNT, SUM, MEAN, MIN, MAX, MAX_AT, FIRST, LAST, OPEN, HIGH, LOW, CLOSE),
          Set.of(Measure.PERCENTILE, Measure.SHARE_ABOVE, Measure.HISTOGRAM),
          "count, sum, mean, min, max, max_at, first, last, ohlc, percentiles such as p99"
              + " and shares such as above_0.5");
  private static final String BEFORE_SUFFIX = "_before";
  private static final String SHARE_PREFIX = "above_";

  /** The aggregates of some kinds of metric: the constants, and those that take an argument. */
  private record Menu(List<Aggregate<?>> constants, Set<Measure> families, String text) {
    boolean has(Aggregate<?> aggregate) {
      return constants.contains(aggregate) || families.contains(aggregate.statistic.measure());
    }
  }

  private final String name;
  private final Statistic statistic;
  private final Class<T> type;

  private Aggregate(String name, Statistic statistic, Class<T> type) {
    this.name = name;
    this.statistic = statistic;
    this.type = type;
  }

  private static Aggregate<Number> number(String name, Measure measure) {
    return new Aggregate<>(name, new Statistic(measure, 0), Number.class);
  }

  /**
   * The nearest-rank percentile. For counters and spans, it is that of all the row's seconds,
   * silent ones included. For a gauge it is that of the samples, {@linkplain Exactness#ROUNDED
   * rounded} by at most 1.1% and never outside {@link #MIN} and {@link #MAX}.
   *
   * @throws IllegalArgumentException unless {@code percent} is from 0 to 100
   */
  public static Aggregate<Number> percentile(double percent) {
    if (!(percent >= 0 && percent <= 100)) {
      throw new IllegalArgumentException("A percentile is from 0 to 100, not " + percent + ".");
    }

    return new Aggregate<>(
        "p" + digits(percent), new Statistic(Measure.PERCENTILE, percent), Number.class);
  }

  /**
   * Gauges: the share of the samples that are strictly above {@code value}, from 0 to 1. It is
   * {@linkplain Exactness#ROUNDED rounded} if samples lie within about 2% of the value: they may
   * count on the wrong side.
   *
   * @throws IllegalArgumentException unless {@code value} is finite
   */
  public static Aggregate<Number> shareAbove(double value) {
    Statistic share = new Statistic(Measure.SHARE_ABOVE, Runs.finite(value));
    return new Aggregate<>(SHARE_PREFIX + digits(value), share, Number.class);
  }

  private static String digits(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /**
   * Reads names with commas between them, such as {@code sum,max,p99.9,above_0.5}. {@code ohlc}
   * stands for four.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public static List<Aggregate<?>> parse(String names) {
    List<Aggregate<?>> parsed = new ArrayList<>();
    for (String written : names.split(",", -1)) {
      String name = written.strip().toLowerCase(Locale.ROOT);
      if (name.equals("ohlc")) {
        parsed.addAll(OHLC);
      } else {
        parsed.add(named(name));
      }
    }
    return List.copyOf(parsed);
  }

  private static Aggregate<?> named(String name) {
    for (Menu known : List.of(OF_LEVELS, OF_GAUGES)) {
      for (Aggregate<?> aggregate : known.constants()) {
        if (aggregate.name.equals(name)) {
          return aggregate;
        }
      }
    }
    if (name.startsWith("p") && isDecimal(name.substring(1))) {
      double percent = Double.parseDouble(name.substring(1));
      if (percent > 100) {
        throw new IllegalArgumentException(
            "There is no " + name + ": percentiles go up to p100. Write decimals as in p99.9.");
      }
      return percentile(percent);
    }
    if (name.startsWith(SHARE_PREFIX)) {
      String value = name.substring(SHARE_PREFIX.length());
      if (isDecimal(value.startsWith("-") ? value.substring(1) : value)) {
        return shareAbove(Double.parseDouble(value));
      }
    }
    throw new IllegalArgumentException(
        "There is no aggregate "
            + Quoting.quote(name)
            + ". Counters and spans have "
            + OF_LEVELS.text()
            + "; gauges have "
            + OF_GAUGES.text()
            + ".");
  }

  private static boolean isDecimal(String text) {
    int point = text.indexOf('.');
    for (int i = 0; i < text.length(); i++) {
      if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
        return false;
      }
    }
    return text.length() > (point < 0 ? 0 : 1);
  }

  /** What a query of this kind of metric gives when it names no aggregate. */
  public static List<Aggregate<?>> defaultsFor(Kind kind) {
    return switch (kind) {
      case COUNTER -> List.of(SUM, RATE, MAX, MAX_AT);
      case SPAN -> List.of(MEAN, MIN, MAX, MAX_AT);
      case GAUGE -> List.of(COUNT, MEAN, MIN, MAX, LAST);
    };
  }

  /** The column's name, such as {@code max_at} or {@code p99.9}. */
  public String name() {
    return name;
  }

  /** What {@link Aggregation#compare} adds to a row for this aggregate: {@code sum_before}. */
  public Aggregate<T> before() {
    return new Aggregate<>(name + BEFORE_SUFFIX, statistic, type);
  }

  Statistic statistic() {
    return statistic;
  }

  /** Asks for just this aggregate of each step. */
  AggregateSpec by(Stride step) {
    return AggregateSpec.USUAL.withColumns(List.of(this), List.of(statistic)).withStep(step);
  }

  /** This aggregate, if steps can be ranked or judged by it. */
  Aggregate<?> checkIsNumber() {
    checkIsNotDerived();
    if (type != Number.class) {
      throw new IllegalArgumentException(
          name
              + " is not a number, so steps cannot be compared by it. Use one such as sum, max or p99.");
    }
    return this;
  }

  @Nullable T cast(@Nullable Object value) {
    return type.cast(value);
  }

  private void checkIsNotDerived() {
    if (equals(RATIO) || name.endsWith(BEFORE_SUFFIX)) {
      throw new IllegalArgumentException(
          name + " is not asked for by its name. A row gets it from per or compare.");
    }
  }

  void checkFits(Metric metric) {
    checkIsNotDerived();
    Menu menu = menuFor(metric.kind());
    if (!menu.has(this)) {
      throw new WrongKindException(
          Quoting.quote(metric.name())
              + " is a "
              + metric.kind()
              + ", which has no "
              + name
              + ". It has "
              + menu.text()
              + ".");
    }
  }

  private static Menu menuFor(Kind kind) {
    return switch (kind) {
      case COUNTER, SPAN -> OF_LEVELS;
      case GAUGE -> OF_GAUGES;
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Aggregate<?> that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  /** The same as {@link #name}. */
  @Override
  public String toString() {
    return name;
  }
}
