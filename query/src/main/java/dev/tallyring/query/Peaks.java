package dev.tallyring.query;

import dev.tallyring.query.internal.aggregate.AggregateSpec;
import dev.tallyring.query.internal.calendar.DailyHours;
import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.peaks.PeakRows;
import dev.tallyring.query.internal.peaks.PeakSpec;
import dev.tallyring.query.internal.peaks.RankedSteps;
import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Asks for the best window in a range, then the best that overlaps none before it, and so on. Ties
 * go to the earliest, and windows with nothing in them are left out. Immutable, and for any thread.
 *
 * <p>A window's value is its sum for a counter, and its mean for a span or a gauge; one second of a
 * gauge has its highest sample. For spans without a {@link #window}, a peak is a whole period of
 * constant level that is higher than the seconds on both sides.
 */
public final class Peaks extends Question<Peak> {
  private final PeakSpec spec;
  private final @Nullable Aggregate<?> rankedBy;

  Peaks(Query query) {
    this(query, PeakSpec.DEFAULT, /* rankedBy= */ null);
  }

  private Peaks(Query query, PeakSpec spec, @Nullable Aggregate<?> rankedBy) {
    super(query);
    this.spec = spec;
    this.rankedBy = rankedBy;
  }

  private Peaks with(PeakSpec changed) {
    return new Peaks(query, changed, rankedBy);
  }

  /** How long a window is; by default a second. Months and years must be {@link #aligned}. */
  public Peaks window(Step length) {
    return with(spec.withWindow(length.stride()));
  }

  /** As {@link #window(Step)}. */
  public Peaks window(Duration length) {
    return window(Step.of(length));
  }

  /** Makes the windows {@linkplain Aggregation#step(Step) steps}; else they slide by the second. */
  public Peaks aligned() {
    return with(spec.withAlignment());
  }

  /** How many peaks to give at most, for each group; by default 10. */
  public Peaks top(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("Ask for at least 1 peak, not " + count + ".");
    }
    return with(spec.withTop(count));
  }

  /**
   * Also says what each peak was made of, by the values of a label. For a span's period of constant
   * level, that is what was open in its first second.
   */
  public Peaks breakdown(String label) {
    return with(spec.withBreakdown(Objects.requireNonNull(label)));
  }

  /**
   * Ranks {@link #aligned} windows by an aggregate, which is then each peak's value: the hours with
   * the worst {@code p99}, say. A {@linkplain Exactness#ROUNDED rounded} value may be a little
   * higher than the truth.
   *
   * @throws IllegalArgumentException if the aggregate is not a number
   */
  public Peaks rankBy(Aggregate<?> aggregate) {
    return new Peaks(query, spec, aggregate.checkIsNumber());
  }

  @Override
  Tier finestShared() {
    return rankedBy == null ? Tier.HOUR : Tier.SECOND;
  }

  @Override
  boolean needsLabels() {
    return spec.breakdown() != null;
  }

  @Override
  @Nullable Stride stride() {
    return spec.aligned() ? spec.window() : null;
  }

  @Override
  void check(Selection wholeMetric) {
    if (spec.breakdown() != null) {
      Selector.checkHasLabel(wholeMetric, spec.breakdown());
    }
    if (rankedBy != null) {
      rankedBy.checkFits(wholeMetric.metric());
      if (stride() == null) {
        throw new IllegalArgumentException(
            "Only aligned windows can be ranked by " + rankedBy + ". Give a window, and align it.");
      }
    }
    Stride window = spec.window();
    if (window == null || spec.aligned()) {
      return;
    }
    if (window.countsMonths()) {
      throw new IllegalArgumentException(
          "A window of "
              + window
              + " has no fixed length, so it cannot slide. Align it, or give it in days.");
    }
    DailyHours hours = query.time.hours();
    if (!hours.keepsAll() && window.longestSeconds() > hours.lengthSeconds()) {
      throw new IllegalArgumentException(
          "A sliding window of "
              + window
              + " does not fit in the hours kept of each day. Shorten it, or align it.");
    }
  }

  @Override
  Sequence<Peak> answer(Scope scope, SeriesGroup group) {
    SeriesShape shape = SeriesShape.of(scope.kind());
    if (rankedBy != null) {
      AggregateSpec steps = rankedBy.by(Objects.requireNonNull(spec.window()));
      return new RankedSteps(scope, group, spec, reader -> shape.stepValues(scope, reader, steps));
    }
    return new PeakRows(scope, group, spec, reader -> shape.scorer(scope, reader, spec));
  }
}
