package dev.tallyring.query.internal.runs;

import dev.tallyring.query.Run;
import dev.tallyring.query.internal.calendar.Grid;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Tier;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The runs of one group. It reads on a day at a time, so only a day's runs are ever held. */
public final class RunRows implements Sequence<Run> {
  private final Scope scope;
  private final RunJoiner joiner;
  private final Scope.Period judge;
  private long at;
  private long periodEnd;

  /** Has {@code judge} tell {@code joiner} about every second of each range that it is given. */
  private RunRows(Scope scope, RunJoiner joiner, Scope.Period judge) {
    this.scope = scope;
    this.joiner = joiner;
    this.judge = judge;
    startPeriod(scope.from());
  }

  /** The runs of a counter or span. */
  public static RunRows ofLevels(Timeline timeline, Map<String, String> group, RunSpec spec) {
    RunJoiner joiner = new RunJoiner(timeline.scope(), group, spec.leastSeconds(), Long::valueOf);
    return new RunRows(
        timeline.scope(), joiner, new LevelJudge(timeline, joiner, spec.above(), spec.below()));
  }

  /** The runs of a gauge. */
  public static RunRows ofSamples(Timeline timeline, Map<String, String> group, RunSpec spec) {
    RunJoiner joiner = new RunJoiner(timeline.scope(), group, spec.leastSeconds(), Score::toSample);
    return new RunRows(
        timeline.scope(), joiner, new SampleJudge(timeline, joiner, spec.above(), spec.below()));
  }

  /** The periods in which a gauge has no sample. */
  public static RunRows ofGaps(Timeline timeline, Map<String, String> group) {
    RunJoiner joiner = new RunJoiner(timeline.scope(), group, 1, Score::toSample);
    return new RunRows(timeline.scope(), joiner, new GapJudge(timeline, joiner));
  }

  @Override
  public @Nullable Run next() {
    Run run;
    while ((run = joiner.poll()) == null && at < scope.to()) {
      long day = Tier.DAY.floor(Math.max(at, scope.metric().firstSecond()));
      long to =
          at > scope.metric().lastSecond()
              ? periodEnd
              : Math.min(periodEnd, day + Grid.DAY_SECONDS);
      scope.deadline().tick();
      judge.accept(at, to);
      at = to;
      if (at == periodEnd) {
        joiner.outside();
        startPeriod(at);
      }
    }
    return run;
  }

  private void startPeriod(long second) {
    at = scope.periodStart(second, scope.to());
    periodEnd = scope.periodEnd(at, scope.to());
  }
}
