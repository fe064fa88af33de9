package dev.tallyring.formats.internal.export;

import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.formats.internal.sample.Bucket;
import dev.tallyring.formats.internal.sample.BucketBounds;
import dev.tallyring.formats.internal.sample.HistogramSpec;
import dev.tallyring.formats.internal.sample.OverflowPeriods;
import dev.tallyring.formats.internal.sample.SampleSchedule;
import dev.tallyring.formats.internal.sample.SeriesScan;
import dev.tallyring.formats.internal.sample.Signal;
import dev.tallyring.formats.internal.sample.TierRange;
import dev.tallyring.formats.internal.sample.Totals;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;

/**
 * What an export takes of one metric: some series over a range, each period at the finest tier that
 * is both kept and wanted. For one thread, and valid until its snapshot closes.
 */
public final class MetricHistory {
  /** Takes the samples of one series' histogram. */
  interface HistogramSink {
    /** {@code whole} is all that the series holds, which settles its slots and if it has a sum. */
    void sample(long second, boolean echo, Totals totals, Totals whole);
  }

  /** Samples a total as it stands: at a second, or as an echo a millisecond later. */
  private interface TotalSampler {
    void sample(long second, boolean echo);
  }

  /**
   * A span may last to the year 9999, so its time from so far after the clock is written in days.
   */
  private static final long HORIZON_SECONDS = 7 * 86_400;

  final Selection series;
  final Selection whole;
  final Metric metric;
  private final OverflowPeriods overflow;
  private final long horizonSecond;
  private final Tier finest;
  private final long fromSecond;
  private final long toSecond;
  private boolean fellBack;
  private boolean metInexact;
  private boolean lackedHistograms;

  public MetricHistory(
      Snapshot snapshot, Selection series, Tier finest, TimeRange range, Instant now) {
    this.series = series;
    whole = snapshot.select(series.metric().name()).orElseThrow();
    overflow = new OverflowPeriods(whole);
    horizonSecond =
        switch (series.metric().kind()) {
          case SPAN -> Tier.DAY.ceil(now.getEpochSecond() + HORIZON_SECONDS);
          case COUNTER, GAUGE -> Snapshot.END_OF_TIME_SECOND;
        };
    this.finest = finest;
    metric = series.metric();
    fromSecond = TierRange.nextEdge(series, finest, range.fromSecond());
    toSecond = TierRange.nextEdge(series, finest, range.toSecond());
  }

  /** Whether a bucket so far was coarser than wanted. */
  public boolean fellBack() {
    return fellBack;
  }

  /** Whether a bucket of one series so far was not exact. */
  public boolean metInexact() {
    return metInexact;
  }

  /** Whether a histogram so far had to leave out some of its gauge's samples. */
  public boolean lackedHistograms() {
    return lackedHistograms;
  }

  /** Hands over the buckets with data, series by series. */
  void forEachSeries(Function<Map<String, String>, SeriesScan.Visitor> visitors) {
    visit(ranges(finest), visitors);
  }

  /** Writes any signal but a histogram. {@code sinks} starts the series that has some labels. */
  void write(Signal signal, Function<Map<String, String>, Signal.Sink> sinks) {
    List<TierRange> ranges =
        ranges(finest).stream().filter(range -> signal.needs(metric.kind(), range.tier())).toList();
    long end = toSecond <= metric.lastSecond() ? toSecond : Long.MAX_VALUE;
    if (signal == Signal.TOTAL) {
      SeriesScan.forEachPage(series, page -> writeTotals(page, ranges, sinks));
    } else if (signal == Signal.COMBINED_PEAK) {
      SeriesScan.Visitor peaks = signal.sampler(sinks.apply(Map.of()), end);
      ranges.stream().filter(unused -> series.size() > 1).forEach(it -> it.forEachBucket(peaks));
    } else if (!ranges.isEmpty()) {
      visit(ranges, labels -> signal.sampler(sinks.apply(labels), end));
    }
  }

  void writeHistograms(HistogramSpec spec, Function<Map<String, String>, HistogramSink> sinks) {
    BucketBounds bounds = spec.boundsOf(metric.name());
    List<TierRange> ranges = ranges(spec.tier().compareTo(finest) > 0 ? spec.tier() : finest);
    SeriesScan.forEachPage(
        series,
        page -> {
          List<Totals> before = page.totals(0, fromSecond, bounds);
          List<Totals> whole = page.totals(0, Snapshot.END_OF_TIME_SECOND, bounds);
          page.visit(
              ranges,
              Detail.HISTOGRAMS,
              i -> {
                HistogramSink sink = sinks.apply(page.series().get(i).labels());
                TotalSampler sample =
                    (second, echo) -> sink.sample(second, echo, before.get(i), whole.get(i));
                return new RunningTotal(before.get(i), bounds, spec.stepSeconds(), sample);
              });
        });
  }

