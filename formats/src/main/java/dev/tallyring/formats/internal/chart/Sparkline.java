package dev.tallyring.formats.internal.chart;

import dev.tallyring.query.Query;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** A chart of one line of text. Any thread may call it. */
public final class Sparkline {
  private static final String BARS = "▁▂▃▄▅▆▇█";

  private Sparkline() {}

  /** The highest value of each of {@code width} parts of a range; a space where there is none. */
  public static String draw(
      Snapshot snapshot, Query query, Kind kind, long fromSecond, long toSecond, int width) {
    int columns = (int) Math.min(width, toSecond - fromSecond);
    TimeColumns slots = new TimeColumns(snapshot::resolutionAt, fromSecond, toSecond, columns);
    double[] values = new Trace("", columns, List.of()).read(snapshot, query, slots).max;
    boolean sampled = Quantity.of(kind).isSampled();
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
