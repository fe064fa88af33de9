package dev.tallyring.formats.internal.export;

import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.formats.internal.sample.BucketBounds;
import dev.tallyring.formats.internal.sample.FamilyNames;
import dev.tallyring.formats.internal.sample.HistogramSpec;
import dev.tallyring.formats.internal.sample.LabelSpelling;
import dev.tallyring.formats.internal.sample.Renamer;
import dev.tallyring.formats.internal.sample.Signal;
import dev.tallyring.store.Metric;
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
  private final HistogramSpec histograms;
  private final Consumer<String> notes;
  private final FamilyNames names;
  private final StringBuilder line = new StringBuilder();

  /** Tells {@code notes} of each name that had to make way for another. */
  public OpenMetricsExport(
      Output out, Snapshot snapshot, HistogramSpec histograms, Consumer<String> notes) {
    this.out = out;
    this.histograms = histograms;
    this.notes = notes;
    names = new FamilyNames(snapshot.metrics());
  }

  /** Writes the whole exposition. */
  public void write(List<MetricHistory> histories) {
    for (MetricHistory history : histories) {
      Metric metric = history.metric;
      LabelSpelling labels = LabelSpelling.forPrometheus(history.whole, notes);
      for (Signal signal : Signal.of(metric.kind())) {
        Family family = new Family(metric, signal);
        if (signal != Signal.HISTOGRAM) {
          history.write(signal, own -> family.series(labels.spell(own)));
        } else if (histograms.metrics().test(metric.name())) {
          BucketBounds bounds = histograms.boundsOf(metric.name());
          history.writeHistograms(histograms, own -> family.histogram(labels.spell(own), bounds));
        }
      }
    }
    out.line("# EOF");
  }

  private static String escape(String text) {
    return text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
  }

  private static StringJoiner braces(Map<String, String> labels) {
    StringJoiner braces = new StringJoiner(",", "{", "}").setEmptyValue("");
    labels.forEach((key, value) -> braces.add(key + "=\"" + escape(value) + '"'));
    return braces;
  }

  /** Its header waits for its first sample, so a family without any does not appear. */
  private final class Family {
    private final Metric metric;
    private final Signal signal;
    private final FamilyNames.Name name;
    private boolean started;

    Family(Metric metric, Signal signal) {
      this.metric = metric;
      this.signal = signal;
      name = names.of(metric, signal);
    }

    Signal.Sink series(Map<String, String> labels) {
      String series = names.sampleName(metric, signal) + braces(labels);
      return new Signal.Sink() {
        @Override
        public void sample(long second, Number value) {
          write(series, value, second, /* echo= */ false);
        }

        @Override
        public void echo(long second, Number value) {
          write(series, value, second, /* echo= */ true);
        }
      };
    }

    MetricHistory.HistogramSink histogram(Map<String, String> labels, BucketBounds bounds) {
      String plain = braces(labels).toString();
      String[] buckets = new String[HistogramSpec.fits(labels) ? bounds.slots() : 0];
      return (second, echo, totals, whole) -> {
        long count = 0;
        for (int slot = whole.firstSlot(); slot < buckets.length; slot++) {
          if (buckets[slot] == null) {
            String bound = HistogramSpec.BOUND_LABEL + "=\"" + bounds.text(slot) + '"';
            buckets[slot] = name.chosen() + "_bucket" + braces(labels).add(bound);
          }
          count += totals.count(slot);
          write(buckets[slot], count, second, echo);
        }
        // The format allows a count only beside a sum, and a sum only if it never falls.
        if (whole.firstSlot() < buckets.length && Double.isFinite(whole.sampleSum)) {
          write(name.chosen() + "_count" + plain, count, second, echo);
          write(name.chosen() + "_sum" + plain, totals.sampleSum, second, echo);
        }
      };
    }

    private void write(String series, Number value, long second, boolean echo) {
      if (!started) {
        start();
      }
      line.setLength(0);
      out.line(
          line.append(series)
              .append(' ')
              .append(Numbers.compact(value))
              .append(' ')
              .append(second)
              .append(echo ? ".001" : ""));
    }

    private void start() {
      started = true;
      String type =
          switch (signal) {
            case TOTAL -> "counter";
            case HISTOGRAM -> "histogram";
            default -> "gauge";
          };
      out.line("# TYPE " + name.chosen() + " " + type);
      String help = Text.printable(metric.name()) + ", a " + metric.kind() + ": " + signal.meaning;
      out.line("# HELP " + name.chosen() + " " + escape(help));
      if (!name.chosen().equals(name.wanted())) {
        notes.accept(Renamer.clash(signal + " of", metric.name(), name.wanted(), name.chosen()));
      }
    }
  }
}
