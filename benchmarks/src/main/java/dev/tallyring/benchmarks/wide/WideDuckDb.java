package dev.tallyring.benchmarks.wide;

import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.benchmarks.engine.DuckDbSession;
import java.nio.file.Path;
import java.util.List;

/**
 * DuckDB over a table {@code counts(fine, coarse, second, n)}, with a column for any third label.
 */
public final class WideDuckDb implements WideEngine {
  private static final String IN_RANGE = "FROM counts WHERE second >= $1 AND second < $2";

  private final Workload workload;
  private final DuckDbSession session;

  public WideDuckDb(Workload workload, Path database) {
    this.workload = workload;
    session = DuckDbSession.forQueries(database);
  }

  /** Takes the workload, the log and the database to make, as fast as possible and in no order. */
  public static void main(String[] args) {
    try (DuckDbSession session = new DuckDbSession(Path.of(args[2]))) {
      session.execute("SET preserve_insertion_order = false");
      session.execute("CREATE TABLE counts AS " + grouping(Workload.valueOf(args[0])), args[1]);
    }
  }

  /** Makes the table as small and as fast to query as possible: sorted, with enums. */
  public static void importSorted(Workload workload, Path log, Path database) {
    try (DuckDbSession session = new DuckDbSession(database)) {
      session.execute("CREATE TEMP TABLE unsorted AS " + grouping(workload), log.toString());
      for (String label : List.of("fine", "coarse")) {
        session.execute(
            "CREATE TYPE %1$s AS ENUM (SELECT DISTINCT %1$s::VARCHAR FROM unsorted ORDER BY 1)"
                .formatted(label));
      }
      session.execute(
          """
          CREATE TABLE counts AS
          SELECT * REPLACE (fine::VARCHAR::fine AS fine, coarse::VARCHAR::coarse AS coarse)
          FROM unsorted ORDER BY coarse, second
          """);
    }
  }

  private static String grouping(Workload workload) {
    return switch (workload) {
      case GAME ->
          """
          SELECT head[8:-9]::SMALLINT AS fine, split_part(tail, ',', 1) AS coarse,
            (millis // 1000)::INTEGER AS second, count(*)::INTEGER AS n
          FROM read_csv($1, auto_detect = false, header = false, delim = '=', quote = '',
            columns = {head: 'VARCHAR', tail: 'VARCHAR', millis: 'BIGINT'})
          GROUP BY ALL
          """;
      case WEB ->
          """
          SELECT path AS fine, status AS coarse, method,
            epoch(strptime(time, '[%d/%b/%Y:%H:%M:%S'))::INTEGER AS second, count(*)::INTEGER AS n
          FROM read_csv($1, auto_detect = false, header = false, delim = ' ', quote = '',
            columns = {host: 'VARCHAR', identity: 'VARCHAR', name: 'VARCHAR', time: 'VARCHAR',
              zone: 'VARCHAR', method: 'VARCHAR', path: 'VARCHAR', protocol: 'VARCHAR',
              status: 'SMALLINT', bytes: 'INTEGER', referer: 'VARCHAR', agent: 'VARCHAR',
              took: 'VARCHAR'})
          GROUP BY ALL
          """;
    };
  }

  @Override
  public List<Figure> ask(WideQuestion question, Range range) {
    return session.select(
        sql(question),
        range,
        row -> new Figure(row.getString(1), row.getLong(2), row.getLong(3), row.getLong(4)));
  }

  private String sql(WideQuestion question) {
    return switch (question) {
      case SUM_BY_FINE, RAGGED_SUM_BY_FINE ->
          "SELECT fine, 0, sum(n), 0 %s GROUP BY fine".formatted(IN_RANGE);
      case PEAK_BY_FINE ->
          "SELECT fine, 0, 0, max(n) FROM (%s) GROUP BY fine".formatted(secondsOf("fine"));
      case HOURLY_BY_COARSE, THREE_MINUTES_BY_COARSE ->
          "SELECT coarse, second // %1$d * %1$d, sum(n), max(n) FROM (%2$s) GROUP BY ALL"
              .formatted(question.stepSeconds(), secondsOf("coarse"));
      case TOP_OF_CHOSEN ->
          """
          SELECT '', second, sum(n) AS total, total %s AND coarse = '%s'::coarse
          GROUP BY second ORDER BY total DESC, second LIMIT %d
          """
              .formatted(IN_RANGE, workload.chosen(), WideQuestion.TOP);
    };
  }

  private static String secondsOf(String label) {
    return "SELECT %s, second, sum(n)::INTEGER AS n %s GROUP BY ALL".formatted(label, IN_RANGE);
  }

  @Override
  public void close() {
    session.close();
  }
}
