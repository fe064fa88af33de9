package dev.tallyring.web.internal.api;

import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MAX_AT;
import static dev.tallyring.query.Aggregate.SUM;

import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Peak;
import dev.tallyring.query.Row;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Ranks the values of a label, so that the groups with spikes get colours of their own.
 *
 * <p>As a rule that is by their highest second or sample. But the store keeps the peak seconds of a
 * counter's groups only for a label with few values. Among thousands of pages, those that made the
 * total's peaks come first instead, and then the busiest.
 */
record TopGroups(Call call, PlotGrid grid, String label) {
  /** Up to so many values of a label have their peaks stored. */
  static final int FEW_VALUES = 100;

  private static final int MOST_PEAKS = 4;

  /** A group made a peak if it is at least this share of it. */
  private static final double LEAST_SHARE = 0.3;

  /** The values that have data in the range, the highest peak first. */
  List<String> byPeak() {
    return by(MAX);
  }

  /** The values that have data in the range: those that made the peaks, then by their sum. */
  List<String> byMakersOfPeaks(PlotTrace total) {
    double[] heights =
        total.rows().stream().mapToDouble(row -> row.getDouble(MAX)).sorted().toArray();
    double usual = heights[heights.length / 2];
    Set<String> values = new LinkedHashSet<>();
    for (Row summit : total.summits(MOST_PEAKS)) {
      // Splitting a second reads every series, and no newcomer has made a peak of the usual height.
      if (summit.getDouble(MAX) * (1 - LEAST_SHARE) < usual) {
        break;
      }
      long second = summit.get(MAX_AT).orElseThrow().getEpochSecond();
      for (Peak peak :
          call.second(call.required(Call.SELECTOR), second)
              .breakdown(label)
              .list(call.snapshot())) {
        for (Map.Entry<String, Number> part : peak.breakdown().entrySet()) {
          if (part.getValue().doubleValue() >= LEAST_SHARE * peak.value().doubleValue()) {
            values.add(part.getKey());
          }
        }
      }
    }
    values.addAll(by(SUM));
    return List.copyOf(values);
  }

  private List<String> by(Aggregate<Number> aggregate) {
    try (Stream<Row> rows =
        call
            .query(call.required(Call.SELECTOR), grid.fromSecond(), grid.toSecond())
            .by(label)
            .aggregate(aggregate)
            .stream(call.snapshot())) {
      return rows.filter(row -> PlotTrace.hasData(row, aggregate))
          .sorted(Comparator.comparingDouble(row -> -row.getDouble(aggregate)))
          .map(row -> row.group().getOrDefault(label, ""))
          .toList();
    }
  }
}
