package dev.tallyring.formats.internal.chart;

import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MEAN;
import static dev.tallyring.query.Aggregate.MIN;

import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Query;
import dev.tallyring.query.Row;
import dev.tallyring.store.Snapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** One group of a chart: its values in each column, NaN where the column is empty. */
final class Trace {
  final String name;
  final Map<String, String> group;
  final double[] mean;
  final double[] min;
  final double[] max;

  /** The values of each aggregate that is drawn as a line. */
  final List<double[]> lines = new ArrayList<>();

  /** For the layer of all other groups, which has no maximum: the spike that no layer explains. */
  final double[] unexplained;

  final Exactness[] exactness;
  final List<Aggregate<?>> drawn;

  Trace(String name, Map<String, String> group, int columns, List<Aggregate<?>> drawn) {
    this.name = name;
    this.group = group;
    this.drawn = drawn;
    mean = new double[columns];
    Arrays.fill(mean, Double.NaN);
    min = mean.clone();
    max = mean.clone();
    drawn.forEach(line -> lines.add(line.equals(MEAN) ? mean : min.clone()));
    unexplained = new double[columns];
    exactness = new Exactness[columns];
    Arrays.fill(exactness, Exactness.EXACT);
  }

  /** Asks {@code query} for all columns at once, and returns this trace. */
  Trace read(Snapshot snapshot, Query query, TimeColumns slots) {
    List<Aggregate<?>> asked = new ArrayList<>(List.of(MEAN, MIN, MAX));
    drawn.stream().filter(line -> !asked.contains(line)).toList().forEach(asked::add);
    Iterator<Row> rows =
        query
            .from(Instant.ofEpochSecond(slots.fromSecond))
            .to(Instant.ofEpochSecond(slots.toSecond))
            .aggregate(asked)
            .splitAt(slots.edges())
            .list(snapshot)
            .iterator();
    Row row = rows.next();
    for (int i = 0; i < slots.count(); i++) {
      while (row.start().getEpochSecond() < slots.startSecond(i)) {
        row = rows.next();
      }
      fill(i, row);
    }
    return this;
  }

  private void fill(int column, Row row) {
    for (int i = 0; i < drawn.size(); i++) {
      lines.get(i)[column] =
          row.values().get(drawn.get(i)) instanceof Number value ? value.doubleValue() : Double.NaN;
    }
    min[column] = row.getDouble(MIN);
    max[column] = row.getDouble(MAX);
    double average = row.getDouble(MEAN); // Not finite if the sum overflowed.
    mean[column] = Double.isFinite(average) ? average : min[column] / 2 + max[column] / 2;
    exactness[column] = row.exactness();
  }

  boolean has(int column) {
    return !Double.isNaN(mean[column]);
  }

  /** How far a column's highest second stands above its mean. */
  double spike(int column) {
    return Double.isNaN(max[column]) ? unexplained[column] : max[column] - mean[column];
  }
}
