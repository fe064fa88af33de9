package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.calendar.Grid;
import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.store.Tier;

/** Finds the best steps. Days, hours and minutes that cannot hold one are passed over whole. */
final class AlignedSearch {
  /** With fewer steps than this to a bucket, its ceiling costs more than it saves. */
  private static final int STEPS_WORTH_A_CEILING = 4;

  private final Scorer scorer;
  private final Grid grid;
  private final long stepSeconds;
  private final Ranking ranking;

  private AlignedSearch(Scorer scorer, Grid grid, long stepSeconds, int top) {
    this.scorer = scorer;
    this.grid = grid;
    this.stepSeconds = stepSeconds;
    this.ranking = new Ranking(top);
  }

  static Sequence<Candidate> find(Scope scope, Scorer scorer, Stride step, int top) {
    Grid grid = scope.grid(step);
    AlignedSearch search = new AlignedSearch(scorer, grid, step.longestSeconds(), top);
    search.search(
        Math.max(scope.from(), grid.floor(scope.metric().firstSecond())),
        Math.min(scope.to(), grid.next(scope.metric().lastSecond())),
        Tier.DAY);
    return search.ranking.bestFirst();
  }

  /** Searches the steps of a range, about a bucket of {@code tier} at a time. */
  private void search(long from, long to, Tier tier) {
    if (stepSeconds * STEPS_WORTH_A_CEILING > tier.bucketSeconds()) {
      measureEach(from, to);
      return;
    }
    for (long start = from; start < to; ) {
      long end = Math.min(to, grid.next(tier.floor(start) + tier.bucketSeconds() - 1));
      if (ranking.admits(scorer.ceiling(tier.floor(start), tier.ceil(end)))) {
        search(start, end, tier.finer());
      }
      start = end;
    }
  }

  private void measureEach(long from, long to) {
    for (long start = from; start < to; ) {
      long end = Math.min(to, grid.next(start));
      scorer.measure(start, end);
      ranking.offer(start, end, scorer.low(), Exactness.EXACT);
      if (scorer.high() > scorer.low()) {
        ranking.suspect(start, scorer.high());
      }
      start = end;
    }
  }
}
