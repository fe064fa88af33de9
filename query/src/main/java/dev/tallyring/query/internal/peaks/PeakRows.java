package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.Peak;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.query.internal.scan.SeriesReader;
import dev.tallyring.store.Kind;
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
  private final Function<SeriesReader, Scorer> scorers;
  private final Scorer scorer;
  private final boolean plateaus;
  private final Sequence<Candidate> search;
  private final Breakdown parts;

  /** Data missing anywhere in the range may have been a higher peak. */
  private final Exactness completeness;

  /** Has {@code scorers} value the windows of the group, and of the parts of its breakdown. */
  public PeakRows(
      Scope scope, SeriesGroup group, PeakSpec spec, Function<SeriesReader, Scorer> scorers) {
    this.group = group.labels();
    this.scorers = scorers;
    this.scorer = scorers.apply(group.reader());
    this.plateaus = spec.window() == null && scope.kind() == Kind.SPAN;
    this.parts = new Breakdown(scope, group.series(), spec.breakdown());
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
    Number value;
    Scorer.Shares shares;
    if (plateaus) {
      value = window.score();
      // A period of constant level is made of what was open in its first second.
      shares = new SumShares(window.start(), window.start() + 1, window.score(), Long::valueOf);
    } else {
      if (search instanceof SlidingSearch) {
        scorer.recall(window);
      } else {
        scorer.measure(window.start(), window.end());
      }
      value = Objects.requireNonNull(scorer.value());
      exactness = exactness.and(scorer.exactness());
      shares = scorer.shares(window.start(), window.end());
    }
    SortedMap<String, Number> breakdown = new TreeMap<>();
    if (!parts.isEmpty()) {
      parts.forEach(
          (label, reader) -> {
            Number share = shares.of(scorers.apply(reader));
            if (share != null) {
              breakdown.put(label, share);
            }
          });
      exactness = exactness.and(shares.exactness());
    }
    return new Peak(
        group,
        Instant.ofEpochSecond(window.start()),
        Instant.ofEpochSecond(window.end()),
        value,
        Collections.unmodifiableSortedMap(breakdown),
        exactness);
  }
}
