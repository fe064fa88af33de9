package dev.tallyring.formats.internal.export;

import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.formats.internal.sample.LabelSpelling;
import dev.tallyring.formats.internal.sample.Renamer;
import dev.tallyring.formats.internal.sample.Signal;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Influx line protocol, in nanoseconds. A metric is a measurement, and each {@link Signal} a field
 * of it. For one thread, and valid until its snapshot closes.
 */
public final class InfluxExport {
  private final Output out;
  private final Consumer<String> notes;
  private final Renamer measurements;

  /** Tells {@code notes} of each name that had to make way for another. */
  public InfluxExport(Output out, Snapshot snapshot, Consumer<String> notes) {
    this.out = out;
    this.notes = notes;
    measurements =
        new Renamer(
            "metric", InfluxExport::legalName, name -> snapshot.select(name).isPresent(), notes);
    for (Metric metric : snapshot.metrics()) {
      String unused = measurements.rename(metric.name()); // Alike, whichever are exported.
    }
  }

  /** Writes all lines. */
  public void write(List<MetricHistory> histories) {
    for (MetricHistory history : histories) {
      Metric metric = history.metric;
      String measurement = escape(measurements.rename(metric.name()));
      LabelSpelling tags =
          new LabelSpelling(
              history.whole,
              key -> key.equals("time") ? "time_" : legalName(key),
              InfluxExport::legalText,
              notes);
      for (Signal signal : Signal.of(metric.kind())) {
        if (signal != Signal.HISTOGRAM) {
          history.write(signal, labels -> lines(measurement, tags.spell(labels), signal));
        }
      }
    }
  }

  private Signal.Sink lines(String measurement, Map<String, String> tags, Signal field) {
    StringBuilder key = new StringBuilder(measurement);
    tags.forEach(
        (tag, value) ->
            key.append(',').append(escapeTag(tag)).append('=').append(escapeTag(value)));
    String prefix = key + " " + field + "=";
    return (second, value) ->
        out.line(
            prefix
                + Numbers.compact(value)
                + (value instanceof Long ? "i " : " ")
                + second
                + (second == 0 ? "" : "000000000"));
  }

  /** A leading underscore is reserved, and a leading hash starts a comment. */
  private static String legalName(String name) {
    return (name.startsWith("_") || name.startsWith("#") ? "x" : "") + legalText(name);
  }

  /**
   * The protocol cannot carry a line break, and its readers disagree on a backslash that comes last
   * or before another special character.
   */
  private static String legalText(String text) {
    return Text.printable(text).replaceAll("\\\\(?=[\\\\, =\"]|$)", "/");
  }

  private static String escape(String text) {
    return text.replace(",", "\\,").replace(" ", "\\ ");
  }

  private static String escapeTag(String text) {
    return escape(text).replace("=", "\\=");
  }
}
