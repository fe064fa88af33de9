package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.store.Tier;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best sliding windows, best first.
 *
 * <p>The possible starts are split into regions, which wait in a queue by the most that a window of
 * theirs can be worth. The front region is narrowed from a day to an hour, and then searched. Once
 * a region is at the front with an actual window, no other can beat that, so most are never opened.
 *
 * <p>It assumes only that a {@link Scorer#ceiling} is never too low. Then every region's key is at
 * least as good as its windows, so a window at the front is the best that is left. A region that
 * overlaps a window already taken is cut down to the starts that do not, and queued again. If
 * expired seconds leave a region's key above its best proven window, that window takes the key's
 * place, and every later rank is marked uncertain.
 *
 * <p>Say Monday's ceiling is 900 and Tuesday's 400. Monday is split, and its best hours have
 * ceilings of 700 and 450. The first is scanned and holds a window of 500, which goes back in the
 * queue and is at its front: that is the peak. The other hour and all Tuesday stay unread.
 */
final class SlidingSearch implements Sequence<Candidate> {
  /**
   * The windows that start in {@code [from, to)}, which lies within one bucket of {@code tier}.
   *
   * @param key no window of the region beats it
   * @param best the best that is proven; null until the region has been searched. It is the key,
   *     unless expired seconds may hide a better one.
   */
  private record Region(long from, long to, Tier tier, Window key, @Nullable Window best)
      implements Comparable<Region> {
    @Override
    public int compareTo(Region other) {
      return key.compareTo(other.key);
    }
  }

  /** About as many seconds as the store decodes at once. */
  private static final long SLICE_SECONDS = 600;

  private final Scope scope;
  private final Scorer scorer;
  private final long length;
  private final PriorityQueue<Region> queue = new PriorityQueue<>();
  private final NavigableSet<Long> takenStarts = new TreeSet<>();
  private final int top;
  private Exactness rank = Exactness.EXACT;

  SlidingSearch(Scope scope, Scorer scorer, long length, int top) {
    this.scope = scope;
    this.scorer = scorer;
    this.length = length;
    this.top = top;
    scope.forEachPeriod(
        Math.max(scope.from(), scope.metric().firstSecond() - length + 1),
        Math.min(scope.to(), scope.metric().lastSecond() + length),
        (from, to) -> split(from, to - length + 1, Tier.DAY, Long.MAX_VALUE));
  }

  @Override
  public @Nullable Candidate next() {
    while (takenStarts.size() < top && !queue.isEmpty()) {
      scope.deadline().tick();
      Region region = queue.remove();
      Window best = region.best;
      Long taken = takenStarts.higher(region.from - length);
      if (taken != null && taken < region.to + length - 1) {
        offer(region.from, taken - length + 1, region.tier, region.key.score());
        offer(taken + length, region.to, region.tier, region.key.score());
      } else if (best == null) {
        open(region);
      } else if (region.key.beats(best)) {
        rank = Exactness.RANK_UNCERTAIN;
        offer(region, best, Window.NONE);
      } else {
        takenStarts.add(best.start());
        queue.add(region);
        return new Candidate(best, rank);
      }
    }
    return null;
  }

  private void open(Region region) {
    long from = region.from;
    long to = region.to;
    long lastOffset = length - 1;
    Window proven = scorer.provenBest(from, to);
    if (proven != null) {
      offer(region, proven, Window.NONE);
      return;
    }
    if (region.tier == Tier.HOUR
        && Math.floorMod(from, SLICE_SECONDS) + to - from > SLICE_SECONDS
        && hasFiner(region, from)
        && slice(from, to, region.key.score())) {
      return;
    }

    if (region.tier != Tier.DAY
        && scope.keepsSeconds(from, to)
        && scope.keepsSeconds(from + lastOffset, to + lastOffset)) {
      Window best = scorer.scan(from, to);
      if (best != null) {
        offer(region, best, Window.NONE);
        return;
      }
    }
    if (region.tier != Tier.MINUTE
        && (hasFiner(region, from)
            || hasFiner(region, from + lastOffset)
            || hasFiner(region, to - 1 + lastOffset))) {
      split(from, to, region.tier.finer(), region.key.score());
    } else {
      // Asking for the ceiling first also reads all the buckets in one piece.
      long ceiling = ceilingOf(from, to, region.tier);
      BreakpointSearch breakpoints =
          new BreakpointSearch(scorer, from, to, length, rank == Exactness.EXACT);
      Window doubt = breakpoints.doubt();
      offer(
          region,
          breakpoints.best(),
          doubt.score() > ceiling ? new Window(from, from + length, ceiling) : doubt);
    }
  }

  private boolean hasFiner(Region region, long second) {
    return scope.finestAt(second).compareTo(region.tier) < 0;
  }

  private void split(long from, long to, Tier tier, long ceiling) {
    for (long start = from; start < to; ) {
      scope.deadline().tick();
      long end = Math.min(to, tier.floor(start) + tier.bucketSeconds());
      offer(start, end, tier, Math.min(ceiling, ceilingOf(start, end, tier)));
      start = end;
    }
  }

  /**
   * Splits an hour by the ceilings of its minutes, which are far tighter, if the scorer has them.
   */
  private boolean slice(long from, long to, long ceiling) {
    long first = Tier.MINUTE.floor(from);
    long[] ceilings = scorer.minuteCeilings(first, Tier.MINUTE.ceil(to));
    if (ceilings == null) {
      return false;
    }
    int minute = 0;
    for (long start = from; start < to; ) {
      long end = Math.min(to, start - Math.floorMod(start, SLICE_SECONDS) + SLICE_SECONDS);
      long own = Score.NONE;
      while (first + (long) minute * Tier.MINUTE.bucketSeconds() < end) {
        own = Math.max(own, ceilings[minute++]);
      }
      offer(start, end, Tier.HOUR, Math.min(ceiling, own));
      start = end;
    }
    return true;
  }

  /** No window that starts in {@code [from, to)} is worth more, by the buckets of {@code tier}. */
  private long ceilingOf(long from, long to, Tier tier) {
    return scorer.ceiling(tier.floor(from), tier.ceil(to - 1 + length));
  }

  private void offer(long from, long to, Tier tier, long ceiling) {
    if (from < to && ceiling != Score.NONE) {
      Window key = new Window(from, from + length, ceiling);
      queue.add(new Region(from, to, tier, key, /* best= */ null));
    }
  }

  private void offer(Region searched, Window best, Window doubt) {
    Window key = doubt.beats(best) ? doubt : best;
    if (key.score() != Score.NONE) {
      queue.add(new Region(searched.from, searched.to, searched.tier, key, best));
    }
  }
}
