package dev.tallyring.query.internal.runs;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.Run;
import dev.tallyring.query.internal.aggregate.Bounds;
import dev.tallyring.query.internal.aggregate.StepValues;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Sequence;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The runs of steps whose aggregate lies between two thresholds. A step without a value ends a run.
 * A rounded value is judged as it is; any other that is not exact, by what is proven of it.
 */
public final class StepRuns implements Sequence<Run> {
  private final Scope scope;
  private final StepValues steps;
  private final RunSpec spec;
  private final RunJoiner joiner;
  private boolean wholeNumbers;

  public StepRuns(Scope scope, Map<String, String> group, StepValues steps, RunSpec spec) {
    this.scope = scope;
    this.steps = steps;
    this.spec = spec;
    this.joiner = new RunJoiner(scope, group, spec.leastSeconds(), this::valueOf);
  }

  private Number valueOf(long score) {
    if (score == Score.NONE) {
      return 0.0; // A period that may hide a run, and of which no value is known.
    }
    if (wholeNumbers) {
      return score;
    }
    return Score.toSample(score);
  }

  @Override
  public @Nullable Run next() {
    Run run;
    while ((run = joiner.poll()) == null) {
      if (!steps.advance()) {
        joiner.outside();
        return joiner.poll();
      }
      judge(steps.start(), steps.end(), steps.value());
    }
    return run;
  }

  private void judge(long from, long to, @Nullable Number value) {
    if (scope.periodStart(from, to) == to) {
      joiner.outside(); // Its sum of 0 is no silence: none of it is in the query's hours.
      return;
    }
    Exactness exactness = steps.exactness();
    Bounds bounds = steps.bounds();
    if (scope.isThinnedOut(from, to) && !steps.isEmpty()) {
      bounds = Bounds.UNKNOWN;
    } else if (exactness == Exactness.EXACT || exactness == Exactness.ROUNDED) {
      double number = value == null ? Double.NaN : value.doubleValue();
      bounds = new Bounds(number, number);
    }
    wholeNumbers |= value instanceof Long;
    long score = value == null ? Score.NONE : Score.of(value);
    // Noted first, since a step in doubt may have made the run before it longer.
    joiner.doubtUntil(to, exactness.and(scope.completeness(from, to)));
    if (isBetween(bounds.low()) && isBetween(bounds.high())) {
      joiner.inside(from, to, score, score);
    } else if (bounds.high() > spec.above() && bounds.low() < spec.below()) {
      joiner.unknown(from, to, score, to - from);
    } else {
      joiner.outside();
    }
  }

  private boolean isBetween(double value) {
    return value > spec.above() && value < spec.below();
  }
}
