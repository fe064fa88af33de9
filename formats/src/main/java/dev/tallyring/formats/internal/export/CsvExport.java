package dev.tallyring.formats.internal.export;

import static dev.tallyring.query.Aggregate.COUNT;
import static dev.tallyring.query.Aggregate.FIRST;
import static dev.tallyring.query.Aggregate.LAST;
import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MAX_AT;
import static dev.tallyring.query.Aggregate.MEAN;
import static dev.tallyring.query.Aggregate.MIN;
import static dev.tallyring.query.Aggregate.SUM;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.output.RowWriter;
import dev.tallyring.formats.internal.sample.Bucket;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Query;
import dev.tallyring.query.Row;
import dev.tallyring.query.Step;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One sheet for any number of metrics: a row for each series and period. For one thread. */
public final class CsvExport {
  private static final List<Aggregate<?>> OF_LEVELS = List.of(SUM, MEAN, MIN, MAX, MAX_AT);
  private static final List<Aggregate<?>> OF_GAUGES =
      List.of(SUM, MEAN, MIN, MAX, MAX_AT, COUNT, FIRST, LAST);

  private final SortedSet<String> labels = new TreeSet<>();
  private final RowWriter rows;

  /** Writes the header, with a column for every label of {@code metrics}. */
  public CsvExport(Output out, List<Selection> metrics, ZoneId zone) {
    metrics.forEach(metric -> labels.addAll(metric.labelNames()));
    List<Column> columns = new ArrayList<>(List.of(Column.text("metric")));
    for (String label : labels) {
      // Format renames a label that clashes with a later column, but this one comes before.
      columns.add(Column.text(label.equals("metric") ? "label_metric" : label));
    }
    columns.addAll(List.of(Column.time("start"), Column.time("end")));
    for (Aggregate<?> aggregate : OF_GAUGES) {
      columns.add(
          aggregate.equals(MAX_AT) ? Column.time("max_at") : Column.number(aggregate.name()));
    }
    columns.add(Column.EXACT);
    rows = Format.CSV.open(out, columns, zone);
  }

  /** Writes the buckets that have data. */
  public void writeBuckets(MetricHistory history) {
    history.forEachSeries(ownLabels -> bucket -> write(history.series, ownLabels, bucket));
  }

  /** Writes every step of {@code query}, which selects the series of {@code metric}. */
  public void writeSteps(Selection metric, Snapshot snapshot, Query query, Step step) {
    try (Stream<Row> steps =
        query
            .by(metric.labelNames().toArray(new String[0]))
            .aggregate(aggregatesOf(metric.metric().kind()))
            .step(step)
            .stream(snapshot)) {
      steps.forEachOrdered(
          row -> {
            List<@Nullable Object> cells = leadingCells(metric, row.group());
            Collections.addAll(cells, row.start(), row.end());
            OF_GAUGES.forEach(aggregate -> cells.add(row.values().get(aggregate)));
            cells.add(row.exact());
            rows.add(cells);
          });
    }
  }

  private static List<Aggregate<?>> aggregatesOf(Kind kind) {
    return switch (kind) {
      case COUNTER, SPAN -> OF_LEVELS;
      case GAUGE -> OF_GAUGES;
    };
  }

  private void write(Selection metric, Map<String, String> ownLabels, Bucket bucket) {
    List<@Nullable Object> cells = leadingCells(metric, ownLabels);
    cells.add(Instant.ofEpochSecond(bucket.startSecond()));
    cells.add(Instant.ofEpochSecond(bucket.endSecond()));
    Collections.addAll(cells, bucket.sum(), bucket.mean(), bucket.min(), bucket.max());
    cells.add(Instant.ofEpochSecond(bucket.maxAtSecond()));
    Bucket.GaugePart samples = bucket.samples();
    cells.add(samples == null ? null : samples.count());
    cells.add(samples == null ? null : samples.first());
    cells.add(samples == null ? null : samples.last());
    cells.add(bucket.exact());
    rows.add(cells);
  }

  private List<@Nullable Object> leadingCells(Selection metric, Map<String, String> ownLabels) {
    List<@Nullable Object> cells = new ArrayList<>();
    cells.add(metric.metric().name());
    labels.forEach(label -> cells.add(ownLabels.get(label)));
    return cells;
  }
}
