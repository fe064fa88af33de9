package dev.tallyring.formats.internal.export;

import dev.tallyring.store.Selection;

/**
 * Samples the sum of all seconds so far.
 *
 * <p>There is a sample on both sides of each increase, so that it is not smeared over the silence
 * before it, and at both ends of the range, so that all series can be subtracted there. Prometheus
 * extrapolates from a window's outer samples to its edges, which would double a lone event. So the
 * edges of the usual windows around each increase get a sample too. The rest of a silence is free.
 */
final class RunningTotal {
  /** Each divides the next. */
  private static final long[] WINDOW_SECONDS = {60, 300, 3_600, 86_400};

  private final Signal.Sink sink;
  private long total;
  private long sampledSecond;

  private RunningTotal(Signal.Sink sink, long startSecond, long total) {
    this.sink = sink;
    this.total = total;
    sampledSecond = startSecond - 1;
    sample(startSecond);
  }

  static void write(Selection series, BucketWalk history, Signal.Sink sink) {
    long start = history.startOf(series.metric());
    long end = history.endOf(series.metric());
    if (start < end) {
      RunningTotal running = new RunningTotal(sink, start, history.sumBefore(series));
      history.forEachBucket(series, running::add);
      running.silenceUntil(end);
    }
  }

  private void add(Bucket bucket) {
    silenceUntil(bucket.firstSecond());
    total += bucket.sum().longValue();
    sample(bucket.lastSecond() + 1);
  }

  private void silenceUntil(long endSecond) {
    for (long window : WINDOW_SECONDS) {
      long edge = sampledSecond + Math.floorMod(-sampledSecond, window);
      if (edge < endSecond) {
        sample(edge);
      }
    }
    for (int i = WINDOW_SECONDS.length - 1; i >= 0; i--) {
      sample(endSecond - endSecond % WINDOW_SECONDS[i]);
    }
    sample(endSecond);
  }

  private void sample(long second) {
    if (second > sampledSecond) {
      sink.sample(second, total);
      sampledSecond = second;
    }
  }
}
