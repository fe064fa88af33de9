package dev.tallyring.formats.internal.forward;

import dev.tallyring.formats.internal.sample.Bucket;
import dev.tallyring.formats.internal.sample.SampleSchedule;
import dev.tallyring.formats.internal.sample.SeriesScan;
import org.jspecify.annotations.Nullable;

/**
 * Joins the buckets of one series into steps, which the edges of a window cut short. A bucket that
 * is a step or longer passes as it is. For one thread.
 */
final class StepMerger implements SeriesScan.Visitor {
  private final long stepSeconds;
  private final SendWindow window;
  private final SeriesScan.Visitor next;
  private @Nullable Bucket open;

  StepMerger(long stepSeconds, SendWindow window, SeriesScan.Visitor next) {
    this.stepSeconds = stepSeconds;
    this.window = window;
    this.next = next;
  }

  @Override
  public void accept(Bucket bucket) {
    if (open != null && bucket.startSecond() < open.endSecond()) {
      open = merge(open, bucket);
      return;
    }
    flush();
    if (bucket.endSecond() - bucket.startSecond() >= stepSeconds) {
      next.accept(bucket);
      return;
    }
    long start = SampleSchedule.floor(bucket.startSecond(), stepSeconds);
    boolean early = bucket.startSecond() < window.fromSecond;
    long end = Math.min(early ? window.fromSecond : window.toSecond, start + stepSeconds);
    open =
        bucket.over(
            early ? start : Math.max(start, window.fromSecond), Math.max(bucket.endSecond(), end));
  }

  @Override
  public void end() {
    // No window follows in which a level could fall to 0, so a silent last second is kept for that.
    long last = window.toSecond - 1;
    if (window.isLast && open != null && open.endSecond() > last && open.lastSecond() < last) {
      open = open.over(open.startSecond(), last);
    }
    flush();
    next.end();
  }

  private void flush() {
    if (open != null) {
      next.accept(open);
      open = null;
    }
  }

  private static Bucket merge(Bucket early, Bucket late) {
    Bucket.GaugePart one = early.samples();
    Bucket.GaugePart other = late.samples();
    Bucket highest = late.max().doubleValue() > early.max().doubleValue() ? late : early;
    return new Bucket(
        early.startSecond(),
        Math.max(early.endSecond(), late.endSecond()),
        early.firstSecond(),
        late.lastSecond(),
        early.sum().doubleValue() + late.sum().doubleValue(),
        Math.min(early.min().doubleValue(), late.min().doubleValue()),
        highest.max(),
        highest.maxAtSecond(),
        one == null || other == null
            ? null
            : new Bucket.GaugePart(one.count() + other.count(), one.first(), other.last(), null),
        early.exact() && late.exact());
  }
}
