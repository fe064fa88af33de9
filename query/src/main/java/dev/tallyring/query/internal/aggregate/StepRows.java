package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.Row;
import dev.tallyring.query.internal.calendar.Grid;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of one group: one for each step, or without a grid one for the whole range. */
public final class StepRows implements Sequence<Row> {
  private final Scope scope;
  private final Map<String, String> group;
  private final AggregateSpec spec;
  private final Aggregator aggregator;
  private final @Nullable Grid grid;
  private Instant start;
  private boolean done;

  public StepRows(
      Scope scope, Map<String, String> group, AggregateSpec spec, Aggregator aggregator) {
    this.scope = scope;
    this.group = group;
    this.spec = spec;
    this.aggregator = aggregator;
    this.grid = spec.step() == null ? null : scope.grid(spec.step());
    this.start = Instant.ofEpochSecond(scope.from());
    this.done = grid != null && scope.from() == scope.to();
  }

  @Override
  public @Nullable Row next() {
    if (done) {
      return null;
    }
    scope.deadline().tick();
    long from = start.getEpochSecond();
    long to = spec.rowEnd(from, grid, scope.to());
    aggregator.moveTo(from, to);
    Exactness exactness = aggregator.exactness().and(scope.completeness(from, to));
    Row row =
        new Row(
            group, start, Instant.ofEpochSecond(to), new RowValues(spec, aggregator), exactness);
    start = row.end();
    done = to == scope.to();
    return row;
  }
}
