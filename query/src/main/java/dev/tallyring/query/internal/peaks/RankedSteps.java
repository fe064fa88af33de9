package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.Peak;
import dev.tallyring.query.internal.aggregate.StepValues;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.query.internal.scan.SeriesReader;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
  private final Breakdown parts;
  private final Function<SeriesReader, StepValues> values;
  private final StepValues steps;
  private final Sequence<Candidate> ranked;
  private final Exactness completeness;

  /** The most that any step whose value is not exact can be worth, and why it is not exact. */
  private final Map<Exactness, Double> doubts = new EnumMap<>(Exactness.class);

  /** Has {@code values} work out the steps of the group, and of the parts of its breakdown. */
  public RankedSteps(
      Scope scope, SeriesGroup group, PeakSpec spec, Function<SeriesReader, StepValues> values) {
    this.group = group.labels();
    this.parts = new Breakdown(scope, group.series(), spec.breakdown());
    this.values = values;
    this.steps = values.apply(group.reader());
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
    SortedMap<String, Number> shares = new TreeMap<>();
    Set<Exactness> reasons =
        EnumSet.of(found.exactness(), completeness, rankOf(value.doubleValue()));
    parts.forEach(
        (label, reader) -> {
          StepValues step = values.apply(reader);
          step.moveTo(window.start(), window.end());
          Number share = step.value();
          if (share != null) {
            shares.put(label, share);
          }
          reasons.add(step.exactness());
        });
    Exactness exactness = reasons.stream().reduce(Exactness.EXACT, Exactness::and);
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
        exactness = exactness.and(Score.doubtOfRank(doubt.getKey()));
      }
    }
    return exactness;
  }
}
