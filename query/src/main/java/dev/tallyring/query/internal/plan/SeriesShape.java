package dev.tallyring.query.internal.plan;

import dev.tallyring.query.Run;
import dev.tallyring.query.internal.aggregate.AggregateSpec;
import dev.tallyring.query.internal.aggregate.Aggregator;
import dev.tallyring.query.internal.aggregate.LevelAggregator;
import dev.tallyring.query.internal.aggregate.SampleAggregator;
import dev.tallyring.query.internal.aggregate.StepValues;
import dev.tallyring.query.internal.aggregate.SumAggregator;
import dev.tallyring.query.internal.peaks.LevelScorer;
import dev.tallyring.query.internal.peaks.PeakSpec;
import dev.tallyring.query.internal.peaks.SampleScorer;
import dev.tallyring.query.internal.peaks.Scorer;
import dev.tallyring.query.internal.runs.RunRows;
import dev.tallyring.query.internal.runs.RunSpec;
import dev.tallyring.query.internal.scan.LevelTimeline;
import dev.tallyring.query.internal.scan.SampleTimeline;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesReader;
import dev.tallyring.query.internal.scan.SummedTimeline;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Selection;
import java.util.Map;

/** What the seconds of a metric hold, and the parts that answer questions about such data. */
public enum SeriesShape {
  /** Counters and spans: each second holds one whole number. */
  LEVELS {
    @Override
    Timeline timeline(Scope scope, SeriesReader reader, Detail detail) {
      return new LevelTimeline(scope, reader, detail);
    }

    @Override
    public boolean hasGaps() {
      return false;
    }

    @Override
    public Aggregator aggregator(Scope scope, SeriesReader reader, AggregateSpec spec) {
      if (spec.needsOnlySums()) {
        return new SumAggregator(timeline(scope, reader, Detail.SUMS));
      }
      Detail detail = spec.needsExtremes() ? forPeaks(reader) : Detail.SUMMARIES;
      return new LevelAggregator(timeline(scope, reader, detail), spec.statistics());
    }

    @Override
    public Scorer scorer(Scope scope, SeriesReader reader, PeakSpec spec) {
      Detail detail = spec.windowSeconds() == 1 ? forPeaks(reader) : Detail.SUMMARIES;
      return new LevelScorer(timeline(scope, reader, detail), spec);
    }

    @Override
    public Sequence<Run> runs(Timeline timeline, Map<String, String> group, RunSpec spec) {
      return RunRows.ofLevels(timeline, group, spec);
    }

    @Override
    public Sequence<Run> silences(Timeline timeline, Map<String, String> group) {
      return runs(timeline, group, RunSpec.UNBOUNDED.withBelow(1));
    }
  },

  /** Gauges: each second holds any number of samples. */
  SAMPLES {
    @Override
    Timeline timeline(Scope scope, SeriesReader reader, Detail detail) {
      return scope.addsUpSeries()
          ? new SummedTimeline(scope, reader, detail)
          : new SampleTimeline(scope, reader, detail);
    }

    @Override
    public boolean hasGaps() {
      return true;
    }

    @Override
    public Aggregator aggregator(Scope scope, SeriesReader reader, AggregateSpec spec) {
      Detail detail = spec.needsHistograms() ? Detail.HISTOGRAMS : Detail.SUMMARIES;
      return new SampleAggregator(timeline(scope, reader, detail), spec.statistics(), spec.fills());
    }

    @Override
    public Scorer scorer(Scope scope, SeriesReader reader, PeakSpec spec) {
      return new SampleScorer(timeline(scope, reader), spec.windowSeconds());
    }

    @Override
    public Sequence<Run> runs(Timeline timeline, Map<String, String> group, RunSpec spec) {
      return RunRows.ofSamples(timeline, group, spec);
    }

    @Override
    public Sequence<Run> silences(Timeline timeline, Map<String, String> group) {
      return RunRows.ofGaps(timeline, group);
    }
  };

  /** One pass over the seconds of many groups costs less than each opening the buckets it must. */
  private static Detail forPeaks(SeriesReader reader) {
    return reader.isOneOfMany() ? Detail.EXACT_PEAKS : Detail.SUMMARIES;
  }

  public static SeriesShape of(Kind kind) {
    return switch (kind) {
      case COUNTER, SPAN -> LEVELS;
      case GAUGE -> SAMPLES;
    };
  }

  /** The history of some series. */
  public Timeline timeline(Scope scope, Selection series) {
    return timeline(scope, new SeriesReader(series));
  }

  /** The history of a group. */
  public Timeline timeline(Scope scope, SeriesReader reader) {
    return timeline(scope, reader, Detail.SUMMARIES);
  }

  abstract Timeline timeline(Scope scope, SeriesReader reader, Detail detail);

  /** Whether a second without data is empty, rather than 0. */
  public abstract boolean hasGaps();

  /** What works out the rows of an aggregation. */
  public abstract Aggregator aggregator(Scope scope, SeriesReader reader, AggregateSpec spec);

  /** What values the windows of a search for peaks. */
  public abstract Scorer scorer(Scope scope, SeriesReader reader, PeakSpec spec);

  /** The one aggregate that {@code spec} asks for, step by step. */
  public StepValues stepValues(Scope scope, SeriesReader reader, AggregateSpec spec) {
    return new StepValues(scope, aggregator(scope, reader, spec), spec);
  }

  /** The periods between two thresholds. */
  public abstract Sequence<Run> runs(Timeline timeline, Map<String, String> group, RunSpec spec);

  /** The periods without an event, an open span or a sample. */
  public abstract Sequence<Run> silences(Timeline timeline, Map<String, String> group);
}
