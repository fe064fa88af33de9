package dev.tallyring.formats.internal.sample;

import dev.tallyring.store.Kind;
import dev.tallyring.store.Tier;
import java.util.List;
import java.util.Locale;

/** The ways in which a metric becomes timed samples, for systems that know nothing else. */
public enum Signal {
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
  MEAN("mean value of each summarised period"),
  /** For a gauge, the samples before the sample's time, counted by size. */
  HISTOGRAM("samples so far, by size");

  /** Takes samples, at strictly rising times. */
  public interface Sink {
    void sample(long second, Number value);

    /** Repeats a total's last sample a millisecond later, for a reader that needs that. */
    default void echo(long second, Number value) {}
  }

  public final String meaning;

  Signal(String meaning) {
    this.meaning = meaning;
  }

  /** The signals of a kind. The first carries the metric's own name. */
  public static List<Signal> of(Kind kind) {
    return switch (kind) {
      case COUNTER -> List.of(TOTAL, PEAK, COMBINED_PEAK);
      case SPAN -> List.of(VALUE, TOTAL, PEAK, COMBINED_PEAK);
      case GAUGE -> List.of(VALUE, PEAK, MIN, MEAN, HISTOGRAM);
    };
  }

  /** Whether it is a running total, which {@link SampleSchedule} samples. */
  public boolean isCumulative() {
    return this == TOTAL || this == HISTOGRAM;
  }

  /** Whether the buckets of a tier can give it a sample. */
  public boolean needs(Kind kind, Tier tier) {
    return isCumulative() || this == VALUE || RowShape.of(kind).hasSummaries(tier);
  }

  /**
   * Samples one series, unless this {@linkplain #isCumulative is cumulative}.
   *
   * @param endSecond a span that ends from this second on is not sampled as 0, since it may go on
   */
  public SeriesScan.Visitor sampler(Sink sink, long endSecond) {
    if (this == VALUE) {
      return new ValueSampler(sink, endSecond);
    }
    return bucket -> {
      if (bucket.isSummary()) {
        summarize(bucket, sink);
      }
    };
  }

  /** Takes this signal's figure of a bucket, whether that is a summary or not. */
  public void summarize(Bucket bucket, Sink sink) {
    switch (this) {
      case PEAK, COMBINED_PEAK -> sink.sample(bucket.maxAtSecond(), bucket.max());
      case MIN -> sink.sample(bucket.lastSecond(), bucket.min());
      case MEAN -> {
        if (Double.isFinite(bucket.mean())) {
          sink.sample(bucket.lastSecond(), bucket.mean());
        }
      }
      case TOTAL, VALUE, HISTOGRAM -> throw new IllegalStateException(this + " is no summary.");
    }
  }

  /** The name in lower case, as a suffix or a field. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** A span falls to 0 where silence follows; otherwise a reader would hold its last level. */
  private static final class ValueSampler implements SeriesScan.Visitor {
    private final Sink sink;
    private final long endSecond;
    private long openUntil = Long.MAX_VALUE;

    ValueSampler(Sink sink, long endSecond) {
      this.sink = sink;
      this.endSecond = endSecond;
    }

    @Override
    public void accept(Bucket bucket) {
      Bucket.GaugePart samples = bucket.samples();
      if (samples != null) {
        sink.sample(bucket.lastSecond(), samples.last());
        return;
      }
      closeBefore(bucket.startSecond());
      sink.sample(bucket.startSecond(), bucket.mean());
      openUntil = bucket.endSecond();
    }

    @Override
    public void end() {
      closeBefore(endSecond);
    }

    private void closeBefore(long second) {
      if (openUntil < second) {
        sink.sample(openUntil, 0.0);
      }
    }
  }
}
