package dev.tallyring.formats.internal.export;

import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;

/**
 * OpenMetrics 1.0 text with timestamps, as {@code promtool} backfills it. Each {@link Signal} of a
 * metric is a family. For one thread, and valid until its snapshot closes.
 */
public final class OpenMetricsExport {
  private final Output out;
  private final Snapshot snapshot;
  private final BucketWalk history;
  private final Consumer<String> notes;
  private final FamilyNames names;

  /** Tells {@code notes} of each name that had to make way for another. */
  public OpenMetricsExport(
      Output out, Snapshot snapshot, BucketWalk history, Consumer<String> notes) {
    this.out = out;
    this.snapshot = snapshot;
    this.history = history;
    this.notes = notes;
    names = new FamilyNames(snapshot.metrics());
  }

  /** Writes the whole exposition. */
  public void write(List<Selection> metrics) {
    for (Selection series : metrics) {
      Metric metric = series.metric();
      LabelSpelling labels =
          new LabelSpelling(
              snapshot.select(metric.name()).orElseThrow(),
              key -> FamilyNames.legal(key, /* colons= */ false),
              value -> Text.printable(value, "\n"),
              notes);
      for (Signal signal : Signal.of(metric.kind())) {
        signal.write(series, history, new Family(metric, signal, labels));
      }
    }
    out.line("# EOF");
  }

  private static String escape(String text) {
    return text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
  }

  /** Its header waits for its first sample, so a family without any does not appear. */
  private final class Family implements Signal.SeriesSink {
    private final Metric metric;
    private final Signal signal;
    private final LabelSpelling labels;
    private final FamilyNames.Name name;
    private boolean started;

    Family(Metric metric, Signal signal, LabelSpelling labels) {
      this.metric = metric;
      this.signal = signal;
      this.labels = labels;
      name = names.of(metric, signal);
    }

    @Override
    public Signal.Sink series(Map<String, String> ownLabels) {
      StringJoiner braces = new StringJoiner(",", "{", "}").setEmptyValue("");
      labels
          .spell(ownLabels)
          .forEach((key, value) -> braces.add(key + "=\"" + escape(value) + '"'));
      String prefix = name.chosen() + (signal == Signal.TOTAL ? "_total" : "") + braces + " ";
      return (second, value) -> {
        if (!started) {
          start();
        }
        out.line(prefix + Numbers.compact(value) + " " + second);
      };
    }

    private void start() {
      started = true;
      out.line("# TYPE " + name.chosen() + (signal == Signal.TOTAL ? " counter" : " gauge"));
      String help = Text.printable(metric.name()) + ", a " + metric.kind() + ": " + signal.meaning;
      out.line("# HELP " + name.chosen() + " " + escape(help));
      if (!name.chosen().equals(name.wanted())) {
        notes.accept(Renamer.clash(signal + " of", metric.name(), name.wanted(), name.chosen()));
      }
    }
  }
}
