package dev.tallyring.query.internal.scan;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.calendar.Grid;
import dev.tallyring.store.Tier;

/**
 * The last sample of a gauge before some second.
 *
 * @param value NaN if there is none
 * @param exactness whether it is certain to be the last
 */
public record HeldSample(double value, Exactness exactness) {
  private static final int WIDENING = 16;

  /** Looks ever further back, so that the cost follows the sample's age and not the history's. */
  public static HeldSample before(Timeline timeline, long second, boolean onlyInHours) {
    Scope scope = timeline.scope();
    SamplePool samples = new SamplePool(timeline);
    long to = Math.min(second, scope.metric().lastSecond() + 1);
    boolean inDoubt = false;
    for (long reach = Tier.MINUTE.bucketSeconds();
        to > scope.metric().firstSecond() && Double.isNaN(samples.last());
        reach *= WIDENING) {
      // An edge of our own must not cut a bucket.
      Tier tier = reach < Grid.DAY_SECONDS ? scope.finestAt(to - reach) : Tier.DAY;
      long from = tier.floor(to - reach);
      samples.clear();
      if (onlyInHours) {
        scope.forEachPeriod(from, to, samples);
      } else {
        samples.accept(from, to);
      }
      inDoubt |= samples.isLastInDoubt();
      to = from;
    }
    long since = Double.isNaN(samples.last()) ? 0 : samples.lastAt();
    Exactness exactness = inDoubt ? Exactness.EDGE_CUTS_BUCKET : Exactness.EXACT;
    return new HeldSample(samples.last(), exactness.and(scope.completeness(since, second)));
  }

  /** What is held after {@code samples}, which are those of the next period, up to {@code to}. */
  public HeldSample then(SamplePool samples, Scope scope, long from, long to) {
    boolean none = Double.isNaN(samples.last());
    Exactness since = scope.completeness(none ? from : samples.lastAt(), to);
    if (samples.isLastInDoubt()) {
      since = since.and(Exactness.EDGE_CUTS_BUCKET);
    }
    return none
        ? new HeldSample(value, exactness.and(since))
        : new HeldSample(samples.last(), since);
  }
}
