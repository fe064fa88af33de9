package dev.tallyring.query.internal.runs;

import dev.tallyring.query.internal.scan.Outline;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;

/** Says which seconds of a counter or span lie between two thresholds. For one thread. */
final class LevelJudge extends Outline implements Scope.Period {
  private final Timeline timeline;
  private final RunJoiner joiner;

  // The levels that are in a run, both inclusive.
  private final long least;
  private final long most;

  private long judgedUntil;

  /** How many seconds of the bucket being traced can be in a run. */
  private long capacity;

  LevelJudge(Timeline timeline, RunJoiner joiner, double above, double below) {
    this.timeline = timeline;
    this.joiner = joiner;
    this.least = above < 0 ? 0 : plus((long) above, 1);
    this.most = below >= 0x1p63 ? Long.MAX_VALUE : (long) Math.ceil(Math.max(below, 0)) - 1;
  }

  @Override
  public void accept(long from, long to) {
    judgedUntil = from;
    timeline.walk(from, to, this);
    judge(judgedUntil, to, 0, 0);
  }

  @Override
  public boolean opens(Buckets buckets, int row) {
    long low = floorOf(buckets, row);
    long high = buckets.maxBound(row);
    return !noneIn(low, high) && !(allIn(low, high) && buckets.isPeakExact(row));
  }

  private boolean allIn(long low, long high) {
    return low >= least && high <= most;
  }

  private boolean noneIn(long low, long high) {
    return Math.max(low, least) > Math.min(high, most);
  }

  @Override
  public void whole(Buckets buckets, int row) {
    capacity = capacityOf(buckets, row);
    super.whole(buckets, row);
  }

  @Override
  public void part(Buckets buckets, int row, long from, long to) {
    capacity = capacityOf(buckets, row);
    super.part(buckets, row, from, to);
  }

  /** A bucket has only so many silent seconds, and its sum pays for only so many high ones. */
  private long capacityOf(Buckets buckets, int row) {
    long min = buckets.min(row);
    long count = buckets.count(row);
    if (most < min) {
      return least > 0 ? 0 : buckets.lastSecond(row) + 1 - buckets.firstSecond(row) - count;
    }
    if (least == 0) {
      return Long.MAX_VALUE;
    }
    if (!buckets.isExact(row)) {
      return buckets.sum(row) / least;
    }
    long others = count - buckets.maxSeconds(row);
    long spare = buckets.sum(row) - buckets.max(row) * buckets.maxSeconds(row) - min * others;
    return least > min ? Math.min(others, spare / (least - min)) : others;
  }

  @Override
  protected void stretch(long from, long to, long low, long high) {
    judge(judgedUntil, from, 0, 0);
    judge(from, to, low, high);
    judgedUntil = to;
  }

  private void judge(long from, long to, long low, long high) {
    if (from == to) {
      return;
    }
    if (allIn(low, high)) {
      joiner.inside(from, to, low, high);
    } else if (noneIn(low, high) || capacity == 0) {
      joiner.outside();
    } else {
      joiner.unknown(from, to, low, Math.min(capacity, to - from));
    }
  }
}
