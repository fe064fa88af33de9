package dev.tallyring.benchmarks.latency;

import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.benchmarks.data.WebTraffic;
import dev.tallyring.benchmarks.engine.DuckDbSession;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** DuckDB over a table {@code requests(status, second, took)}. */
public final class LatencyDuckDb implements LatencyEngine {
  /** One sketch gives both quantiles. */
  private static final String HOURLY =
      """
      SELECT status, hour * 3600, n, q[1], q[2] FROM (
        SELECT status, second // 3600 AS hour, count(*) AS n, approx_quantile(took, [0.5, 0.99]) AS q
        FROM requests WHERE second >= $1 AND second < $2 GROUP BY ALL)
      """;

  private final DuckDbSession session;

  LatencyDuckDb(Path database) {
    session = new DuckDbSession(database);
    // An uncompressed copy in memory, which hides the file's table, scans faster.
    session.execute("CREATE TEMP TABLE requests AS FROM requests");
  }

  /** Makes the table, sorted, by way of a file at {@code scratch}. */
  public static void load(WebTraffic traffic, Path scratch, Path database) throws IOException {
    try (Writer out = Files.newBufferedWriter(scratch)) {
      traffic.play(
          request -> {
            try {
              out.write(
                  request.status()
                      + ","
                      + request.epochMillis() / 1_000
                      + ","
                      + request.tookMillis()
                      + "\n");
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    }
    try (DuckDbSession session = new DuckDbSession(database)) {
      session.execute(
          """
          CREATE TABLE requests AS SELECT status, second, millis / 1e3 AS took
          FROM read_csv($1, auto_detect = false, header = false,
            columns = {status: 'SMALLINT', second: 'INTEGER', millis: 'INTEGER'})
          ORDER BY status, second
          """,
          scratch.toString());
    }
    Files.delete(scratch);
  }

  @Override
  public List<Quantiles> hourly(Range range) {
    return session.select(
        HOURLY,
        range,
        row ->
            new Quantiles(
                row.getInt(1), row.getLong(2), row.getLong(3), row.getDouble(4), row.getDouble(5)));
  }

  @Override
  public void close() {
    session.close();
  }
}
