package dev.tallyring.benchmarks.engine;

import dev.tallyring.benchmarks.data.LogFormat;
import java.nio.file.Path;

/**
 * Counts a log's events by action and second into a DuckDB file. DuckDB is told the columns and
 * their types, and text is taken apart after grouping, so once for each group and not each line.
 */
public final class DuckDbImport {
  private DuckDbImport() {}

  /** Takes the format, the log and the database to make. */
  public static void main(String[] args) {
    run(LogFormat.valueOf(args[0]), Path.of(args[1]), Path.of(args[2]));
  }

  /** Makes the table as fast as possible, in no order. */
  public static void run(LogFormat format, Path log, Path database) {
    try (DuckDbSession session = new DuckDbSession(database)) {
      session.execute("SET preserve_insertion_order = false");
      create(session, "TABLE counts", format, log);
    }
  }

  /** Makes the table as small and as fast to query as possible: sorted, with an enum. */
  public static void runSorted(LogFormat format, Path log, Path database) {
    try (DuckDbSession session = new DuckDbSession(database)) {
      create(session, "TEMP TABLE unsorted", format, log);
      session.execute(
          "CREATE TYPE action AS ENUM (SELECT DISTINCT action FROM unsorted ORDER BY action)");
      session.execute(
          "CREATE TABLE counts AS SELECT action::action AS action, second, n FROM unsorted"
              + " ORDER BY action, second");
    }
  }

  private static void create(DuckDbSession session, String table, LogFormat format, Path log) {
    String sql =
        "CREATE %s AS SELECT action, second::INTEGER AS second, n::INTEGER AS n FROM (%s)"
            .formatted(table, grouping(format));
    session.execute(sql, log.toString());
  }

  private static String grouping(LogFormat format) {
    return switch (format) {
      // Splitting at the equals signs lets the CSV reader parse the number itself.
      case LOG ->
          """
          SELECT split_part(tail, ',', 1) AS action, millis // 1000 AS second, count(*) AS n
          FROM read_csv($1, auto_detect = false, header = false, delim = '=', quote = '',
            columns = {head: 'VARCHAR', tail: 'VARCHAR', millis: 'BIGINT'})
          GROUP BY tail, millis // 1000
          """;
      case CSV ->
          """
          SELECT action, epoch_us(time) // 1000000 AS second, count(*) AS n
          FROM read_csv($1, auto_detect = false, header = true, delim = ',',
            columns = {time: 'TIMESTAMP', player: 'INTEGER', action: 'VARCHAR'})
          GROUP BY ALL
          """;
      case JSON ->
          """
          SELECT action, "timestamp" // 1000 AS second, count(*) AS n
          FROM read_json($1, format = 'newline_delimited',
            columns = {"timestamp": 'BIGINT', action: 'VARCHAR'})
          GROUP BY ALL
          """;
      case ACCESS ->
          """
          SELECT path AS action, epoch(strptime(time, '[%d/%b/%Y:%H:%M:%S')) AS second,
            count(*) AS n
          FROM read_csv($1, auto_detect = false, header = false, delim = ' ', quote = '',
            columns = {host: 'VARCHAR', identity: 'VARCHAR', name: 'VARCHAR', time: 'VARCHAR',
              zone: 'VARCHAR', method: 'VARCHAR', path: 'VARCHAR', protocol: 'VARCHAR',
              status: 'INTEGER', bytes: 'INTEGER'})
          GROUP BY path, time
          """;
    };
  }
}
