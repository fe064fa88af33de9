package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.Peak;
import dev.tallyring.query.internal.aggregate.StepValues;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.store.Selection;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The steps of one group with the highest value of an aggregate. No summary bounds a percentile, so
 * every step is worked out, and only the best are held.
 */
public final class RankedSteps implements Sequence<Peak> {
  private final Map<String, String> group;
  private final Map<String, Selection> parts;
  private final Function<Selection, StepValues> values;
  private final StepValues steps;
  private final Sequence<Candidate> ranked;
  private final Exactness completeness;

  /** The most that any step whose value is not exact can be worth, and why it is not exact. */
  private final Map<Exactness, Double> doubts = new EnumMap<>(Exactness.class);

  /** Has {@code values} work out the steps of the group, and of the parts of its breakdown. */
  public RankedSteps(
      Scope scope, SeriesGroup group, PeakSpec spec, Function<Selection, StepValues> values) {
    this.group = group.labels();
    this.parts = spec.breakdown() == null ? Map.of() : group.series().groupBy(spec.breakdown());
    this.values = values;
    this.steps = values.apply(group.series());
    this.completeness = scope.completeness(scope.from(), scope.to());
    Ranking ranking = new Ranking(spec.top());
    steps.skipOutsideData();
    while (steps.advance()) {
      Number value = steps.value();
      if (value != null && !steps.isEmpty()) {
        ranking.offer(steps.start(), steps.end(), Score.of(value), steps.exactness());
      }
      if (steps.exactness() != Exactness.EXACT) {
        doubts.merge(steps.exactness(), steps.bounds().high(), Math::max);
      }
    }
    this.ranked = ranking.bestFirst();
  }

  @Override
  public @Nullable Peak next() {
    Candidate found = ranked.next();
    if (found == null) {
      return null;
    }
    Window window = found.window();
    steps.moveTo(window.start(), window.end());
    Number value = Objects.requireNonNull(steps.value());
    Exactness exactness = found.exactness().and(completeness).and(rankOf(value.doubleValue()));
    SortedMap<String, Number> shares = new TreeMap<>();
    for (Map.Entry<String, Selection> part : parts.entrySet()) {
      StepValues step = values.apply(part.getValue());
      step.moveTo(window.start(), window.end());
      Number share = step.value();
      if (share != null) {
        shares.put(part.getKey(), share);
      }
      exactness = exactness.and(step.exactness());
    }
    return new Peak(
        group,
        Instant.ofEpochSecond(window.start()),
        Instant.ofEpochSecond(window.end()),
        value,
        Collections.unmodifiableSortedMap(shares),
        exactness);
  }

  /** Why another step may belong before one of this value, if any may. */
  private Exactness rankOf(double value) {
    Exactness exactness = Exactness.EXACT;
    for (Map.Entry<Exactness, Double> doubt : doubts.entrySet()) {
      if (doubt.getValue() >= value) {
        exactness =
            exactness.and(
                switch (doubt.getKey()) {
                  case SECONDS_EXPIRED, EDGE_CUTS_BUCKET -> Exactness.RANK_UNCERTAIN;
                  default -> doubt.getKey();
                });
      }
    }
    return exactness;
  }
}
