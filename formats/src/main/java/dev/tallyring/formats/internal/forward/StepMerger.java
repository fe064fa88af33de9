package dev.tallyring.formats.internal.forward;

import dev.tallyring.formats.internal.sample.Bucket;
import dev.tallyring.formats.internal.sample.SampleSchedule;
import dev.tallyring.formats.internal.sample.SeriesScan;
import org.jspecify.annotations.Nullable;

/**
 * Joins the buckets of one series into steps, which the edges of a window cut short. A bucket that
 * is a step or longer, or from before the window, passes as it is. For one thread.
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
    if (bucket.endSecond() - bucket.startSecond() >= stepSeconds
        || bucket.startSecond() < window.fromSecond) {
      next.accept(bucket);
    } else {
      long start = SampleSchedule.floor(bucket.startSecond(), stepSeconds);
      long end = Math.max(bucket.endSecond(), Math.min(window.toSecond, start + stepSeconds));
      open = bucket.over(Math.max(start, window.fromSecond), end);
    }
  }

  @Override
  public void end() {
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
