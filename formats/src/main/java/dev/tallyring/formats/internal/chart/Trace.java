package dev.tallyring.formats.internal.chart;

import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MEAN;
import static dev.tallyring.query.Aggregate.MIN;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.Query;
import dev.tallyring.query.Row;
import dev.tallyring.store.Snapshot;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/**
 * One line of a chart: the mean, lowest and highest value of each column, NaN where it is empty.
 */
final class Trace {
  final String name;
  final double[] mean;
  final double[] min;
  final double[] max;
  final Exactness[] exactness;

  Trace(String name, int columns) {
    this.name = name;
    mean = new double[columns];
    Arrays.fill(mean, Double.NaN);
    min = mean.clone();
    max = mean.clone();
    exactness = new Exactness[columns];
    Arrays.fill(exactness, Exactness.EXACT);
  }

  /** Asks {@code query} for each column. */
  static Trace read(String name, Snapshot snapshot, Query query, TimeColumns slots) {
    Trace trace = new Trace(name, slots.count());
    List<Row> rows = List.of();
    for (int i = 0; i < slots.count(); i++) {
      if (i == 0 || slots.startSecond(i) != slots.startSecond(i - 1)) {
        rows =
            query
                .from(Instant.ofEpochSecond(slots.startSecond(i)))
                .to(Instant.ofEpochSecond(slots.endSecond(i)))
                .aggregate(MEAN, MIN, MAX)
                .list(snapshot);
      }
      for (Row row : rows) {
        trace.min[i] = row.getDouble(MIN);
        trace.max[i] = row.getDouble(MAX);
        double mean = row.getDouble(MEAN); // Not finite if the sum overflowed.
        trace.mean[i] = Double.isFinite(mean) ? mean : trace.min[i] / 2 + trace.max[i] / 2;
        trace.exactness[i] = row.exactness();
      }
    }
    return trace;
  }

  boolean has(int column) {
    return !Double.isNaN(mean[column]);
  }
}
