package dev.tallyring.formats.internal.chart;

import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.query.Peak;
import dev.tallyring.store.Kind;
import java.time.ZoneId;
import java.time.ZoneOffset;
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

  final String title;
  final Kind kind;
  final ZoneId zone;
  final TimeColumns slots;

  /** The traces that are drawn with their band: for a stack, only the total. */
  final List<Trace> bands;

  /** The traces whose means are stacked, from the bottom up. */
  final List<Trace> layers;

  /** Highest first. */
  final List<Mark> marks;

  /** Sentences on what is left out or not exact. */
  final List<String> notes;

  Plot(
      Plotter.Options options,
      Kind kind,
      TimeColumns slots,
      List<Trace> bands,
      List<Trace> layers,
      List<Mark> marks,
      List<String> notes) {
    this.title = options.title();
    this.zone = options.zone();
    this.kind = kind;
    this.slots = slots;
    this.bands = bands;
    this.layers = layers;
    this.marks = marks;
    this.notes = notes;
  }

  String unit() {
    return switch (kind) {
      case COUNTER -> "per second";
      case SPAN -> "open at once";
      case GAUGE -> "samples";
    };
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
