package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.Outline;
import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.Timeline;
import dev.tallyring.store.Buckets;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Tier;
import org.jspecify.annotations.Nullable;

/**
 * Scores the windows of a counter by their sum, and those of a span by their mean.
 *
 * <p>It assumes that no second is negative, so a sum only grows with its period. A search asks
 * three things, and each has its class: {@link SumBounds} says what one window holds, {@link
 * SumCeiling} what any window of a range can hold (or {@link MinuteCeilings}, minute by minute),
 * and {@link SlidingSum} tries the windows one by one.
 *
 * <p>Windows of one length rank alike by sum and by mean, so the score is the sum, which is never
 * rounded. Only a span's steps need the mean: 2 open for a day of 23 hours tie with 2 open for one
 * of 24.
 */
public final class LevelScorer implements Scorer {
  /** Sums of whole minutes say little about a shorter window. */
  private static final long MIN_SLICED_SECONDS = 120;

  private final Timeline timeline;
  private final long windowSeconds;
  private final boolean reportsMean;
  private final boolean ranksByMean;
  private final SumBounds window;
  private final SumCeiling ceiling;
  private final SlidingSum sliding;
  private @Nullable MinuteCeilings minutes;

  public LevelScorer(Timeline timeline, PeakSpec spec) {
    this.timeline = timeline;
    this.windowSeconds = spec.windowSeconds();
    this.reportsMean = timeline.scope().kind() == Kind.SPAN;
    this.ranksByMean = reportsMean && spec.hasSteps();
    this.window = new SumBounds(timeline);
    this.ceiling = new SumCeiling(timeline, spec.windowSeconds());
    this.sliding = new SlidingSum(timeline, spec.windowSeconds());
  }

  @Override
  public Timeline timeline() {
    return timeline;
  }

  @Override
  public void measure(long from, long to) {
    window.clear();
    timeline.scope().forEachPeriod(from, to, window);
  }

  @Override
  public void recall(Window found) {
    if (timeline.scope().keepsSeconds(found.start(), found.end())) {
      window.set(found.end() - found.start(), found.score());
    } else {
      measure(found.start(), found.end());
    }
  }

  @Override
  public long low() {
    return score(window.low(), window.lengthSeconds());
  }

  @Override
  public long high() {
    return score(window.high(), window.lengthSeconds());
  }

  private long score(long sum, long seconds) {
    return ranksByMean && sum > 0 ? Score.ofSample((double) sum / seconds) : Score.ofSum(sum);
  }

  @Override
  public Number value() {
    return valueOf(window.low());
  }

  private Number valueOf(long sum) {
    if (reportsMean) {
      return (double) sum / window.lengthSeconds();
    }
    return sum;
  }

  @Override
  public Exactness exactness() {
    return window.low() == window.high() ? Exactness.EXACT : Exactness.SECONDS_EXPIRED;
  }

  @Override
  public Shares shares(long from, long to) {
    return new SumShares(from, to, window.low(), this::valueOf);
  }

  @Override
  public long @Nullable [] minuteCeilings(long from, long to) {
    if (!timeline.hasCheapMinutes()
        || windowSeconds < MIN_SLICED_SECONDS
        || windowSeconds > MAX_SLICED_SECONDS
        || !timeline.scope().keepsSeconds(from, Tier.MINUTE.ceil(to + windowSeconds))) {
      return null;
    }
    if (minutes == null) {
      minutes = new MinuteCeilings(timeline, windowSeconds);
    }
    return minutes.of(from, to);
  }

  @Override
  public @Nullable Window provenBest(long from, long to) {
    return windowSeconds == 1 ? BestSecond.ofLevels(timeline, from, to) : null;
  }

  @Override
  public long ceiling(long from, long to) {
    long most = ceiling.of(from, to);
    if (ranksByMean && ceiling.highestSecond() > 0) {
      // A mean of large levels is rounded twice, so it can come out just above the highest.
      return score(ceiling.highestSecond(), 1) + 2;
    }
    return Score.ofSum(most);
  }

  @Override
  public Window scan(long from, long to) {
    return sliding.best(from, to);
  }

  @Override
  public void trace(long from, long to, Stretches stretches) {
    timeline.walk(
        from,
        to,
        new Outline() {
          @Override
          public boolean opens(Buckets buckets, int row) {
            return true;
          }

          @Override
          protected void stretch(long start, long end, long least, long most) {
            stretches.stretch(start, end, least == most);
          }
        });
  }
}
