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
import dev.tallyring.query.internal.scan.ResummingTimeline;
import dev.tallyring.query.internal.scan.SampleTimeline;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesReader;
import dev.tallyring.query.internal.scan.SparseTimeline;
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
      Timeline timeline = spec.needsPercentiles() ? SparseTimeline.ifSuitable(scope, reader) : null;
      if (timeline == null) {
        timeline = spec.needsExtremes() ? forPeakSeconds(scope, reader) : timeline(scope, reader);
      }
      return new LevelAggregator(timeline, spec.statistics());
    }

    @Override
    public Scorer scorer(Scope scope, SeriesReader reader, PeakSpec spec) {
      boolean ofSeconds = spec.windowSeconds() == 1;
      // An exact summary names the one highest second, and no seconds need be held for that.
      Timeline timeline =
          ofSeconds && spec.top() == 1 ? null : SparseTimeline.ifSuitable(scope, reader);
      if (timeline == null) {
        timeline = ofSeconds ? forPeakSeconds(scope, reader) : timeline(scope, reader);
      }
      return new LevelScorer(timeline, spec);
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
      // A mean must come from the same sums, and be rounded alike, however many groups there are.
      Timeline timeline =
          spec.windowSeconds() == 1 ? timelineToSearch(scope, reader) : timeline(scope, reader);
      return new SampleScorer(timeline, spec.windowSeconds());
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

  private static Timeline forPeakSeconds(Scope scope, SeriesReader reader) {
    return reader.isOneOfMany()
        ? new ResummingTimeline(scope, reader)
        : LEVELS.timeline(scope, reader);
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

  /** The history of a group, for a search that opens many buckets. */
  public Timeline timelineToSearch(Scope scope, SeriesReader reader) {
    Timeline sparse = SparseTimeline.ifSuitable(scope, reader);
    return sparse != null ? sparse : timeline(scope, reader);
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
