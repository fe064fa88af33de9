package dev.tallyring.formats.internal.forward;

import static dev.tallyring.formats.internal.sample.SampleSchedule.ceil;
import static dev.tallyring.formats.internal.sample.SampleSchedule.floor;

import dev.tallyring.formats.internal.remote.RemoteSample;
import dev.tallyring.formats.internal.remote.RemoteSeries;
import dev.tallyring.formats.internal.sample.Bucket;
import dev.tallyring.formats.internal.sample.BucketBounds;
import dev.tallyring.formats.internal.sample.SampleSchedule;
import dev.tallyring.formats.internal.sample.Totals;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.LongConsumer;

/**
 * Samples the running totals or the histograms of one metric, for one window.
 *
 * <p>They follow the export's {@link SampleSchedule}. In the recent past a silent total is also
 * sampled each minute, since Prometheus forgets a series after five. After a day of silence it gets
 * a stale marker, so that labels which come and go do not pile up.
 */
final class TotalsFeed {
  private static final long HEARTBEAT_SECONDS = 60;

  /** A day, and the sample at the midnight that may end it. */
  static final long ACTIVE_SECONDS = 86_400 + HEARTBEAT_SECONDS;

  private final SentFamily family;
  private final String name;
  private final String bucketName;
  private final BucketBounds bounds;
  private final long stepSeconds;
  private final SendWindow window;

  TotalsFeed(
      SentFamily family, String name, BucketBounds bounds, long stepSeconds, SendWindow window) {
    this.family = family;
    this.name = name;
    bucketName = name + "_bucket";
    this.bounds = bounds;
    this.stepSeconds = stepSeconds;
    this.window = window;
  }

  /** Starts on a series that has data in the window. */
  SeriesFeed open(SentTotal total, SortedMap<String, String> labels) {
    total.labels = labels;
    family.active.add(total);
    return new SeriesFeed(total);
  }

  /** Samples all series to the end of the window, after their data. */
  void finish() {
    family.active.removeIf(total -> !new SeriesFeed(total).finish());
  }

  /** Samples one series. */
  final class SeriesFeed implements LongConsumer {
    private final SentTotal total;
    private final SampleSchedule schedule;

    /** The total; or a histogram's buckets by slot, and then its count and its sum. */
    private final List<RemoteSeries> series = new ArrayList<>(0);

    private SeriesFeed(SentTotal total) {
      this.total = total;
      schedule = total.schedule;
    }

    void add(Bucket bucket) {
      if (Totals.counts(bucket)) {
        long end = Math.max(bucket.endSecond(), window.toSecond);
        long to = ceil(bucket.lastSecond() + 1, stepSeconds);
        grow(
            floor(bucket.firstSecond(), stepSeconds),
            window.isLast ? Math.min(to, end) : to,
            () -> total.totals.add(bucket, bounds));
      }
    }

    /** Takes in data that came after the cursor had passed its time, and what has gone. */
    void catchUp(Totals stored) {
      long from = window.fromSecond;
      long to = ceil(from + 1, stepSeconds);
      grow(from, window.isLast ? Math.min(to, window.toSecond) : to, () -> total.reconcile(stored));
    }

    private void grow(long from, long to, Runnable change) {
      beat(from);
      schedule.beforeIncrease(from, to, window.fromSecond, this);
      int firstSlot = total.totals.firstSlot();
      change.run();
      family.unsaved.add(total);
      // A bucket that is new at the receiver needs a zero, or its first increase is not seen.
      long zeroSecond = Math.max(schedule.sampledSecond, window.fromSecond);
      int end = Math.min(firstSlot, bounds.slots());
      for (int slot = total.totals.firstSlot(); slot < end; slot++) {
        window.add(series(slot), zeroSecond, 0);
      }
    }

    /** Returns whether the series stays active. */
    private boolean finish() {
      long end = window.toSecond;
      boolean wasDue = schedule.isDue();
      beat(end);
      schedule.afterIncrease(end, window.fromSecond, this);
      long staleSecond = schedule.increaseSecond + ACTIVE_SECONDS;
      if (staleSecond < end) {
        if (staleSecond >= Math.max(window.liveSecond, window.fromSecond)) {
          schedule.sample(staleSecond, second -> write(second, /* stale= */ true));
        }
        total.labels = null;
      } else if (window.isLast) {
        schedule.increaseSecond =
            Math.min(schedule.increaseSecond, Math.max(end, schedule.sampledSecond));
        schedule.sample(end, this);
      }
      if (wasDue || window.isLast) {
        family.unsaved.add(total);
      }
      return staleSecond >= end;
    }

    /** Samples each minute of the silence before {@code end}, as far as that is recent. */
    private void beat(long end) {
      if (schedule.increaseSecond == SampleSchedule.NEVER) {
        return;
      }
      long period = Math.max(HEARTBEAT_SECONDS, stepSeconds);
      long from = Math.max(Math.max(window.fromSecond, window.liveSecond), schedule.increaseSecond);
      long until = Math.min(end, schedule.increaseSecond + ACTIVE_SECONDS);
      for (long second = ceil(from, period); second < until; second += period) {
        schedule.afterIncrease(second, window.fromSecond, this);
        schedule.sample(second, this);
      }
    }

    @Override
    public void accept(long second) {
      write(second, /* stale= */ false);
    }

    private void write(long second, boolean stale) {
      Totals totals = total.totals;
      if (!bounds.isHistogram()) {
        window.add(series(0), second, stale ? RemoteSample.STALE : (double) totals.count(0));
        return;
      }
      long count = 0;
      for (int slot = Math.min(totals.firstSlot(), bounds.slots());
          slot <= bounds.slots();
          slot++) {
        count += totals.count(slot);
        window.add(series(slot), second, stale ? RemoteSample.STALE : (double) count);
      }
      if (Double.isFinite(totals.sampleSum)) {
        window.add(
            series(bounds.slots() + 1), second, stale ? RemoteSample.STALE : totals.sampleSum);
      }
    }

    private RemoteSeries series(int index) {
      if (series.isEmpty()) {
        SortedMap<String, String> labels = Objects.requireNonNull(total.labels);
        for (int slot = 0; slot < bounds.slots(); slot++) {
          series.add(new RemoteSeries(bucketName, labels, bounds.text(slot)));
        }
        for (String suffix : bounds.isHistogram() ? List.of("_count", "_sum") : List.of("")) {
          series.add(new RemoteSeries(name + suffix, labels, null));
        }
      }
      return series.get(index);
    }
  }
}
