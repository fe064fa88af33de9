package dev.tallyring.query;

import dev.tallyring.query.internal.aggregate.AggregateSpec;
import dev.tallyring.query.internal.aggregate.Aggregator;
import dev.tallyring.query.internal.aggregate.Statistic;
import dev.tallyring.query.internal.aggregate.StepRows;
import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.derive.Derivation;
import dev.tallyring.query.internal.derive.DerivedRows;
import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.scan.Deadline;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.query.internal.scan.SeriesSource;
import dev.tallyring.query.internal.select.Quoting;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Asks for aggregates of a range: one row, or one for each step, in time order. Immutable, and for
 * any thread.
 */
public final class Aggregation extends Question<Row> {
  private final AggregateSpec spec;
  private final Derivation derivation;

  Aggregation(Query query, List<Aggregate<?>> aggregates) {
    this(query, asking(aggregates, AggregateSpec.USUAL), Derivation.NONE);
  }

  private Aggregation(Query query, AggregateSpec spec, Derivation derivation) {
    super(query);
    this.spec = spec;
    this.derivation = derivation;
  }

  private static AggregateSpec asking(List<Aggregate<?>> aggregates, AggregateSpec spec) {
    List<Statistic> statistics = new ArrayList<>(aggregates.size());
    for (Aggregate<?> aggregate : aggregates) {
      statistics.add(aggregate.statistic());
    }
    return spec.withColumns(aggregates, statistics);
  }

  /**
   * Gives a row for every step, also an empty one. A bound that the query leaves out widens to the
   * step's edge, and one that it gives clips the step.
   */
  public Aggregation step(Step step) {
    return new Aggregation(query, spec.withStep(step.stride()), derivation);
  }

  /** As {@link #step(Step)}. */
  public Aggregation step(Duration step) {
    return step(Step.of(step));
  }

  /**
   * Also starts a new row at each of these moments that lies in the range: at deploys, say. It
   * costs one scan, where a question for each period would cost one each.
   */
  public Aggregation splitAt(Collection<Instant> moments) {
    NavigableSet<Long> seconds = new TreeSet<>();
    for (Instant moment : moments) {
      seconds.add(moment.getEpochSecond() + (moment.getNano() == 0 ? 0 : 1));
    }
    return new Aggregation(query, spec.withSplits(seconds), derivation);
  }

  /**
   * Gauges: a row without samples takes the last sample before it, also from before the range, as
   * its mean, min, max, first and last. Its count stays 0.
   */
  public Aggregation fillPrevious() {
    return new Aggregation(query, spec.withFill(), derivation);
  }

  /**
   * Only the {@linkplain Query#by groups} whose first aggregate is highest over the whole range,
   * highest first. Ties go by the groups' text, and a group without a value comes last. If a group
   * that is left out may be higher than its expired seconds prove, the rows say {@link
   * Exactness#RANK_UNCERTAIN}. Data that was lost anywhere in the range marks them all.
   */
  public Aggregation top(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("Ask for at least 1 group, not " + count + ".");
    }
    if (!spec.columns().isEmpty() && spec.columns().get(0).equals(Aggregate.HISTOGRAM)) {
      throw new IllegalArgumentException(
          "Groups are ranked by the first aggregate. Put a number first.");
    }
    return new Aggregation(query, spec, derivation.withTop(count));
  }

  /**
   * Leaves out the rows that are known to have no event, open span or sample: neither in their own
   * series, nor in those of {@link #per}, nor in the period of {@link #compare}.
   */
  public Aggregation skipEmpty() {
    return new Aggregation(query, spec, derivation.skippingEmpty());
  }

  /**
   * Adds {@link Aggregate#RATIO} to each row: its sum over that of {@code whole}, in the same group
   * and time. The query's own conditions may then match no series, and a group that only {@code
   * whole} has gets the ratio 0. A bound that the query leaves out covers both metrics.
   */
  public Aggregation per(Selector whole) {
    return new Aggregation(query, spec, derivation.withPer(Objects.requireNonNull(whole)));
  }

  /**
   * Adds to each row what it was this much earlier, under {@link Aggregate#before}. Days, weeks and
   * months go by the zone's calendar, so 09:00 meets 09:00 across a change of the clocks. A row of
   * up to a week keeps its days, so a month before 30 April is 30 March alone.
   */
  public Aggregation compare(Step earlier) {
    return new Aggregation(query, spec, derivation.withEarlier(earlier.stride()));
  }

  /** As {@link #compare(Step)}. */
  public Aggregation compare(Duration earlier) {
    return compare(Step.of(earlier));
  }

  @Override
  Sequence<Row> rows(Snapshot snapshot, InstantSource clock, Deadline deadline) {
    if (derivation.isNone()) {
      return super.rows(snapshot, clock, deadline);
    }
    Selector per = derivation.per();
    SeriesSource part =
        find(query.selector, query.series.mayBeEmpty() || per != null, snapshot, deadline);
    if (part.series().size() == 0) {
      for (String label : query.selector.labelNames()) {
        Selector.checkHasLabel(part.wholeMetric(), label); // A slip must not pass for no errors.
      }
    }
    check(part.wholeMetric());
    return new DerivedRows(
        part,
        per == null ? null : find(per, query.series.mayBeEmpty(), snapshot, deadline),
        query.time.at(clock),
        query.series.keys(),
        wanted(part.wholeMetric().metric().kind()),
        derivation);
  }

  private AggregateSpec wanted(Kind kind) {
    return spec.columns().isEmpty() ? asking(Aggregate.defaultsFor(kind), spec) : spec;
  }

  @Override
  @Nullable Stride stride() {
    return spec.step();
  }

  @Override
  void check(Selection wholeMetric) {
    Metric metric = wholeMetric.metric();
    for (Aggregate<?> aggregate : spec.columns()) {
      aggregate.checkFits(metric);
    }
    if (spec.fills() && !SeriesShape.of(metric.kind()).hasGaps()) {
      throw new WrongKindException(
          Quoting.quote(metric.name())
              + " is a "
              + metric.kind()
              + ", whose silent seconds are 0. Only a gauge has gaps to fill: ask without filling.");
    }
  }

  @Override
  Tier finestShared() {
    return Tier.SECOND;
  }

  @Override
  boolean hasRowsWithoutSeries() {
    return query.series.keys().isEmpty();
  }

  @Override
  Sequence<Row> answer(Scope scope, SeriesGroup group) {
    AggregateSpec wanted = wanted(scope.kind());
    SeriesShape shape = SeriesShape.of(scope.kind());
    Aggregator aggregator = shape.aggregator(scope, group.reader(), wanted);
    return new StepRows(scope, group.labels(), wanted, aggregator);
  }
}
