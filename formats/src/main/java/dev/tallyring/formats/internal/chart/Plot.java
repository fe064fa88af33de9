package dev.tallyring.formats.internal.chart;

import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Peak;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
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
  }

  /** Stands for no layer, and is drawn grey. */
  static final int NO_LAYER = -1;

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
   * Whose colour a band has in a column. In a stack that is the layer with the highest spike, if
   * that makes up at least half of the total's, and else {@link #NO_LAYER}.
   */
  int owner(int band, int column) {
    if (layers.isEmpty()) {
      return band;
    }
    int owner = NO_LAYER;
    double highest = bands.get(band).spike(column) / 2;
    for (int layer = layers.size() - 1; layer >= 0; layer--) {
      if (layers.get(layer).spike(column) >= highest) {
        highest = layers.get(layer).spike(column);
        owner = layer;
      }
    }
    return owner;
  }

  /** Whose colour a mark has. */
  int owner(Mark mark) {
    return owner(mark.band(), slots.slotOf(mark.second()));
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
