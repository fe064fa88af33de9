package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.calendar.Grid;
import dev.tallyring.query.internal.scan.Scope;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One number for each step of a range, in time order, to rank or judge the steps by. For one
 * thread.
 */
public final class StepValues {
  private final Scope scope;
  private final Aggregator aggregator;
  private final Statistic statistic;
  private final Grid grid;
  private long start;
  private long end;
  private long limit;
  private @Nullable Number value;

  /** Stands before the first step of the scope. The spec has a step and one statistic. */
  public StepValues(Scope scope, Aggregator aggregator, AggregateSpec spec) {
    this.scope = scope;
    this.aggregator = aggregator;
    this.statistic = spec.statistics().get(0);
    this.grid = scope.grid(Objects.requireNonNull(spec.step()));
    this.end = scope.from();
    this.limit = scope.to();
  }

  /** Leaves out the steps before the metric's first second and after its last. */
  public void skipOutsideData() {
    end = Math.max(end, grid.floor(scope.metric().firstSecond()));
    limit = Math.min(limit, grid.next(scope.metric().lastSecond()));
  }

  /** Moves on to the next step, if there is one. */
  public boolean advance() {
    if (end >= limit) {
      return false;
    }
    moveTo(end, Math.min(limit, grid.next(end)));
    return true;
  }

  /** Moves to any one step. */
  public void moveTo(long from, long to) {
    scope.deadline().tick();
    start = from;
    end = to;
    aggregator.moveTo(from, to);
    value = (Number) aggregator.value(statistic);
  }

  public long start() {
    return start;
  }

  public long end() {
    return end;
  }

  /** Null if the step has none, or it is unknown. */
  public @Nullable Number value() {
    return value;
  }

  /** Whether the step has no event, open span or sample. */
  public boolean isEmpty() {
    return aggregator.isEmpty();
  }

  /** Whether the value is exact, supposing that no data is missing. */
  public Exactness exactness() {
    return aggregator.exactness();
  }

  /** What is proven of a value that is not exact. */
  public Bounds bounds() {
    return aggregator.bounds(statistic);
  }
}
