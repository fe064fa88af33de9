package dev.tallyring.benchmarks.latency;

import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.benchmarks.engine.DuckDbSession;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/** Sums up an access log's latencies by status and second, into a DuckDB file. */
public final class DuckDbLatencyImport {
  /** Splitting at every blank is quickest, and the time is parsed once for each group. */
  private static final String IMPORT =
      """
      CREATE TABLE latencies AS
      SELECT status, epoch(strptime(time, '[%d/%b/%Y:%H:%M:%S'))::INTEGER AS second,
        count(*)::INTEGER AS n, sum(took) AS total, min(took) AS low, max(took) AS high
      FROM read_csv($1, auto_detect = false, header = false, delim = ' ', quote = '',
        columns = {host: 'VARCHAR', identity: 'VARCHAR', name: 'VARCHAR', time: 'VARCHAR',
          zone: 'VARCHAR', method: 'VARCHAR', path: 'VARCHAR', protocol: 'VARCHAR',
          status: 'SMALLINT', bytes: 'INTEGER', referrer: 'VARCHAR', agent: 'VARCHAR',
          took: 'DOUBLE'})
      GROUP BY status, time
      """;

  private static final String TOTALS =
      """
      SELECT status, sum(n), sum(total), max(high) FROM latencies
      WHERE second >= $1 AND second < $2 GROUP BY status
      """;

  private DuckDbLatencyImport() {}

  /** Takes the log and the database to make. */
  public static void main(String[] args) {
    try (DuckDbSession session = new DuckDbSession(Path.of(args[1]))) {
      session.execute("SET preserve_insertion_order = false");
      session.execute(IMPORT, args[0]);
    }
  }

  /** What such a database holds, by status. */
  public static Map<String, StatusTotals> totals(Path database, Range range) {
    Map<String, StatusTotals> totals = new TreeMap<>();
    try (DuckDbSession session = new DuckDbSession(database)) {
      session
          .select(
              TOTALS,
              range,
              row ->
                  Map.entry(
                      row.getString(1),
                      StatusTotals.ofSeconds(row.getLong(2), row.getDouble(3), row.getDouble(4))))
          .forEach(entry -> totals.put(entry.getKey(), entry.getValue()));
    }
    return totals;
  }
}
