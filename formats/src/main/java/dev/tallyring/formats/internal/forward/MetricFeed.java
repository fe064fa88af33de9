package dev.tallyring.formats.internal.forward;

import dev.tallyring.formats.internal.remote.RemoteSeries;
import dev.tallyring.formats.internal.sample.BucketBounds;
import dev.tallyring.formats.internal.sample.FamilyNames;
import dev.tallyring.formats.internal.sample.HistogramSpec;
import dev.tallyring.formats.internal.sample.LabelSpelling;
import dev.tallyring.formats.internal.sample.Renamer;
import dev.tallyring.formats.internal.sample.SampleSchedule;
import dev.tallyring.formats.internal.sample.SeriesScan;
import dev.tallyring.formats.internal.sample.Signal;
import dev.tallyring.formats.internal.sample.TierRange;
import dev.tallyring.formats.internal.sample.Totals;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns one metric of a snapshot into the samples of one window. For one thread. */
final class MetricFeed {
  /** A series with data before the cursor that its total does not count yet. */
  private record Late(SentTotal total, SortedMap<String, String> labels, Totals stored) {}

  private final Selection whole;
  private final Selection series;
  private final Metric metric;
  private final ForwardSettings settings;
  private final FamilyNames names;
  private final List<Signal> signals;
  private final LabelSpelling spelling;
  private final BucketBounds bounds;

  /** Null for a gauge without a histogram. */
  private final @Nullable SentFamily family;

  private final List<Late> late = new ArrayList<>();

  /** Whether it has a level, which falls to 0 in the window after the last bucket with data. */
  private final boolean hasLevel;

  MetricFeed(
      Selection whole,
      Selection series,
      ForwardSettings settings,
      FamilyNames names,
      ForwardState state) {
    this.whole = whole;
    this.series = series;
    this.settings = settings;
    this.names = names;
    metric = series.metric();
    signals = Signal.of(metric.kind());
    spelling = LabelSpelling.forPrometheus(whole, note -> {});
    hasLevel = signals.contains(Signal.VALUE) && signals.contains(Signal.TOTAL);
    HistogramSpec histograms = settings.histograms();
    if (signals.contains(Signal.HISTOGRAM) && histograms.metrics().test(metric.name())) {
      bounds = histograms.boundsOf(metric.name());
      family =
          state.family(new SentFamily.Id(metric.name(), "histogram " + histograms.perDoubling()));
    } else {
      bounds = BucketBounds.NONE;
      boolean hasTotal = signals.contains(Signal.TOTAL);
      family = hasTotal ? state.family(new SentFamily.Id(metric.name(), "" + metric.kind())) : null;
    }
  }

  long firstSecond() {
    return metric.firstSecond();
  }

  /** The second up to which windows must go for all its samples to be sent. */
  long endSecond() {
    long end = metric.lastSecond() + 1;
    return hasLevel ? TierRange.nextEdge(whole, Tier.SECOND, end) + 1 : end;
  }

  /** Whether a total has grown since its last sample, or is about to. */
  boolean owesSample() {
    return !late.isEmpty()
        || (family != null && family.active.stream().anyMatch(total -> total.schedule.isDue()));
  }

  /** Compares the totals with what the store now holds before the cursor. */
  void recount(long cursorSecond) {
    if (family == null) {
      return;
    }
    long amount = amount(0, cursorSecond);
    if (amount == family.agreedAmount) {
      return;
    }
    Set<SentTotal> unseen = new HashSet<>(family.byKey.values());
    Map<SortedMap<String, String>, Totals> stored = new HashMap<>();
    SeriesScan.visitBusy(
        series,
        TierRange.cover(series, Tier.DAY, 0, cursorSecond),
        detail(),
        one -> {
          Totals totals = new Totals();
          stored.put(one.labels(), totals);
          return bucket -> totals.add(bucket, bounds);
        });
    for (var each : stored.entrySet()) {
      if (each.getValue().slots() > 0 && hasTotal(each.getKey())) {
        SentTotal total = family.total(SentTotal.keyOf(each.getKey()));
        unseen.remove(total);
        recount(family, new Late(total, each.getKey(), each.getValue()), cursorSecond);
      }
    }
    family.forget(unseen);
    family.agreedAmount = late.isEmpty() ? amount : SentFamily.UNKNOWN;
  }

  /**
   * Counts what lies before a new cursor into the totals, so that it is not sent as an increase.
   */
  void startAt(long cursorSecond) {
    recount(cursorSecond);
    for (Late found : late) {
      if (found.total.reconcile(found.stored)) {
        Objects.requireNonNull(family).unsaved.add(found.total);
      }
    }
    late.clear();
  }

  private void recount(SentFamily sent, Late found, long cursorSecond) {
    SentTotal total = found.total;
    if (total.isBehind(found.stored)) {
      late.add(found);
    } else if (total.reconcile(found.stored)) {
      sent.unsaved.add(total);
    }
    if (total.labels == null
        && total.schedule.increaseSecond + TotalsFeed.ACTIVE_SECONDS >= cursorSecond) {
      total.labels = spell(found.labels); // After a restart.
      sent.active.add(total);
    }
  }

  /** A bound on the rows that a window reads and the samples that they become, from summaries. */
  double weight(long fromSecond, long toSecond) {
    double amount = (double) amount(fromSecond, toSecond);
    double seconds = (double) (toSecond - fromSecond);
    int keptSeconds = whole.resolutionAt(fromSecond).finest().bucketSeconds();
    double rows = Math.min(amount, series.size() * Math.ceil(seconds / keptSeconds));
    double histogramSteps = Math.ceil(seconds / settings.histograms().stepSeconds());
    return signals.size() * rows + bounds.slots() * Math.min(rows, series.size() * histogramSteps);
  }

