package dev.tallyring.formats.internal.forward;

import static dev.tallyring.formats.internal.sample.SampleSchedule.floor;

import dev.tallyring.formats.internal.remote.RemoteSample;
import dev.tallyring.formats.internal.sample.FamilyNames;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Chooses the next window, and reads its samples from one snapshot. For one thread.
 *
 * <p>A window is as long as fits in memory, which the metrics' summaries tell before any series is
 * read: a silent year is one window, and a busy hour many. It is never shorter than a step. The
 * cursor follows the clock only while the store has recent data. Otherwise it waits at the end of
 * the data, so that the next log that is imported is still ahead of it.
 */
final class WindowReader {
  /** How far back time counts as recent. Prometheus takes nothing older than this. */
  private static final long LIVE_SECONDS = 3_600;

  /** Bounds the samples of silent totals, which no summary tells of. */
  private static final long MAX_LIVE_WINDOW_SECONDS = 300;

  private static final double MAX_WEIGHT = 400_000;

  /** Each divides the next. A window ends on the longest that it can, to cut no bucket. */
  private static final long[] EDGE_SECONDS = {86_400, 3_600, 300, 60};

  private final ForwardSettings settings;
  private final ForwardState state;
  private final List<MetricFeed> feeds = new ArrayList<>();

  WindowReader(Snapshot snapshot, ForwardSettings settings, ForwardState state) {
    this.settings = settings;
    this.state = state;
    FamilyNames names = new FamilyNames(snapshot.metrics());
    Selector selector = settings.selector();
    for (Metric metric : snapshot.metrics()) {
      if (selector == null || selector.metric().equals(metric.name())) {
        Selection whole = snapshot.select(metric.name()).orElseThrow();
        (selector == null ? Optional.of(whole) : selector.find(snapshot))
            .ifPresent(series -> feeds.add(new MetricFeed(whole, series, settings, names, state)));
      }
    }
    for (SentFamily family : state.families.values()) {
      if (family.agreedAmount != 0 && snapshot.select(family.id.metric()).isEmpty()) {
        family.forget(family.byKey.values());
        family.agreedAmount = 0;
      }
    }
  }

  /** The second up to which windows must go for all samples to be sent; 0 if there are none. */
  long endSecond() {
    return feeds.stream().mapToLong(MetricFeed::endSecond).max().orElse(0);
  }

  /** Gives a new state its cursor, and returns false if there is no data before {@code end} yet. */
  boolean start(long end) {
    long first = feeds.stream().mapToLong(MetricFeed::firstSecond).min().orElse(end);
    long start = Math.max(settings.fromSecond(), floor(first, settings.stepSeconds()));
    if (Math.max(first, start) >= end) {
      return false;
    }
    state.cursorSecond = start;
    feeds.forEach(feed -> feed.startAt(start));
    return true;
  }

  /**
   * The next window with its samples in time order, or nothing if the cursor has caught up. The
   * state's totals then stand at the window's end, and its cursor does not yet.
   *
   * @param closedSecond no window goes beyond this
   * @param follows whether more windows will be asked for as time passes
   */
  Optional<SendWindow> next(long closedSecond, long nowSecond, boolean follows) {
    long from = state.cursorSecond;
    if (from >= closedSecond && !state.isSending()) {
      return Optional.empty();
    }
    feeds.forEach(feed -> feed.recount(from));
    long liveSecond = nowSecond - LIVE_SECONDS;
    boolean live = follows && endSecond() > liveSecond;
    boolean owes = feeds.stream().anyMatch(MetricFeed::owesSample);
    long limit =
        live ? closedSecond : Math.min(closedSecond, Math.max(endSecond(), owes ? from + 1 : 0));
    long to = state.isSending() ? state.windowEndSecond : chooseEnd(from, limit, liveSecond);
    if (to <= from) {
      return Optional.empty();
    }
    SendWindow window = new SendWindow(from, to, liveSecond, !live && to >= limit);
    feeds.forEach(feed -> feed.sample(window));
    window.samples.sort(Comparator.comparingLong(RemoteSample::second));
    return Optional.of(window);
  }

  private long chooseEnd(long from, long limit, long liveSecond) {
    long shortest = floor(from, settings.stepSeconds()) + settings.stepSeconds();
    long longest = Math.max(from, liveSecond) + MAX_LIVE_WINDOW_SECONDS;
    long to = limit <= longest ? limit : Math.min(limit, Math.max(shortest, align(from, longest)));
    while (to > shortest) {
      long end = to;
      double weight = feeds.stream().mapToDouble(feed -> feed.weight(from, end)).sum();
      if (weight <= MAX_WEIGHT) {
        break;
      }
      double share = Math.max(1.0 / 16, Math.min(0.75, MAX_WEIGHT / weight));
      to = Math.max(shortest, align(from, from + (long) ((double) (to - from) * share)));
    }
    return to;
  }

  /** The roundest edge of a step after {@code from}, up to {@code to}. */
  private long align(long from, long to) {
    for (long length : EDGE_SECONDS) {
      if (length % settings.stepSeconds() == 0 && floor(to, length) > from) {
        return floor(to, length);
      }
    }
    return floor(to, settings.stepSeconds());
  }
}
