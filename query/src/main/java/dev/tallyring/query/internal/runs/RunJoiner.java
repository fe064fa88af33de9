package dev.tallyring.query.internal.runs;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.Run;
import dev.tallyring.query.internal.scan.Scope;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Joins adjoining stretches into runs. For one thread.
 *
 * <p>A run is what is proven to be beyond the threshold for long enough. What is left between runs
 * and seconds that are proven not to be is reported as {@link Exactness#RUN_POSSIBLE}, if a run
 * fits in it. So no run that happened is passed over in silence.
 */
final class RunJoiner {
  /** Adjoining stretches, with their highest second as a range of {@link Score}s. */
  private static final class Chain {
    long start;
    long end;
    long maxLow;
    long maxHigh;

    /** How many of its seconds can be beyond the threshold; 0 while the chain is empty. */
    long capacity;

    void extend(long from, long to, long low, long high, long seconds) {
      boolean empty = capacity == 0;
      start = empty ? from : start;
      maxLow = empty ? low : Math.max(maxLow, low);
      maxHigh = empty ? high : Math.max(maxHigh, high);
      end = to;
      capacity += seconds;
    }
  }

  private final Scope scope;
  private final Map<String, String> group;
  private final long leastSeconds;
  private final LongFunction<Number> values;
  private final Queue<Run> ready = new ArrayDeque<>();
  private final Chain proven = new Chain();

  /** What comes just before {@link #proven}, if that is in doubt. */
  private final Chain possible = new Chain();

  /** For each reason, up to where it casts doubt on what was judged. */
  private final Map<Exactness, Long> doubts = new EnumMap<>(Exactness.class);

  /** Has {@code values} turn the score of a highest second into what is reported. */
  RunJoiner(
      Scope scope, Map<String, String> group, long leastSeconds, LongFunction<Number> values) {
    this.values = values;
    this.scope = scope;
    this.group = group;
    this.leastSeconds = leastSeconds;
  }

  /** Seconds that are all beyond the threshold. */
  void inside(long from, long to, long maxLow, long maxHigh) {
    proven.extend(from, to, maxLow, maxHigh, to - from);
  }

  /** Seconds of which at most {@code capacity} are, which is not 0. */
  void unknown(long from, long to, long maxLow, long capacity) {
    settle(false);
    possible.extend(from, to, maxLow, maxLow, capacity);
  }

  /** Seconds of which none is, or the end of a period. */
  void outside() {
    settle(true);
    flushPossible();
  }

  /** What was last judged, up to {@code second}, may have been otherwise for this reason. */
  void doubtUntil(long second, Exactness reason) {
    if (reason != Exactness.EXACT) {
      doubts.put(reason, second);
    }
  }

  /** The next finished run, if there is one. */
  @Nullable Run poll() {
    return ready.poll();
  }

  private void settle(boolean endKnown) {
    if (proven.capacity >= leastSeconds) {
      boolean exact = endKnown && possible.capacity == 0 && proven.maxLow == proven.maxHigh;
      flushPossible();
      report(proven, exact ? Exactness.EXACT : Exactness.SECONDS_EXPIRED);
    } else if (proven.capacity > 0) {
      possible.extend(proven.start, proven.end, proven.maxLow, proven.maxHigh, proven.capacity);
    }
    proven.capacity = 0;
  }

  private void flushPossible() {
    if (possible.capacity >= leastSeconds) {
      report(possible, Exactness.RUN_POSSIBLE);
    }
    possible.capacity = 0;
  }

  private void report(Chain run, Exactness exactness) {
    // No other reason may hide that a row is not a run at all.
    Exactness marked =
        exactness == Exactness.RUN_POSSIBLE ? exactness : exactness.and(doubtAbout(run));
    ready.add(
        new Run(
            group,
            Instant.ofEpochSecond(run.start),
            Instant.ofEpochSecond(run.end),
            values.apply(run.maxLow),
            marked));
  }

  private Exactness doubtAbout(Chain run) {
    Exactness exactness = scope.completenessAround(run.start, run.end);
    for (Map.Entry<Exactness, Long> doubt : doubts.entrySet()) {
      if (run.start <= doubt.getValue()) {
        exactness = exactness.and(doubt.getKey());
      }
    }
    return exactness;
  }
}