  /** Adds the metric's samples to the window, and moves its totals on to the window's end. */
  void sample(SendWindow window) {
    TotalsFeed totals = family == null ? null : totalsFeed(family, window);
    if (totals != null) {
      late.forEach(it -> totals.open(it.total, spell(it.labels)).catchUp(it.stored));
    }
    long from = window.fromSecond;
    if (hasLevel && from > 0) {
      long stepBefore = SampleSchedule.floor(from - 1, settings.stepSeconds());
      from = whole.resolutionAt(stepBefore).finest().floor(stepBefore);
    }
    if (amount(from, window.toSecond) > 0) {
      List<TierRange> ranges = TierRange.cover(series, Tier.SECOND, from, window.toSecond);

      SeriesScan.visitBusy(series, ranges, detail(), one -> visitor(one.labels(), totals, window));
      if (signals.contains(Signal.COMBINED_PEAK) && series.size() > 1) {
        sampleCombinedPeak(ranges, window);
      }
    }
    if (totals != null && family != null) {
      totals.finish();
      family.agreedAmount = amount(0, window.toSecond);
    }
  }

  private TotalsFeed totalsFeed(SentFamily sent, SendWindow window) {
    Signal signal = bounds.isHistogram() ? Signal.HISTOGRAM : Signal.TOTAL;
    long step = bounds.isHistogram() ? settings.histograms().stepSeconds() : settings.stepSeconds();
    return new TotalsFeed(sent, names.sampleName(metric, signal), bounds, step, window);
  }

  private SeriesScan.Visitor visitor(
      SortedMap<String, String> stored, @Nullable TotalsFeed totals, SendWindow window) {
    SortedMap<String, String> labels = spell(stored);
    List<Signal> plain =
        signals.stream().filter(it -> !it.isCumulative() && it != Signal.COMBINED_PEAK).toList();
    SeriesScan.Visitor steps = steps(plain, labels, window);
    if (totals == null || family == null || !hasTotal(stored)) {
      return steps;
    }
    TotalsFeed.SeriesFeed total = totals.open(family.total(SentTotal.keyOf(stored)), labels);
    return SeriesScan.Visitor.all(List.of(steps, inWindow(window, total::add)));
  }

  /** Leaves out the step before the window, which is read only for a span's level. */
  private static SeriesScan.Visitor inWindow(SendWindow window, SeriesScan.Visitor visitor) {
    return bucket -> {
      if (bucket.startSecond() >= window.fromSecond) {
        visitor.accept(bucket);
      }
    };
  }

  private void sampleCombinedPeak(List<TierRange> ranges, SendWindow window) {
    SeriesScan.Visitor steps = steps(List.of(Signal.COMBINED_PEAK), spell(Map.of()), window);
    for (TierRange range : ranges) {
      if (settings.stepSeconds() > 1 || range.tier() != Tier.SECOND) {
        range.forEachBucket(steps);
      }
    }
    steps.end();
  }

  /** Samples some signals of a series, a step at a time. */
  private SeriesScan.Visitor steps(
      List<Signal> some, SortedMap<String, String> labels, SendWindow window) {
    List<SeriesScan.Visitor> samplers = new ArrayList<>();
    for (Signal signal : some) {
      RemoteSeries remote = new RemoteSeries(names.sampleName(metric, signal), labels, null);
      Signal.Sink sink =
          (second, value) -> {
            if (second >= window.fromSecond) {
              window.add(remote, second, value.doubleValue());
            }
          };
      // A step has its peak also if that is its only sample, so that one series shows all spikes.
      boolean everyStep =
          (signal == Signal.PEAK || signal == Signal.COMBINED_PEAK) && settings.stepSeconds() > 1;
      SeriesScan.Visitor sampler =
          everyStep ? step -> signal.summarize(step, sink) : signal.sampler(sink, window.toSecond);
      samplers.add(signal == Signal.VALUE ? sampler : inWindow(window, sampler));
    }
    return new StepMerger(settings.stepSeconds(), window, SeriesScan.Visitor.all(samplers));
  }

  private Detail detail() {
    return bounds.isHistogram() ? Detail.HISTOGRAMS : Detail.SUMMARIES;
  }

  private boolean hasTotal(Map<String, String> labels) {
    return !bounds.isHistogram() || HistogramSpec.fits(labels);
  }

  /** A label of the series that has the name of an added one gives way, as in a scrape. */
  private SortedMap<String, String> spell(Map<String, String> stored) {
    SortedMap<String, String> own = spelling.spell(stored);
    TreeMap<String, String> all = new TreeMap<>(own);
    settings
        .labels()
        .forEach(
            (key, value) -> {
              String displaced = all.put(key, value);
              if (displaced != null) {
                all.put(Renamer.firstFree("exported_" + key, all::containsKey), displaced);
              }
            });
    return all;
  }

  /** The events, open seconds or samples of the whole metric: one column, whatever its series. */
  private long amount(long fromSecond, long toSecond) {
    long[] amount = {0};
    for (TierRange range : TierRange.cover(whole, Tier.DAY, fromSecond, toSecond)) {
      range.forEachBucket(bucket -> amount[0] += bucket.amount());
    }
    return amount[0];
  }
}