  private void writeTotals(
      SeriesScan page, List<TierRange> ranges, Function<Map<String, String>, Signal.Sink> sinks) {
    List<Totals> before = page.totals(0, fromSecond, BucketBounds.NONE);
    visit(
        page,
        ranges,
        i -> {
          Signal.Sink sink = sinks.apply(page.series().get(i).labels());
          Totals total = before.get(i);
          TotalSampler sample =
              (second, echo) -> {
                if (echo) {
                  sink.echo(second, total.count(0));
                } else {
                  sink.sample(second, total.count(0));
                }
              };
          return new RunningTotal(total, BucketBounds.NONE, 1, sample);
        });
  }

  private List<TierRange> ranges(Tier wanted) {
    long split = Math.max(fromSecond, Math.min(toSecond, horizonSecond));
    List<TierRange> ranges = new ArrayList<>(TierRange.cover(series, wanted, fromSecond, split));
    ranges.addAll(TierRange.cover(series, Tier.DAY, split, toSecond));
    return ranges;
  }

  private void visit(
      List<TierRange> ranges, Function<Map<String, String>, SeriesScan.Visitor> visitors) {
    SeriesScan.forEachPage(
        series, page -> visit(page, ranges, i -> visitors.apply(page.series().get(i).labels())));
  }

  /** Notes on the way what the export has to own up to. */
  private void visit(
      SeriesScan page, List<TierRange> ranges, IntFunction<SeriesScan.Visitor> visitors) {
    page.visit(
        ranges,
        Detail.SUMMARIES,
        index -> {
          SeriesScan.Visitor visitor = visitors.apply(index);
          boolean collectsOverflow =
              page.series().get(index).labels().equals(OverflowPeriods.LABELS);
          return new SeriesScan.Visitor() {
            @Override
            public void accept(Bucket bucket) {
              fellBack |= bucket.endSecond() - bucket.startSecond() > finest.bucketSeconds();
              boolean mayLack =
                  !collectsOverflow && overflow.overlaps(bucket.startSecond(), bucket.endSecond());
              metInexact |= mayLack || !bucket.exact();
              visitor.accept(mayLack ? bucket.inexact() : bucket);
            }

            @Override
            public void end() {
              visitor.end();
            }
          };
        });
  }

  /**
   * Samples a total also at both ends of the range, so that all series can be subtracted there.
   *
   * <p>Prometheus 3 leaves a window's left edge out, and with it the sample that says what the
   * total was before. So the start of each usual window that has an increase gets an echo inside
   * it.
   */
  private final class RunningTotal implements SeriesScan.Visitor {
    private final SampleSchedule schedule = new SampleSchedule();
    private final long start = Math.max(fromSecond, metric.firstSecond());
    private final long end = Math.min(toSecond, metric.lastSecond() + 1);
    private final Totals totals;
    private final BucketBounds bounds;
    private final long stepSeconds;
    private final TotalSampler sampler;

    RunningTotal(Totals totals, BucketBounds bounds, long stepSeconds, TotalSampler sampler) {
      this.totals = totals;
      this.bounds = bounds;
      this.stepSeconds = stepSeconds;
      this.sampler = sampler;
      if (start < end) {
        schedule.start(start, before(start));
      }
    }

    @Override
    public void accept(Bucket bucket) {
      if (!Totals.counts(bucket)) {
        lackedHistograms = true;
        return;
      }
      long from = SampleSchedule.floor(bucket.firstSecond(), stepSeconds);
      long to = Math.min(end, SampleSchedule.ceil(bucket.lastSecond() + 1, stepSeconds));
      schedule.beforeIncrease(from, to, start, before(from));
      totals.add(bucket, bounds);
    }

    @Override
    public void end() {
      if (start < end) {
        schedule.silenceUntil(end, start, second -> sampler.sample(second, /* echo= */ false));
      }
    }

    /** Takes the samples that lead up to an increase. */
    private LongConsumer before(long increaseSecond) {
      return second -> {
        sampler.sample(second, /* echo= */ false);
        if (SampleSchedule.opensWindowOf(second, increaseSecond)) {
          sampler.sample(second, /* echo= */ true);
        }
      };
    }
  }
}
