package dev.tallyring.formats.internal.sample;

import java.util.function.LongConsumer;

/**
 * Says when a running total is sampled. For one thread.
 *
 * <p>There is a sample on both sides of each increase, so that it is not smeared over the silence
 * before it. Prometheus extrapolates from a window's outer samples to its edges, which would double
 * a lone event, so the edges of the usual windows around each increase get a sample too. The rest
 * of a silence is free. One event at 10:07:30 is sampled at 00:00, 10:00, 10:05, 10:07, 10:07:30,
 * 10:07:31, 10:08, 10:10, 11:00 and midnight.
 *
 * <p>The fields are all its state, so that a forwarder can save it and carry on later.
 */
public final class SampleSchedule {
  /** Stands for no time. */
  public static final long NEVER = -1;

  /** Each divides the next. */
  private static final long[] WINDOW_SECONDS = {60, 300, 3_600, 86_400};

  /** When the last sample was. */
  public long sampledSecond = NEVER;

  /** When the last increase was sampled, or is to be if that is after {@link #sampledSecond}. */
  public long increaseSecond = NEVER;

  /** Starts with a sample. */
  public void start(long second, LongConsumer sink) {
    increaseSecond = second;
    sample(second, sink);
  }

  /**
   * Call before the total grows by the events of a period. Several periods may share their end.
   *
   * @param earliestSecond no sample can be sent for an earlier time
   */
  public void beforeIncrease(long from, long to, long earliestSecond, LongConsumer sink) {
    if (from >= increaseSecond || !isDue()) {
      silenceUntil(Math.max(from, earliestSecond), earliestSecond, sink);
    }
    increaseSecond = Math.max(Math.max(increaseSecond, sampledSecond + 1), to);
  }

  /** Whether the total has grown since its last sample. */
  public boolean isDue() {
    return increaseSecond > sampledSecond;
  }

  /** Samples the last increase if it is over by {@code end}, and the edges after it before that. */
  public void afterIncrease(long end, long earliestSecond, LongConsumer sink) {
    if (increaseSecond == NEVER || increaseSecond > end) {
      return;
    }
    sample(increaseSecond, sink);
    for (long window : WINDOW_SECONDS) {
      long edge = ceil(increaseSecond, window);
      if (edge >= earliestSecond && edge < end) {
        sample(edge, sink);
      }
    }
  }

  /** Samples a silence from the last increase to {@code end}, and at that second. */
  public void silenceUntil(long end, long earliestSecond, LongConsumer sink) {
    afterIncrease(end, earliestSecond, sink);
    for (int i = WINDOW_SECONDS.length - 1; i >= 0; i--) {
      long edge = floor(end, WINDOW_SECONDS[i]);
      if (edge >= earliestSecond) {
        sample(edge, sink);
      }
    }
    sample(end, sink);
  }

  /** Samples at this second, unless that or a later one has been. */
  public void sample(long second, LongConsumer sink) {
    if (second > sampledSecond) {
      sink.accept(second);
      sampledSecond = second;
    }
  }

  /** Whether {@code edge} is the start of one of the usual windows that hold {@code second}. */
  public static boolean opensWindowOf(long edge, long second) {
    for (long window : WINDOW_SECONDS) {
      if (floor(second, window) == edge) {
        return true;
      }
    }
    return false;
  }

  public static long floor(long second, long step) {
    return second - Math.floorMod(second, step);
  }

  public static long ceil(long second, long step) {
    return second + Math.floorMod(-second, step);
  }
}
