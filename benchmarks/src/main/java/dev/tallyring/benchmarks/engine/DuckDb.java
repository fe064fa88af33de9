package dev.tallyring.benchmarks.engine;

import dev.tallyring.benchmarks.data.Action;
import dev.tallyring.benchmarks.data.Range;
import java.nio.file.Path;
import java.util.List;

/**
 * DuckDB on all cores, with prepared statements over a table {@code counts(action, second, n)} that
 * {@link DuckDbImport} made. Each statement selects the four columns of a {@link Tally}.
 */
public final class DuckDb implements Engine.Full {
  /** One statement for each action, with a constant of the enum: text would halve the speed. */
  private static final String SUM_AND_MAX =
      """
      SELECT '%1$s', $1, sum(n), max(n) FROM counts
      WHERE action = '%1$s'::action AND second >= $1 AND second < $2
      """;

  private static final String BUSIEST_SECONDS =
      """
      SELECT NULL, second, sum(n) AS total, 0 FROM counts WHERE second >= $1 AND second < $2
      GROUP BY second ORDER BY total DESC, second LIMIT %d
      """
          .formatted(TOP);

  private static final String BUSIEST_WINDOW =
      """
      WITH totals AS (
        SELECT second, sum(n)::BIGINT AS n FROM counts WHERE second >= $1 AND second < $2
        GROUP BY second)
      SELECT NULL, second - %1$d AS start,
        sum(n) OVER (ORDER BY second RANGE %1$d PRECEDING) AS total, 0
      FROM totals QUALIFY start >= $1 ORDER BY total DESC, start LIMIT 1
      """
          .formatted(WINDOW_SECONDS - 1);

  private static final String HOURLY =
      """
      SELECT action, second // 3600 * 3600, sum(n), max(n) FROM counts
      WHERE second >= $1 AND second < $2 GROUP BY action, second // 3600 ORDER BY 1, 2
      """;

  private final DuckDbSession session;

  public DuckDb(Path database) {
    session = DuckDbSession.forQueries(database);
  }

  @Override
  public List<Tally> sumAndMax(Action action, Range range) {
    return select(SUM_AND_MAX.formatted(action.label()), range);
  }

  @Override
  public List<Tally> busiestSeconds(Range range) {
    return select(BUSIEST_SECONDS, range);
  }

  @Override
  public List<Tally> busiestWindow(Range range) {
    return select(BUSIEST_WINDOW, range);
  }

  @Override
  public List<Tally> hourly(Range range) {
    return select(HOURLY, range);
  }

  private List<Tally> select(String sql, Range range) {
    return session.select(
        sql,
        range,
        row -> {
          String label = row.getString(1);
          Action action = label == null ? null : Action.of(label);
          return new Tally(action, row.getLong(2), row.getLong(3), row.getLong(4));
        });
  }

  @Override
  public void close() {
    session.close();
  }

  @Override
  public String toString() {
    return "DuckDB";
  }
}
