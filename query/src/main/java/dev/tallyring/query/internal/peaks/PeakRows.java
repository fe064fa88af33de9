package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.Peak;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Selection;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The peaks of one group: picks the search, and says what each find is worth and was made of. */
public final class PeakRows implements Sequence<Peak> {
  private final Map<String, String> group;
  private final Function<Selection, Scorer> scorers;
  private final Scorer scorer;
  private final boolean plateaus;
  private final Sequence<Candidate> search;
  private final Map<String, Selection> parts;

  /** Data missing anywhere in the range may have been a higher peak. */
  private final Exactness completeness;

  /** Has {@code scorers} value the windows of the group, and of the parts of its breakdown. */
  public PeakRows(
      Scope scope, SeriesGroup group, PeakSpec spec, Function<Selection, Scorer> scorers) {
    this.group = group.labels();
    this.scorers = scorers;
    this.scorer = scorers.apply(group.series());
    this.plateaus = spec.window() == null && scope.kind() == Kind.SPAN;
    this.parts = spec.breakdown() == null ? Map.of() : group.series().groupBy(spec.breakdown());
    this.completeness = scope.completeness(scope.from(), scope.to());
    if (plateaus) {
      this.search = PlateauSearch.find(scorer.timeline(), spec.top());
    } else if (spec.window() != null && spec.hasSteps()) {
      this.search = AlignedSearch.find(scope, scorer, spec.window(), spec.top());
    } else {
      this.search = new SlidingSearch(scope, scorer, spec.windowSeconds(), spec.top());
    }
  }

  @Override
  public @Nullable Peak next() {
    Candidate found = search.next();
    if (found == null) {
      return null;
    }
    Window window = found.window();
    Exactness exactness = found.exactness().and(completeness);
    SortedMap<String, Number> shares = new TreeMap<>();
    Number value;
    if (plateaus) {
      value = window.score();
      exactness = exactness.and(shareLevel(window, shares));
    } else {
      scorer.measure(window.start(), window.end());
      value = Objects.requireNonNull(scorer.value());
      exactness = exactness.and(scorer.exactness()).and(share(window, shares));
    }
    return new Peak(
        group,
        Instant.ofEpochSecond(window.start()),
        Instant.ofEpochSecond(window.end()),
        value,
        Collections.unmodifiableSortedMap(shares),
        exactness);
  }

  /** A period of constant level is made of what was open in its first second. */
  private Exactness shareLevel(Window window, Map<String, Number> shares) {
    long accounted = 0;
    for (Map.Entry<String, Selection> part : parts.entrySet()) {
      long share =
          LevelScorer.leastSum(
              scorers.apply(part.getValue()).timeline(), window.start(), window.start() + 1);
      shares.put(part.getKey(), share);
      accounted += share;
    }
    return parts.isEmpty() || accounted == window.score()
        ? Exactness.EXACT
        : Exactness.SECONDS_EXPIRED;
  }

  private Exactness share(Window window, Map<String, Number> shares) {
    return parts.isEmpty() ? Exactness.EXACT : scorer.breakDown(window, parts, scorers, shares);
  }
}
