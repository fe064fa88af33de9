package dev.tallyring.formats.internal.chart;

import dev.tallyring.query.Query;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;

/** A chart of one line of text. Any thread may call it. */
public final class Sparkline {
  private static final String BARS = "▁▂▃▄▅▆▇█";

  private Sparkline() {}

  /** The highest value of each of {@code width} parts of a range; a space where there is none. */
  public static String draw(
      Snapshot snapshot, Query query, Metric metric, long fromSecond, long toSecond, int width) {
    int columns = (int) Math.min(width, toSecond - fromSecond);
    Selection whole = snapshot.select(metric.name()).orElseThrow();
    TimeColumns slots = new TimeColumns(whole::resolutionAt, fromSecond, toSecond, columns);
    double[] values = new Trace("", Map.of(), columns, List.of()).read(snapshot, query, slots).max;
    boolean sampled = Quantity.of(metric.kind()).isSampled();
    DoubleSummaryStatistics all =
        Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    double low = sampled ? all.getMin() : 0;
    StringBuilder line = new StringBuilder();
    for (double value : values) {
      boolean empty = Double.isNaN(value) || (!sampled && value == 0);
      // Halves, since the distance between two doubles may not be one.
      double share = (value / 2 - low / 2) / (all.getMax() / 2 - low / 2);
      line.append(empty ? ' ' : BARS.charAt((int) Math.round(share * (BARS.length() - 1))));
    }
    return line.toString();
  }
}
