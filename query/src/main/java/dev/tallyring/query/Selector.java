package dev.tallyring.query;

import dev.tallyring.query.internal.scan.Deadline;
import dev.tallyring.query.internal.select.Condition;
import dev.tallyring.query.internal.select.PosixClasses;
import dev.tallyring.query.internal.select.Quoting;
import dev.tallyring.query.internal.select.SelectorParser;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Names a metric and some of its series: {@code http{status=~"5..",path!="/health"}}. A label that
 * a series lacks has the empty value. Immutable, and for any thread.
 */
public final class Selector {
  private final String metric;
  private final List<Condition> conditions;

  private Selector(String metric, List<Condition> conditions) {
    this.metric = metric;
    this.conditions = List.copyOf(conditions);
  }

  /** All series of the metric with just this name. */
  public static Selector of(String metric) {
    return new Selector(Objects.requireNonNull(metric), List.of());
  }

  /**
   * Reads {@code name} or {@code name{key="a",key!="b",key=~"re.*",key!~"re"}}. Any name, key or
   * value may be quoted, and simple ones need not be.
   *
   * @throws IllegalArgumentException if it is malformed; the message says where
   */
  public static Selector parse(String text) {
    SelectorParser.Parsed parsed = SelectorParser.parse(text);
    return new Selector(parsed.metric(), parsed.conditions());
  }

  /** Only the series whose {@code label} is {@code value}. */
  public Selector where(String label, String value) {
    return and(new Condition(label, Condition.Operator.IS, value));
  }

  /** Only the series whose {@code label} is not {@code value}. */
  public Selector whereNot(String label, String value) {
    return and(new Condition(label, Condition.Operator.IS_NOT, value));
  }

  /**
   * Only the series whose whole {@code label} matches a {@linkplain java.util.regex.Pattern regular
   * expression}. POSIX classes such as {@code [[:digit:]]} mean what they do in PromQL.
   *
   * @throws IllegalArgumentException if the expression is malformed
   */
  public Selector whereMatches(String label, String regex) {
    return and(new Condition(label, Condition.Operator.MATCHES, regex));
  }

  /** Only the series that {@link #whereMatches} leaves out. */
  public Selector whereNotMatches(String label, String regex) {
    return and(new Condition(label, Condition.Operator.MATCHES_NOT, regex));
  }

  private Selector and(Condition condition) {
    List<Condition> all = new ArrayList<>(conditions);
    all.add(condition);
    return new Selector(metric, all);
  }

  /** The metric's name. */
  public String metric() {
    return metric;
  }

  /**
   * A selector's pattern as {@link java.util.regex.Pattern} reads it, which knows no POSIX classes.
   *
   * @throws IllegalArgumentException for an unknown class, or a known one outside brackets
   */
  public static String javaPattern(String pattern) {
    return PosixClasses.toJava(pattern);
  }

  /** The labels that its conditions name, sorted. */
  public SortedSet<String> labelNames() {
    SortedSet<String> names = new TreeSet<>();
    for (Condition condition : conditions) {
      names.add(condition.label());
    }
    return Collections.unmodifiableSortedSet(names);
  }

  /** Whether a series of this metric with these labels is selected. */
  public boolean matches(Map<String, String> labels) {
    for (Condition condition : conditions) {
      if (!condition.test(labels.getOrDefault(condition.label(), ""))) {
        return false;
      }
    }
    return true;
  }

  /** Whether a series with these labels, and any others, could be selected. */
  public boolean allows(Map<String, String> someLabels) {
    for (Condition condition : conditions) {
      String value = someLabels.get(condition.label());
      if (value != null && !condition.test(value)) {
        return false;
      }
    }
    return true;
  }

  /**
   * As {@link #select(Snapshot)}, for a pattern from someone else.
   *
   * @throws QueryStoppedException if matching takes longer than {@code timeout}
   */
  public Selection select(Snapshot snapshot, Duration timeout) {
    Deadline deadline = new Deadline(TimeUnit.NANOSECONDS.convert(timeout));
    Selection all = wholeMetric(snapshot);
    Selection series = narrow(all, deadline::tick);
    if (series.size() == 0) {
      throw noSuchSeries(all, false, deadline::tick);
    }
    return series;
  }

  /** The series that match, valid until the snapshot closes; empty if none does. */
  public Optional<Selection> find(Snapshot snapshot) {
    return snapshot
        .select(metric)
        .map(all -> narrow(all, () -> {}))
        .filter(series -> series.size() > 0);
  }

  /**
   * The series that match, valid until the snapshot closes.
   *
   * @throws NoMatchException if none does
   */
  public Selection select(Snapshot snapshot) {
    return select(snapshot, Duration.ofNanos(Long.MAX_VALUE));
  }

  Selection wholeMetric(Snapshot snapshot) {
    return snapshot.select(metric).orElseThrow(() -> noSuchMetric(snapshot));
  }

  /** The series that match, perhaps none. Patterns run {@code checkpoint} often; it may throw. */
  Selection narrow(Selection wholeMetric, Runnable checkpoint) {
    Selection series = wholeMetric;
    for (Condition condition : conditions) {
      series = condition.narrow(series, checkpoint);
    }
    return series;
  }

  private NoMatchException noSuchMetric(Snapshot snapshot) {
    List<String> names = snapshot.metrics().stream().map(Metric::name).toList();
    return new NoMatchException(
        "There is no metric "
            + Quoting.quote(metric)
            + (names.isEmpty()
                ? ": the store has no data yet. Record or import some first."
                : ". The store has " + Quoting.nearest(metric, names) + "."));
  }

  /** Names the first condition that leaves no series. */
  NoMatchException noSuchSeries(Selection all, boolean overflowed, Runnable checkpoint) {
    Selection left = all;
    for (Condition condition : conditions) {
      Selection narrowed = condition.narrow(left, checkpoint);
      if (narrowed.size() == 0) {
        return new NoMatchException(
            describeMismatch(all, left, condition)
                + (overflowed
                    ? " The metric had too many series, so such data may be in the one with overflow=\"true\"."
                    : ""));
      }
      left = narrowed;
    }
    return new NoMatchException("No series matches " + this + ".");
  }

  private String describeMismatch(Selection all, Selection left, Condition failed) {
    checkHasLabel(all, failed.label());
    Set<String> values = left.groupBy(failed.label()).keySet();
    return "No series matches "
        + this
        + (left.size() == all.size() ? ". " : ". With the conditions before it, ")
        + Quoting.quote(failed.label())
        + (values.size() == 1 ? " has the value " : " has the values ")
        + Quoting.nearest(failed.value(), values)
        + ".";
  }

  /** Refuses a label that none of a metric's series has, since that is most likely a slip. */
  static void checkHasLabel(Selection wholeMetric, String label) {
    Set<String> labels = wholeMetric.labelNames();
    if (!labels.contains(label)) {
      throw new NoMatchException(
          Quoting.quote(wholeMetric.metric().name())
              + " has no label "
              + Quoting.quote(label)
              + (labels.isEmpty()
                  ? ", nor any other. Ask without it."
                  : ". It has " + Quoting.nearest(label, labels) + "."));
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Selector that && toString().equals(that.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  /** The text that {@link #parse} reads back. */
  @Override
  public String toString() {
    StringJoiner braces = new StringJoiner(",", "{", "}").setEmptyValue("");
    for (Condition condition : conditions) {
      braces.add(condition.toString());
    }
    return SelectorParser.spell(metric) + braces;
  }
}
