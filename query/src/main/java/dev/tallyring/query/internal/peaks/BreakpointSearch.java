package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.Score;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Searches sliding windows whose seconds have expired.
 *
 * <p>What the summaries prove of a window changes its trend only where one of the window's ends
 * meets the edge of a bucket or of a stretch in it. So the best proven window is at such a
 * breakpoint, and a few starts stand for all.
 */
final class BreakpointSearch {
  private record Unknown(long from, long to) {}

  private final NavigableSet<Long> starts = new TreeSet<>();

  /** The starts at which a step forward takes in or lets go of a second that is not known. */
  private final List<Unknown> unknowns = new ArrayList<>();

  private Window best = Window.NONE;
  private Window doubt = Window.NONE;

  /** Searches the windows of {@code length} that start in {@code [from, to)}. */
  BreakpointSearch(Scorer scorer, long from, long to, long length, boolean wantsDoubt) {
    starts.add(from);
    starts.add(to - 1);
    scorer.trace(from, to, (start, end, known) -> mark(start, end, known));
    scorer.trace(
        from + length,
        to - 1 + length,
        (start, end, known) -> mark(start - length, end - length, known));

    long previous = from;
    boolean previousKnown = true;
    for (long start : starts.subSet(from, to)) {
      if (wantsDoubt && start > previous + 1 && !(previousKnown && isKnown(previous, start))) {
        long ceiling = scorer.ceiling(previous + 1, start - 1 + length);
        doubt = doubt.or(previous + 1, previous + 1 + length, ceiling);
      }
      scorer.measure(start, start + length);
      best = best.or(start, start + length, scorer.low());
      doubt = doubt.or(start, start + length, wantsDoubt ? scorer.high() : Score.NONE);
      previous = start;
      previousKnown = scorer.exactness() == Exactness.EXACT;
    }
  }

  /** The best window by what is proven. */
  Window best() {
    return best;
  }

  /** No window can be better than this. */
  Window doubt() {
    return doubt;
  }

  private void mark(long from, long to, boolean known) {
    starts.add(from);
    starts.add(to);
    if (!known) {
      unknowns.add(new Unknown(from, to));
    }
  }

  private boolean isKnown(long from, long to) {
    for (Unknown unknown : unknowns) {
      if (unknown.from < to && unknown.to > from) {
        return false;
      }
    }
    return true;
  }
}
