package dev.tallyring.query.internal.plan;

import dev.tallyring.query.Run;
import dev.tallyring.query.internal.aggregate.AggregateSpec;
import dev.tallyring.query.internal.aggregate.Aggregator;
import dev.tallyring.query.internal.aggregate.LevelAggregator;
import dev.tallyring.query.internal.aggregate.SampleAggregator;
import dev.tallyring.query.internal.aggregate.StepValues;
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
import dev.tallyring.query.internal.scan.SummedTimeline;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Selection;
import java.util.Map;

/** What the seconds of a metric hold, and the parts that answer questions about such data. */
public enum SeriesShape {
  /** Counters and spans: each second holds one whole number. */
  LEVELS {
    @Override
    public Timeline timeline(Scope scope, Selection series) {
      return new LevelTimeline(scope, series);
    }

    @Override
    public boolean hasGaps() {
      return false;
    }

    @Override
    public Aggregator aggregator(Timeline timeline, AggregateSpec spec) {
      return new LevelAggregator(timeline, spec.statistics());
    }

    @Override
    public Scorer scorer(Timeline timeline, PeakSpec spec) {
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
    public Timeline timeline(Scope scope, Selection series) {
      return scope.addsUpSeries()
          ? new SummedTimeline(scope, series)
          : new SampleTimeline(scope, series);
    }

    @Override
    public boolean hasGaps() {
      return true;
    }

    @Override
    public Aggregator aggregator(Timeline timeline, AggregateSpec spec) {
      return new SampleAggregator(timeline, spec.statistics(), spec.fills());
    }

    @Override
    public Scorer scorer(Timeline timeline, PeakSpec spec) {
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

  public static SeriesShape of(Kind kind) {
    return switch (kind) {
      case COUNTER, SPAN -> LEVELS;
      case GAUGE -> SAMPLES;
    };
  }

  /** The history of some series. */
  public abstract Timeline timeline(Scope scope, Selection series);

  /** Whether a second without data is empty, rather than 0. */
  public abstract boolean hasGaps();

  /** What works out the rows of an aggregation. */
  public abstract Aggregator aggregator(Timeline timeline, AggregateSpec spec);

  /** What values the windows of a search for peaks. */
  public abstract Scorer scorer(Timeline timeline, PeakSpec spec);

  /** The one aggregate that {@code spec} asks for, step by step. */
  public StepValues stepValues(Scope scope, Selection series, AggregateSpec spec) {
    return new StepValues(scope, aggregator(timeline(scope, series), spec), spec);
  }

  /** The periods between two thresholds. */
  public abstract Sequence<Run> runs(Timeline timeline, Map<String, String> group, RunSpec spec);

  /** The periods without an event, an open span or a sample. */
  public abstract Sequence<Run> silences(Timeline timeline, Map<String, String> group);
}
