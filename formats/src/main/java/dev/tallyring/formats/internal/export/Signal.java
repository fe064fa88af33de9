package dev.tallyring.formats.internal.export;

import dev.tallyring.store.Kind;
import dev.tallyring.store.Selection;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The ways in which a metric becomes timed samples, for systems that know nothing else. */
enum Signal {
  /** For a counter or span, the sum of all seconds before the sample's time. */
  TOTAL("running total"),
  /** A gauge's last sample in a bucket, or a span's mean level. */
  VALUE("value"),
  /** The highest second or sample of a summary, at its own time. */
  PEAK("highest value of each summarised period"),
  /** As {@link #PEAK}, for all series added up. That cannot be worked out from theirs. */
  COMBINED_PEAK("highest second of all series together in each summarised period"),
  /** The lowest sample of a gauge's summary. */
  MIN("lowest value of each summarised period"),
  /** The mean sample of a gauge's summary. */
  MEAN("mean value of each summarised period");

  /** Takes samples, at strictly rising times. */
  interface Sink {
    void sample(long second, Number value);
  }

  final String meaning;

  Signal(String meaning) {
    this.meaning = meaning;
  }

  /** The signals of a kind. The first carries the metric's own name. */
  static List<Signal> of(Kind kind) {
    return switch (kind) {
      case COUNTER -> List.of(TOTAL, PEAK, COMBINED_PEAK);
      case SPAN -> List.of(VALUE, TOTAL, PEAK, COMBINED_PEAK);
      case GAUGE -> List.of(VALUE, PEAK, MIN, MEAN);
    };
  }

  /** Takes the series that a signal has. */
  interface SeriesSink {
    /** Starts a series of the output, which has these labels. */
    Sink series(Map<String, String> labels);
  }

  /** Writes this signal of some series, one after the other. */
  void write(Selection metric, BucketWalk history, SeriesSink out) {
    if (this != COMBINED_PEAK) {
      BucketWalk.forEachSeries(
          metric, series -> sample(series, history, out.series(series.labels())));
    } else if (metric.size() > 1) {
      sample(metric, history, out.series(Map.of()));
    }
  }

  private void sample(Selection series, BucketWalk history, Sink sink) {
    switch (this) {
      case TOTAL -> RunningTotal.write(series, history, sink);
      case VALUE -> values(series, history, sink);
      case PEAK, COMBINED_PEAK ->
          history.forEachSummary(series, bucket -> sink.sample(bucket.maxAtSecond(), bucket.max()));
      case MIN ->
          history.forEachSummary(series, bucket -> sink.sample(bucket.lastSecond(), bucket.min()));
      case MEAN ->
          history.forEachSummary(
              series,
              bucket -> {
                if (Double.isFinite(bucket.mean())) {
                  sink.sample(bucket.lastSecond(), bucket.mean());
                }
              });
    }
  }

  /** A span falls to 0 where silence follows; otherwise a reader would hold its last level. */
  private static void values(Selection series, BucketWalk history, Sink sink) {
    long[] openUntil = {Long.MAX_VALUE};
    history.forEachBucket(
        series,
        bucket -> {
          Bucket.Samples samples = bucket.samples();
          if (samples != null) {
            sink.sample(bucket.lastSecond(), samples.last());
            return;
          }
          if (openUntil[0] < bucket.startSecond()) {
            sink.sample(openUntil[0], 0.0);
          }
          sink.sample(bucket.startSecond(), bucket.mean());
          openUntil[0] = bucket.endSecond();
        });
    if (openUntil[0] != Long.MAX_VALUE && !history.cutsAt(openUntil[0], series.metric())) {
      sink.sample(openUntil[0], 0.0);
    }
  }

  /** The name in lower case, as a suffix or a field. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
