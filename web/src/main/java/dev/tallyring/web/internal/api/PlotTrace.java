package dev.tallyring.web.internal.api;

import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MAX_AT;
import static dev.tallyring.query.Aggregate.MEAN;
import static dev.tallyring.query.Aggregate.MIN;
import static dev.tallyring.query.Aggregate.percentile;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Row;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Some series as a chart draws them.
 *
 * @param rows one for each column of the grid
 * @param drawn the numbers that each row has
 * @param metric any series of the same metric, to say how finely it is kept
 */
record PlotTrace(List<Row> rows, List<Aggregate<Number>> drawn, Selection metric, PlotGrid grid) {
  static final List<Aggregate<Number>> BAND = List.of(MEAN, MIN, MAX);
  static final List<Aggregate<Number>> WITH_PERCENTILES =
      List.of(MEAN, MIN, MAX, percentile(50), percentile(99));

  /** A summit is the highest column within this share of the chart, on both sides. */
  private static final int SUMMITS_ACROSS = 30;

  /** Below this, a double holds every whole number. */
  private static final double WHOLE_LIMIT = 0x1p53;

  /** Whether a row has an event, an open span or a sample. A silent level has the value 0L. */
  static boolean hasData(Row row, Aggregate<Number> aggregate) {
    return row.get(aggregate).filter(value -> !value.equals(0L)).isPresent();
  }

  /** The columns at the tops of the highest hills, highest first: an incident gets one mark. */
  List<Row> summits(int most) {
    double[] heights =
        rows.stream()
            .mapToDouble(row -> hasData(row, MAX) ? row.getDouble(MAX) : Double.NEGATIVE_INFINITY)
            .toArray();
    int reach = Math.max(1, heights.length / SUMMITS_ACROSS);
    List<Row> summits = new ArrayList<>();
    for (int i = 0; i < heights.length; i++) {
      boolean isTop = hasData(rows.get(i), MAX) && rows.get(i).get(MAX_AT).isPresent();
      for (int j = Math.max(0, i - reach); isTop && j <= i + reach && j < heights.length; j++) {
        isTop = j < i ? heights[j] < heights[i] : heights[j] <= heights[i];
      }
      if (isTop) {
        summits.add(rows.get(i));
      }
    }
    summits.sort(Comparator.comparingDouble(row -> -row.getDouble(MAX)));
    return summits.subList(0, Math.min(most, summits.size()));
  }

  void write(String name, JsonGenerator json) throws IOException {
    json.writeObjectFieldStart(name);
    for (Aggregate<Number> aggregate : drawn) {
      // A bucket's whole sum counts in its first column, where it would pass for a spike.
      boolean isExtreme = aggregate.equals(MIN) || aggregate.equals(MAX);
      json.writeArrayFieldStart(aggregate.name());
      for (Row row : rows) {
        writeNumber(
            isExtreme || cutTier(row).isEmpty() ? row.getDouble(aggregate) : Double.NaN, json);
      }
      json.writeEndArray();
    }
    writeDoubts(json);
    json.writeEndObject();
  }

  /** Writes the field {@code maxAt}. The rows must have that aggregate. */
  void writePeakSeconds(JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("maxAt");
    for (Row row : rows) {
      Optional<Instant> peak = hasData(row, MAX) ? row.get(MAX_AT) : Optional.empty();
      writeNumber(peak.isPresent() ? (double) peak.get().getEpochSecond() : Double.NaN, json);
    }
    json.writeEndArray();
  }

  private static void writeNumber(double value, JsonGenerator json) throws IOException {
    if (!Double.isFinite(value)) {
      json.writeNull();
    } else if (value == Math.rint(value) && Math.abs(value) < WHOLE_LIMIT) {
      json.writeNumber((long) value);
    } else {
      json.writeNumber(value);
    }
  }

  private void writeDoubts(JsonGenerator json) throws IOException {
    List<String> reasons = rows.stream().map(this::doubtOf).toList();
    json.writeArrayFieldStart("doubts");
    for (int start = 0, end = 0; start < rows.size(); start = end) {
      while (end < rows.size() && reasons.get(end).equals(reasons.get(start))) {
        end++;
      }
      if (!reasons.get(start).isEmpty()) {
        json.writeStartObject();
        json.writeNumberField("from", grid.edge(start));
        json.writeNumberField("to", grid.edge(end));
        json.writeStringField("reason", reasons.get(start));
        json.writeEndObject();
      }
    }
    json.writeEndArray();
  }

  /** Why a column is hatched, or nothing. That percentiles are rounded is said once, apart. */
  private String doubtOf(Row row) {
    if (row.exact() || row.exactness() == Exactness.ROUNDED) {
      return "";
    }
    boolean isOnlyCut =
        row.exactness().and(Exactness.EDGE_CUTS_BUCKET) == Exactness.EDGE_CUTS_BUCKET;
    return cutTier(row)
        .filter(tier -> isOnlyCut)
        .map(tier -> "this time is kept only by the " + tier + ", with the peak second of each")
        .orElse(row.exactness().reason());
  }

  /** The tier of the bucket that a column is only a part of, if that leaves it in doubt. */
  private Optional<Tier> cutTier(Row row) {
    if (row.exact() || !grid.cutsBuckets()) {
      return Optional.empty();
    }
    Tier finest = metric.resolutionAt(row.start().getEpochSecond()).finest();
    return finest.bucketSeconds() > grid.stepSeconds() ? Optional.of(finest) : Optional.empty();
  }
}
