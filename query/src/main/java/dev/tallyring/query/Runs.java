package dev.tallyring.query;

import dev.tallyring.query.internal.aggregate.AggregateSpec;
import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.runs.RunSpec;
import dev.tallyring.query.internal.runs.StepRuns;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Asks for the periods in which every second is above a threshold, below one, or between two, in
 * time order. A gauge holds a second's last sample until the next. Immutable, and for any thread.
 *
 * <p>Where seconds have expired, a run is what their summaries prove, and a period that may hide
 * one has a row marked {@link Exactness#RUN_POSSIBLE}.
 *
 * <p>Asking with neither threshold throws {@link IllegalArgumentException}.
 */
public final class Runs extends Question<Run> {
  private final RunSpec spec;

  /** The step and the aggregate that are judged; null to judge seconds. */
  private final @Nullable AggregateSpec steps;

  Runs(Query query) {
    this(query, RunSpec.UNBOUNDED, /* steps= */ null);
  }

  private Runs(Query query, RunSpec spec, @Nullable AggregateSpec steps) {
    super(query);
    this.spec = spec;
    this.steps = steps;
  }

  private Runs with(RunSpec changed) {
    return new Runs(query, changed, steps);
  }

  /** Seconds that are strictly above {@code threshold}. */
  public Runs above(double threshold) {
    return with(spec.withAbove(finite(threshold)));
  }

  /** Seconds that are strictly below {@code threshold}. Below 1, a counter is silent. */
  public Runs below(double threshold) {
    return with(spec.withBelow(finite(threshold)));
  }

  /** Only the periods that last at least this long. */
  public Runs lasting(Duration atLeast) {
    long seconds = atLeast.isZero() ? 1 : Step.of(atLeast).longest().toSeconds();
    return with(spec.withLeastSeconds(seconds));
  }

  /**
   * Judges steps by an aggregate, in place of seconds: the minutes whose {@code p99} is above 0.5,
   * say. A run is made of whole steps, and its {@link Run#max} is the highest of their values. A
   * step without a value, such as a gauge's without samples, ends a run.
   *
   * @throws IllegalArgumentException if the aggregate is not a number
   */
  public Runs judgedBy(Step step, Aggregate<?> aggregate) {
    return new Runs(query, spec, aggregate.checkIsNumber().by(step.stride()));
  }

  /** As {@link #judgedBy(Step, Aggregate)}. */
  public Runs judgedBy(Duration step, Aggregate<?> aggregate) {
    return judgedBy(Step.of(step), aggregate);
  }

  @Override
  Tier finestShared() {
    return steps == null ? Tier.HOUR : Tier.SECOND;
  }

  @Override
  @Nullable Stride stride() {
    return steps == null ? null : steps.step();
  }

  static double finite(double threshold) {
    if (!Double.isFinite(threshold)) {
      throw new IllegalArgumentException("A threshold must be a number, not " + threshold + ".");
    }
    return threshold;
  }

  @Override
  void check(Selection wholeMetric) {
    if (steps != null) {
      steps.columns().get(0).checkFits(wholeMetric.metric());
    }
    double above = spec.above();
    double below = spec.below();
    if (Double.isInfinite(above) && Double.isInfinite(below)) {
      throw new IllegalArgumentException("Runs need a threshold to be above or below.");
    }
    if (above >= below) {
      throw new IllegalArgumentException(
          "Nothing is both above " + above + " and below " + below + ". Ask for each apart.");
    }
  }

  @Override
  Sequence<Run> answer(Scope scope, SeriesGroup group) {
    SeriesShape shape = SeriesShape.of(scope.kind());
    if (steps != null) {
      return new StepRuns(
          scope, group.labels(), shape.stepValues(scope, group.reader(), steps), spec);
    }
    return shape.runs(shape.timelineToSearch(scope, group.reader()), group.labels(), spec);
  }
}
