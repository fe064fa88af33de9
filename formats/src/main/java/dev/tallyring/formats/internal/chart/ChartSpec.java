package dev.tallyring.formats.internal.chart;

import static dev.tallyring.query.Aggregate.FIRST;
import static dev.tallyring.query.Aggregate.LAST;
import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MEAN;
import static dev.tallyring.query.Aggregate.MIN;

import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Selector;
import java.util.List;

/** What a chart is to show, whatever draws it. For one thread. */
public final class ChartSpec {
  /** As many as can be told apart by their dashes. */
  private static final int MAX_LINES = 4;

  public String title;

  /** The labels whose values are drawn apart. */
  public List<String> labels = List.of();

  public boolean stacked;
  public int peaks = 5;

  final Selector selector;
  List<Aggregate<?>> lines = List.of(MEAN);

  public ChartSpec(Selector selector) {
    this.selector = selector;
    title = selector.toString();
  }

  /** Takes only what lies within a column's band, since all share one axis. */
  public void setLines(List<Aggregate<?>> aggregates) {
    List<Aggregate<?>> distinct = aggregates.stream().distinct().toList();
    if (distinct.isEmpty() || distinct.size() > MAX_LINES) {
      throw new IllegalArgumentException("A chart draws 1 to " + MAX_LINES + " aggregates.");
    }
    for (Aggregate<?> line : distinct) {
      if (!List.of(MEAN, MIN, MAX, FIRST, LAST).contains(line)
          && !line.name().matches("p[\\d.]+")) {
        throw new IllegalArgumentException(
            ("A chart cannot draw " + line + ".")
                + " Use percentiles such as p99, or mean, min, max, first or last.");
      }
    }
    lines = distinct;
  }

  void checkFits(Quantity quantity) {
    if (!stacked) {
      return;
    } else if (labels.isEmpty()) {
      throw new IllegalArgumentException("A stack needs a label to stack by.");
    } else if (quantity.isSampled()) {
      throw new IllegalArgumentException("A gauge's samples do not add up, so they do not stack.");
    } else if (!lines.equals(List.of(MEAN))) {
      throw new IllegalArgumentException("Only means add up, so other aggregates do not stack.");
    }
  }
}
