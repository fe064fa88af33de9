package dev.tallyring.formats.internal.chart;

import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Peak;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that a chart shows, whatever draws it. Any thread may read it, also after its snapshot has
 * closed. Its texts are users', and not yet escaped.
 */
public final class Plot {
  /** A peak, and which of {@link #bands} it lies on. */
  record Mark(Peak peak, int band) {
    long second() {
      return peak.start().getEpochSecond();
    }

    /** The value, with as many digits as a label has room for. */
    String value() {
      return Numbers.rounded(peak.value(), LABEL_DIGITS);
    }
  }

  private static final int LABEL_DIGITS = 6;

  /** Stands for no group, and is drawn grey. */
  static final int NO_GROUP = -1;

  final String title;
  final Quantity quantity;
  final ZoneId zone;
  final TimeColumns slots;

  /** The names of the lines of each band. */
  final List<String> lineNames;

  /** The traces that are drawn with their band: for a stack, only the total. */
  final List<Trace> bands = new ArrayList<>();

  /** The traces whose means are stacked, from the bottom up. */
  final List<Trace> layers = new ArrayList<>();

  /** Highest first. */
  final List<Mark> marks = new ArrayList<>();

  /** Sentences on what is left out or not exact. */
  final List<String> notes = new ArrayList<>();

  /** A plot for {@link Plotter} to fill. */
  Plot(ChartSpec spec, Quantity quantity, ZoneId zone, TimeColumns slots) {
    title = spec.title;
    lineNames = spec.lines.stream().map(Aggregate::name).toList();
    this.quantity = quantity;
    this.zone = zone;
    this.slots = slots;
  }

  /**
   * Divides a stack's band, from the mean of its total to the highest second, among the layers.
   * Each gets a part in proportion to its own spike in the column, so a spike has the colours of
   * the groups that made it. Returns the edges from the bottom up: one more than there are layers.
   */
  double[] spikeEdges(int column) {
    Trace total = bands.get(0);
    double[] edges = new double[layers.size() + 1];
    for (int layer = 0; layer < layers.size(); layer++) {
      edges[layer + 1] = edges[layer] + Math.max(0, layers.get(layer).spike(column));
    }
    double all = edges[layers.size()];
    double scale = all > 0 ? total.spike(column) / all : 0;
    Arrays.setAll(edges, edge -> total.mean[column] + edges[edge] * scale);
    return edges;
  }

  /** Whose colour a mark has: its band's, or in a stack that of the layer with the largest part. */
  int owner(Mark mark) {
    int column = slots.slotOf(mark.second());
    return IntStream.range(0, layers.size())
        .boxed()
        .max(Comparator.comparingDouble(layer -> layers.get(layer).spike(column)))
        .orElse(colorsLines() ? NO_GROUP : mark.band());
  }

  /** Whether there is one band, so that its lines can have a colour each. */
  boolean colorsLines() {
    return bands.size() == 1 && lineNames.size() > 1;
  }

  String period() {
    return clock(slots.fromSecond)
        + " to "
        + clock(slots.toSecond)
        + " "
        + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId());
  }

  /** A time on the zone's wall clock: {@code 2024-03-01 08:30:00}. */
  String clock(long second) {
    return Times.iso(second, zone).replaceFirst("T(.{8}).*", " $1");
  }

  /** The series that a mark belongs to, where the chart has several. */
  @Nullable String seriesOf(Mark mark) {
    return bands.size() > 1 ? bands.get(mark.band()).name : null;
  }
}
