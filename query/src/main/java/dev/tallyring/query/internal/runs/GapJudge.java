package dev.tallyring.query.internal.runs;

import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;

/** Says which seconds of a gauge are known to have no sample. For one thread. */
final class GapJudge implements Timeline.Visitor, Scope.Period {
  private final Timeline timeline;
  private final RunJoiner joiner;
  private long judgedUntil;

  GapJudge(Timeline timeline, RunJoiner joiner) {
    this.timeline = timeline;
    this.joiner = joiner;
  }

  @Override
  public void accept(long from, long to) {
    judgedUntil = from;
    timeline.walk(from, to, this);
    gapUntil(to);
  }

  @Override
  public boolean opens(Buckets buckets, int row) {
    return true;
  }

  @Override
  public void whole(Buckets buckets, int row) {
    part(buckets, row, buckets.startSecond(row), buckets.endSecond(row));
  }

  @Override
  public void part(Buckets buckets, int row, long from, long to) {
    if (buckets.firstSecond(row) < to && buckets.lastSecond(row) >= from) {
      gapUntil(buckets.firstSecond(row));
      joiner.outside();
      judgedUntil = buckets.lastSecond(row) + 1;
    }
  }

  private void gapUntil(long second) {
    if (judgedUntil < second) {
      joiner.inside(judgedUntil, second, 0, 0);
    }
  }
}
