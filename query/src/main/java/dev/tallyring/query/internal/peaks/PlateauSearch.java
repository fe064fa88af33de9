package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.Outline;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;

/**
 * Finds a span's highest periods of constant level that are higher than the seconds on both sides.
 * What lies outside the range, or the query's hours, counts as lower.
 *
 * <p>It follows the least level that each second is proven to have had, and opens only the buckets
 * that could get into the ranking.
 */
final class PlateauSearch extends Outline implements Scope.Period {
  private final Timeline timeline;
  private final Ranking ranking;

  // The period of one proven level that reaches up to the present second.
  private long start;
  private long end;
  private long level;
  private boolean rose;

  /** Whether its seconds are known, and the one before it is known to be lower. */
  private boolean certain;

  /** The most that its last second held. */
  private long lastHigh;

  private PlateauSearch(Timeline timeline, int top) {
    this.timeline = timeline;
    this.ranking = new Ranking(top);
  }

  static Sequence<Candidate> find(Timeline timeline, int top) {
    Scope scope = timeline.scope();
    PlateauSearch search = new PlateauSearch(timeline, top);
    scope.forEachPeriod(
        Math.max(scope.from(), scope.metric().firstSecond()),
        Math.min(scope.to(), scope.metric().lastSecond() + 1),
        search);
    return search.ranking.bestFirst();
  }

  @Override
  public void accept(long from, long to) {
    timeline.walk(from, to, this);
    advance(end, end, 0, 0);
  }

  @Override
  public boolean opens(Buckets buckets, int row) {
    long bound = buckets.maxBound(row);
    return ranking.admits(bound) && floorOf(buckets, row) < bound;
  }

  @Override
  protected void stretch(long from, long to, long low, long high) {
    if (from > end) {
      advance(end, from, 0, 0);
    }
    advance(from, to, low, high);
    // A stretch that cannot get in was perhaps not opened, and casts no doubt on those that did.
    if (low < high && ranking.admits(high)) {
      ranking.suspect(low == level && start < from ? start : from, high);
    }
  }

  private void advance(long from, long to, long low, long high) {
    if (low != level) {
      if (rose && low < level) {
        boolean exact = certain && high < level;
        ranking.offer(start, end, level, exact ? Exactness.EXACT : Exactness.SECONDS_EXPIRED);
        if (!exact) {
          ranking.suspect(start, level);
        }
      }
      start = from;
      rose = low > level;
      certain = lastHigh < low;
      level = low;
    }
    certain &= low == high;
    end = to;
    lastHigh = high;
  }
}
