package dev.tallyring.query;

import dev.tallyring.query.internal.aggregate.AggregateSpec;
import dev.tallyring.query.internal.aggregate.Aggregator;
import dev.tallyring.query.internal.aggregate.Statistic;
import dev.tallyring.query.internal.aggregate.StepRows;
import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.query.internal.select.Quoting;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Asks for aggregates of a range: one row, or one for each step, in time order. Immutable, and for
 * any thread.
 */
public final class Aggregation extends Question<Row> {
  private final AggregateSpec spec;

  Aggregation(Query query, List<Aggregate<?>> aggregates) {
    this(query, asking(aggregates, AggregateSpec.USUAL));
  }

  private Aggregation(Query query, AggregateSpec spec) {
    super(query);
    this.spec = spec;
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
    return new Aggregation(query, spec.withStep(step.stride()));
  }

  /** As {@link #step(Step)}. */
  public Aggregation step(Duration step) {
    return step(Step.of(step));
  }

  /**
   * Gauges: a row without samples takes the last sample before it, also from before the range, as
   * its mean, min, max, first and last. Its count stays 0.
   */
  public Aggregation fillPrevious() {
    return new Aggregation(query, spec.withFill());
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
    AggregateSpec wanted =
        spec.columns().isEmpty() ? asking(Aggregate.defaultsFor(scope.kind()), spec) : spec;
    SeriesShape shape = SeriesShape.of(scope.kind());
    Aggregator aggregator = shape.aggregator(scope, group.reader(), wanted);
    return new StepRows(scope, group.labels(), wanted, aggregator);
  }
}
