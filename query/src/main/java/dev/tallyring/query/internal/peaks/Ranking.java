package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Sequence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The best few of windows that are offered in time order and do not overlap. For one thread. */
final class Ranking {
  private static final Comparator<Candidate> BEST_FIRST =
      (a, b) -> a.window().compareTo(b.window());

  private final int top;
  private final PriorityQueue<Candidate> kept = new PriorityQueue<>(BEST_FIRST.reversed());
  private Window doubt = Window.NONE;

  Ranking(int top) {
    this.top = top;
  }

  /** Whether a window from here on could get in with this score. */
  boolean admits(long score) {
    return score > (kept.size() < top ? Score.NONE : kept.element().window().score());
  }

  void offer(long start, long end, long score, Exactness exactness) {
    if (admits(score)) {
      kept.add(new Candidate(new Window(start, end, score), exactness));
      if (kept.size() > top) {
        kept.remove();
      }
    }
  }

  /** Notes that a window from {@code start} on may be worth as much as {@code score}. */
  void suspect(long start, long score) {
    doubt = doubt.or(start, start, score);
  }

  Sequence<Candidate> bestFirst() {
    List<Candidate> ranked = new ArrayList<>();
    for (Candidate found : kept) {
      Exactness rank = found.window().beats(doubt) ? Exactness.EXACT : Exactness.RANK_UNCERTAIN;
      ranked.add(new Candidate(found.window(), found.exactness().and(rank)));
    }
    ranked.sort(BEST_FIRST);
    return Sequence.over(ranked.iterator());
  }
}
