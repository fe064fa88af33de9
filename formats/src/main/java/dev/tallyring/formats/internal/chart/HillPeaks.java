package dev.tallyring.formats.internal.chart;

import dev.tallyring.query.Peak;
import dev.tallyring.query.Query;
import dev.tallyring.store.Snapshot;
import java.time.Instant;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the peaks to mark on a trace: the highest of each hill. The plain ranking would spend all
 * marks on the seconds of one busy minute, which a picture cannot tell apart.
 *
 * <p>A hill ends where the trace has fallen a third of the way from its top to the median, and no
 * sooner than a fiftieth of the picture from its top. One that rises less than a twentieth as far
 * as the highest is noise.
 */
final class HillPeaks {
  private static final int OVERSHADOWED = -1;

  private final Trace trace;
  private final TimeColumns slots;
  private final double median;
  private final double noise;

  HillPeaks(Trace trace, TimeColumns slots) {
    this.trace = trace;
    this.slots = slots;
    double[] sorted = Arrays.stream(trace.max).filter(Double::isFinite).sorted().toArray();
    median = sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    noise = sorted.length == 0 ? 0 : towards(median, sorted[sorted.length - 1], 1.0 / 20);
  }

  /** The highest column of each hill. */
  IntStream tops() {
    return IntStream.range(0, slots.count())
        .filter(top -> trace.max[top] >= noise)
        .filter(top -> foot(top, -1) != OVERSHADOWED && foot(top, 1) != OVERSHADOWED);
  }

  /** The peak of the hill with this top, by the query that the trace was read from. */
  Stream<Peak> peakAt(int top, Query query, Snapshot snapshot) {
    return query
        .from(Instant.ofEpochSecond(slots.startSecond(foot(top, -1))))
        .to(Instant.ofEpochSecond(slots.endSecond(foot(top, 1))))
        .peaks()
        .top(1)
        .stream(snapshot);
  }

  /** The last column of a hill in one direction. Of equal columns, the earliest is the top. */
  private int foot(int top, int direction) {
    double height = trace.max[top];
    double level = towards(height, median, 1.0 / 3);
    int column = top;
    for (int next = top + direction; next >= 0 && next < slots.count(); next += direction) {
      if (trace.max[next] < level && Math.abs(next - top) > slots.count() / 50) {
        break;
      } else if (trace.max[next] > height || (trace.max[next] == height && next < top)) {
        return OVERSHADOWED;
      }
      column = next;
    }
    return column;
  }

  /** In two products, since the distance between two doubles may not be one. */
  private static double towards(double from, double to, double share) {
    return from + (to * share - from * share);
  }
}
