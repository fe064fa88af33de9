package dev.tallyring.benchmarks.engine;

import dev.tallyring.benchmarks.data.Range;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** A connection to a DuckDB file, which uses all cores and prepares each query once. */
public final class DuckDbSession implements AutoCloseable {
  private final Connection connection;
  private final Map<String, PreparedStatement> prepared = new HashMap<>();

  /** Turns the present row of a result into a value. */
  public interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  public DuckDbSession(Path database) {
    Properties settings = new Properties();
    settings.setProperty("autoinstall_known_extensions", "false");
    // The newest format compresses best; the default is one that old versions can read.
    settings.setProperty("storage_compatibility_version", "latest");
    try {
      connection = DriverManager.getConnection("jdbc:duckdb:" + database, settings);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** A session that is set up to query the file's table {@code counts} at its fastest. */
  public static DuckDbSession forQueries(Path database) {
    DuckDbSession session = new DuckDbSession(database);
    // An uncompressed copy in memory, which hides the file's table, scans faster.
    session.execute("CREATE TEMP TABLE counts AS FROM counts");
    // Grouping by second then indexes an array instead of hashing: four times the speed.
    session.execute("SET perfect_ht_threshold = 21");
    return session;
  }

  public void execute(String sql, String... parameters) {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int index = 0; index < parameters.length; index++) {
        statement.setString(index + 1, parameters[index]);
      }
      statement.execute();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Runs a query whose {@code $1} and {@code $2} are the edges of {@code range}. */
  public <T> List<T> select(String sql, Range range, RowReader<T> reader) {
    try {
      PreparedStatement statement = prepared.get(sql);
      if (statement == null) {
        statement = connection.prepareStatement(sql);
        prepared.put(sql, statement);
      }
      statement.setInt(1, Math.toIntExact(range.fromSecond()));
      statement.setInt(2, Math.toIntExact(range.toSecond()));
      List<T> values = new ArrayList<>();
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          values.add(reader.read(rows));
        }
      }
      return values;
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private static IllegalStateException failure(SQLException cause) {
    return new IllegalStateException("DuckDB failed: " + cause.getMessage(), cause);
  }
}
