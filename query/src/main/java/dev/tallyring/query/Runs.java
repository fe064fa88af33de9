package dev.tallyring.query;

import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.runs.RunSpec;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.store.Selection;
import java.time.Duration;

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

  Runs(Query query, RunSpec spec) {
    super(query);
    this.spec = spec;
  }

  /** Seconds that are strictly above {@code threshold}. */
  public Runs above(double threshold) {
    return new Runs(query, spec.withAbove(finite(threshold)));
  }

  /** Seconds that are strictly below {@code threshold}. Below 1, a counter is silent. */
  public Runs below(double threshold) {
    return new Runs(query, spec.withBelow(finite(threshold)));
  }

  /** Only the periods that last at least this long. */
  public Runs lasting(Duration atLeast) {
    long seconds = atLeast.isZero() ? 1 : Step.of(atLeast).longest().toSeconds();
    return new Runs(query, spec.withLeastSeconds(seconds));
  }

  static double finite(double threshold) {
    if (!Double.isFinite(threshold)) {
      throw new IllegalArgumentException("A threshold must be a number, not " + threshold + ".");
    }
    return threshold;
  }

  @Override
  void check(Scope scope, Selection series) {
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
    return shape.runs(shape.timeline(scope, group.series()), group.labels(), spec);
  }
}
