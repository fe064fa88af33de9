package dev.tallyring.web.internal.api;

import static dev.tallyring.query.Aggregate.HISTOGRAM;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Row;
import dev.tallyring.store.Histogram;
import java.io.IOException;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * Counts each column's samples in bands of equal height on a logarithmic axis. A band is a whole
 * number of the histograms' bins, so no count is split. The lowest band also takes zero and less.
 */
final class HeatMap {
  private static final int MOST_BANDS = 40;
  private static final double BINS_TO_DOUBLE = 1 << Histogram.FULL_SCALE;

  private HeatMap() {}

  /** Writes the field {@code heat}, unless no column has a histogram with a sample above zero. */
  static void write(List<Row> columns, JsonGenerator json) throws IOException {
    List<Optional<Histogram>> histograms = columns.stream().map(HeatMap::histogramOf).toList();
    IntSummaryStatistics indexes = new IntSummaryStatistics();
    for (Histogram histogram : histograms.stream().flatMap(Optional::stream).toList()) {
      for (int bin = 0; bin < histogram.size(); bin++) {
        if (histogram.sign(bin) > 0) {
          indexes.accept(fullIndex(histogram, bin));
        }
      }
    }
    if (indexes.getCount() == 0) {
      return;
    }
    int lowest = indexes.getMin();
    int binsToBand = (indexes.getMax() - lowest) / MOST_BANDS + 1;
    int bands = (indexes.getMax() - lowest) / binsToBand + 1;

    json.writeObjectFieldStart("heat");
    json.writeArrayFieldStart("bounds");
    for (int band = 0; band <= bands; band++) {
      double bound = Math.pow(2, (lowest - 1 + band * binsToBand) / BINS_TO_DOUBLE);
      json.writeNumber(Math.max(Double.MIN_VALUE, Math.min(bound, Double.MAX_VALUE)));
    }
    json.writeEndArray();
    json.writeArrayFieldStart("counts");
    for (Optional<Histogram> column : histograms) {
      long[] counts = new long[column.isPresent() ? bands : 0];
      column.ifPresent(
          histogram -> {
            for (int bin = 0; bin < histogram.size(); bin++) {
              int index = histogram.sign(bin) > 0 ? fullIndex(histogram, bin) : lowest;
              counts[(index - lowest) / binsToBand] += histogram.count(bin);
            }
          });
      json.writeArray(counts, 0, counts.length);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  /** A column that is part of a bucket has all of the bucket's samples or none, so it gets none. */
  private static Optional<Histogram> histogramOf(Row column) {
    return column.get(HISTOGRAM).filter(any -> column.exactness() != Exactness.EDGE_CUTS_BUCKET);
  }

  /** The index at full scale of the bin's upper end. */
  private static int fullIndex(Histogram histogram, int bin) {
    return histogram.index(bin) << (Histogram.FULL_SCALE - histogram.scale());
  }
}
