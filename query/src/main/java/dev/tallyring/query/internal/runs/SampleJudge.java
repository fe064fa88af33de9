package dev.tallyring.query.internal.runs;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.HeldSample;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;

/**
 * Says at which seconds a gauge lies between two thresholds. It holds a second's last sample until
 * the next, and has no value before its first. For one thread.
 */
final class SampleJudge implements Timeline.Visitor, Scope.Period {
  private final Timeline timeline;
  private final RunJoiner joiner;
  private final double above;
  private final double below;

  private long judgedUntil = Long.MIN_VALUE;
  private double held;

  /** Why a later sample than {@link #held} may have been lost. */
  private Exactness heldDoubt = Exactness.EXACT;

  SampleJudge(Timeline timeline, RunJoiner joiner, double above, double below) {
    this.timeline = timeline;
    this.joiner = joiner;
    this.above = above;
    this.below = below;
  }

  @Override
  public void accept(long from, long to) {
    if (from != judgedUntil) {
      // If the edge cuts a bucket, the walk shows that bucket before this value is used.
      HeldSample before = HeldSample.before(timeline, from, /* onlyInHours= */ false);
      held = before.value();
      heldDoubt = onlyLosses(before.exactness());
      judgedUntil = from;
    }
    timeline.walk(from, to, this);
    holdUntil(to);
  }

  @Override
  public boolean opens(Buckets buckets, int row) {
    double min = buckets.sampleMin(row);
    double max = buckets.sampleMax(row);
    return min < max && !noneIn(min, max);
  }

  private boolean noneIn(double min, double max) {
    return max <= above || min >= below;
  }

  @Override
  public void whole(Buckets buckets, int row) {
    part(buckets, row, buckets.startSecond(row), buckets.endSecond(row));
  }

  @Override
  public void part(Buckets buckets, int row, long from, long to) {
    holdUntil(Math.min(to, buckets.firstSecond(row)));
    long end = Math.min(to, buckets.lastSecond(row));
    if (judgedUntil < end) {
      if (buckets.count(row) == 2) {
        hold(buckets.firstSample(row));
        holdUntil(end);
      } else {
        judgeSummary(buckets, row, judgedUntil, end);
        judgedUntil = end;
      }
    }
    if (buckets.lastSecond(row) < to) {
      hold(buckets.lastSample(row));
    }
  }

  private void judgeSummary(Buckets buckets, int row, long from, long to) {
    double min = buckets.sampleMin(row);
    double max = buckets.sampleMax(row);
    long maxAt = buckets.maxAtSecond(row);
    // The highest sample is worth showing, though it may not have been the last of its second.
    long shown = Score.ofSample(maxAt >= from && maxAt < to ? max : min);
    if (noneIn(min, max)) {
      joiner.outside();
    } else if (min > above && max < below) {
      joiner.inside(from, to, shown, min == max ? shown : Long.MAX_VALUE);
    } else {
      joiner.unknown(from, to, shown, to - from);
    }
  }

  /** Expiry keeps the last sample of every bucket, so it casts no doubt on what is held after. */
  private static Exactness onlyLosses(Exactness reason) {
    return reason == Exactness.EDGE_CUTS_BUCKET || reason == Exactness.SECONDS_EXPIRED
        ? Exactness.EXACT
        : reason;
  }

  private void hold(double sample) {
    held = sample;
    heldDoubt = Exactness.EXACT;
  }

  private void holdUntil(long second) {
    if (second <= judgedUntil) {
      return;
    }
    Scope scope = timeline.scope();
    heldDoubt = heldDoubt.and(onlyLosses(scope.completeness(judgedUntil, second)));
    if (scope.isThinnedOut(judgedUntil, second)) {
      // Before the first value that is known there is none to show.
      joiner.unknown(
          judgedUntil, second, Score.ofSample(Double.isNaN(held) ? 0 : held), second - judgedUntil);
    } else if (held > above && held < below) {
      long score = Score.ofSample(held);
      joiner.inside(judgedUntil, second, score, score);
    } else {
      joiner.outside();
    }
    joiner.doubtUntil(second, heldDoubt);
    judgedUntil = second;
  }
}
