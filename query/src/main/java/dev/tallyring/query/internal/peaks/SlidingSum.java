package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Timeline;

/**
 * Tries every window of a counter or span that starts in a short range, with a running sum. Only
 * the seconds that enter and leave are read; what lies between comes from summaries. For one
 * thread.
 */
final class SlidingSum {
  private static final int MAX_JOINED_SECONDS = 600;

  private final Timeline timeline;
  private final long windowSeconds;
  private final SumBounds shared;
  private long[] heads = new long[0];
  private long[] tails = new long[0];

  SlidingSum(Timeline timeline, long windowSeconds) {
    this.timeline = timeline;
    this.windowSeconds = windowSeconds;
    this.shared = new SumBounds(timeline);
  }

  /** The best window that starts in {@code [from, to)}. The seconds at both ends must be kept. */
  Window best(long from, long to) {
    int count = (int) (to - from);
    // A short window's two ends share most of their seconds, which are then read once.
    boolean joined =
        windowSeconds <= MAX_JOINED_SECONDS
            && timeline.scope().keepsSeconds(from, to + windowSeconds - 1);
    int shift = joined ? (int) windowSeconds - 1 : 0;
    heads = read(from, count + shift, heads);
    if (!joined) {
      tails = read(from + windowSeconds - 1, count, tails);
    }
    long[] leaving = heads;
    long[] entering = joined ? heads : tails;
    long sum =
        entering[shift] + (joined ? sumOf(heads, shift) : sumOf(from, from + windowSeconds - 1));
    long best = sum;
    int bestAt = 0;
    for (int i = 1; i < count; i++) {
      sum += entering[i + shift] - leaving[i - 1];
      if (sum > best) {
        best = sum;
        bestAt = i;
      }
    }
    return Window.NONE.or(from + bestAt, from + bestAt + windowSeconds, Score.ofSum(best));
  }

  private static long sumOf(long[] values, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += values[i];
    }
    return sum;
  }

  private long sumOf(long from, long to) {
    shared.clear();
    shared.accept(from, to);
    return shared.low();
  }

  private long[] read(long from, int count, long[] buffer) {
    long[] into = buffer.length < count ? new long[count] : buffer;
    timeline.readLevels(from, count, into);
    return into;
  }
}
