package dev.tallyring.formats.export;

import dev.tallyring.formats.internal.dump.DumpWriter;
import dev.tallyring.formats.internal.export.CsvExport;
import dev.tallyring.formats.internal.export.InfluxExport;
import dev.tallyring.formats.internal.export.MetricHistory;
import dev.tallyring.formats.internal.export.OpenMetricsExport;
import dev.tallyring.formats.internal.export.OutputFile;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.question.StrayLabels;
import dev.tallyring.formats.internal.question.TimeBounds;
import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.formats.internal.sample.HistogramSpec;
import dev.tallyring.query.Selector;
import dev.tallyring.query.Step;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a store's data for another tool: each series apart, and each period as finely as it is
 * kept.
 *
 * <pre>{@code
 * Export.as(ExportFormat.JSONL).write(store, Path.of("metrics.jsonl.gz"));
 * }</pre>
 *
 * <p>A builder, for one thread; it may be written any number of times, also beside recording.
 * Writing throws {@link dev.tallyring.query.NoMatchException} if a selector matches no series, and
 * {@link IllegalArgumentException} for settings that do not fit the format.
 */
public final class Export {
  private static final Duration USUAL_HISTOGRAM_STEP = Duration.ofHours(1);

  private final ExportFormat format;
  private final TimeBounds bounds = new TimeBounds();
  private @Nullable Selector selector;
  private @Nullable Tier tier;
  private @Nullable Step step;
  private Histograms histograms = Histograms.all();
  private Consumer<String> notes = note -> {};

  private Export(ExportFormat format) {
    this.format = Objects.requireNonNull(format);
  }

  /** An export of everything in this format. */
  public static Export as(ExportFormat format) {
    return new Export(format);
  }

  /** Only the series that a {@linkplain Selector#parse selector's text} matches. */
  public Export select(String text) {
    return select(Selector.parse(text));
  }

  /** Only the series that a selector matches. */
  public Export select(Selector series) {
    selector = Objects.requireNonNull(series);
    return this;
  }

  /** Only the buckets that start here or later. */
  public Export from(Instant start) {
    bounds.from(start);
    return this;
  }

  /** Only the buckets that start before this. */
  public Export to(Instant end) {
    bounds.to(end);
    return this;
  }

  /** Only this much time, up to {@link #to} or else to the present of the store's clock. */
  public Export last(Duration length) {
    bounds.last(length);
    return this;
  }

  /** For CSV, the zone of its times and steps. By default UTC. */
  public Export zone(ZoneId zone) {
    bounds.zone(zone);
    return this;
  }

  /** Writes nothing finer than this tier. */
  public Export tier(Tier finest) {
    tier = Objects.requireNonNull(finest);
    return this;
  }

  /** For CSV, in place of a {@link #tier}: a row for each step, also an empty one. */
  public Export step(Step length) {
    step = Objects.requireNonNull(length);
    return this;
  }

  /** For OpenMetrics, which gauges also get a histogram. By default all, sampled each hour. */
  public Export histograms(Histograms chosen) {
    histograms = Objects.requireNonNull(chosen);
    return this;
  }

  /** Whom to tell what the format cannot say, such as a changed name. By default nobody. */
  public Export onNote(Consumer<String> listener) {
    notes = Objects.requireNonNull(listener);
    return this;
  }

  /** Replaces a file once the export is whole. A name that ends in {@code .gz} is gzipped. */
  public void write(Store store, Path file) throws IOException {
    OutputFile.write(file, stream -> write(store, stream));
  }

  /** Writes UTF-8 to a stream, which it flushes and leaves open. */
  public void write(Store store, OutputStream stream) throws IOException {
    TimeRange range = bounds.resolve(store.clock());
    if (step != null && (format != ExportFormat.CSV || tier != null)) {
      throw new IllegalArgumentException("A step is only for CSV, and in place of a tier.");
    } else if (format == ExportFormat.JSONL && (tier != null || range.isBounded())) {
      throw new IllegalArgumentException("JSON Lines hold all tiers and all time.");
    }
    try (Snapshot snapshot = store.snapshot()) {
      write(snapshot, range, store.clock().instant(), new Output(stream));
    } catch (Output.WriteException e) {
      throw (IOException) Objects.requireNonNull(e.getCause());
    }
  }

  private void write(Snapshot snapshot, TimeRange range, Instant now, Output out) {
    List<Selector> selectors =
        selector != null
            ? List.of(selector)
            : snapshot.metrics().stream().map(metric -> Selector.of(metric.name())).toList();
    List<Selection> metrics =
        selectors.stream().map(each -> StrayLabels.select(each, snapshot, notes)).toList();
    Tier finest = tier == null ? Tier.SECOND : tier;
    List<MetricHistory> histories =
        metrics.stream()
            .map(series -> new MetricHistory(snapshot, series, finest, range, now))
            .toList();
    switch (format) {
      case CSV -> {
        CsvExport csv = new CsvExport(out, metrics, range.zone());
        for (int i = 0; i < metrics.size(); i++) {
          if (step != null) {
            csv.writeSteps(metrics.get(i), snapshot, range.query(selectors.get(i)), step);
          } else {
            csv.writeBuckets(histories.get(i));
          }
        }
      }
      case JSONL -> DumpWriter.write(out, snapshot, metrics);
      case OPENMETRICS ->
          new OpenMetricsExport(out, snapshot, histogramSpec(), notes).write(histories);
      case INFLUX -> new InfluxExport(out, snapshot, notes).write(histories);
    }
    out.flush();
    if (!metrics.isEmpty() && metrics.stream().allMatch(each -> range.misses(each.metric()))) {
      range.noteIfOutside(metrics.get(0), notes);
    }
    noteShortfalls(histories);
  }

  private HistogramSpec histogramSpec() {
    long seconds = histograms.step().orElse(USUAL_HISTOGRAM_STEP).toSeconds();
    return new HistogramSpec(histograms::includes, histograms.bucketsPerDoubling(), seconds);
  }

  private void noteShortfalls(List<MetricHistory> histories) {
    if (tier != null && histories.stream().anyMatch(MetricHistory::fellBack)) {
      notes.accept(
          ("Some periods are no longer kept by the " + tier + ",")
              + " and were written as finely as they are kept.");
    }
    if (format != ExportFormat.CSV && histories.stream().anyMatch(MetricHistory::metInexact)) {
      notes.accept(
          "Some values are not exact, and this format cannot say which. A peak is then a lower"
              + " bound; a CSV export marks the periods.");
    }
    if (histories.stream().anyMatch(MetricHistory::lackedHistograms)) {
      notes.accept("The histograms leave out samples that were stored without their sizes.");
    }
  }
}
