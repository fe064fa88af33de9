package dev.tallyring.formats.internal.sample;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Partition;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Hands over the buckets of many series, one series after the other. For one thread, and valid
 * until their snapshot closes.
 *
 * <p>The files are ordered by time, and hold many series in a block. Reading each series apart
 * would decode each block many times, and reading all at once would hold the whole store in memory.
 * So series are read in chunks whose rows fit in memory, going by the counts of their days.
 */
public final class SeriesScan {
  /** More series than this come oldest first, since sorting needs them all in memory. */
  private static final int PAGE_SERIES = 20_000;

  private static final long CHUNK_ROWS = 200_000;

  /** A row with a histogram takes about as much memory as this many without. */
  private static final int HISTOGRAM_WEIGHT = 8;

  /** Takes the buckets of one series, in time order. */
  public interface Visitor extends Consumer<Bucket> {
    /** There are no more. */
    default void end() {}

    /** A visitor that hands everything to several. */
    static Visitor all(List<Visitor> visitors) {
      return new Visitor() {
        @Override
        public void accept(Bucket bucket) {
          visitors.forEach(each -> each.accept(bucket));
        }

        @Override
        public void end() {
          visitors.forEach(Visitor::end);
        }
      };
    }
  }

  private final Selection whole;
  private final List<Selection> series;
  private final RowShape shape;

  private SeriesScan(Selection whole, List<Selection> series) {
    this.whole = whole;
    this.series = series;
    shape = RowShape.of(whole.metric().kind());
  }

  /** Divides series into scans, sorted by their labels so that equal stores export alike. */
  public static void forEachPage(Selection whole, Consumer<SeriesScan> sink) {
    if (whole.size() <= PAGE_SERIES) {
      List<Selection> sorted = new ArrayList<>();
      split(whole, List.copyOf(whole.labelNames()), sorted);
      sink.accept(new SeriesScan(whole, sorted));
      return;
    }
    for (Iterator<Selection> each = whole.series().iterator(); each.hasNext(); ) {
      List<Selection> page = new ArrayList<>();
      while (each.hasNext() && page.size() < PAGE_SERIES) {
        page.add(each.next());
      }
      sink.accept(new SeriesScan(whole, page));
    }
  }

  /** Visits only the series with data, and all at once: for ranges whose rows fit in memory. */
  public static void visitBusy(
      Selection whole,
      List<TierRange> ranges,
      Detail detail,
      Function<Selection, Visitor> visitors) {
    RowShape shape = RowShape.of(whole.metric().kind());
    Map<Map<String, String>, Visitor> open = new LinkedHashMap<>();
    for (TierRange range : ranges) {
      whole.forEachSeries(
          range.tier(),
          range.fromSecond(),
          range.toSecond(),
          detail,
          (one, rows) -> {
            Visitor visitor = open.computeIfAbsent(one.labels(), unused -> visitors.apply(one));
            shape.unpack(range, rows, detail, visitor);
          });
    }
    open.values().forEach(Visitor::end);
  }

  /** The series of this scan, in the order of their visits. */
  public List<Selection> series() {
    return series;
  }

  /** Visits every series, also one without data. {@code visitors} is given its index. */
  public void visit(List<TierRange> ranges, Detail detail, IntFunction<Visitor> visitors) {
    long limit = CHUNK_ROWS / (detail == Detail.HISTOGRAMS ? HISTOGRAM_WEIGHT : 1);
    long[] rows = mostRows(ranges, limit);
    for (int first = 0, end = 0; first < rows.length; first = end) {
      for (long held = 0; end < rows.length && (end == first || held + rows[end] <= limit); ) {
        held += rows[end++];
      }
      visitChunk(first, end, ranges, detail, visitors);
    }
  }

  /** What each series holds in a range. {@code bounds} makes histograms of gauges. */
  public List<Totals> totals(long fromSecond, long toSecond, BucketBounds bounds) {
    List<Totals> totals = new ArrayList<>();
    visit(
        TierRange.cover(whole, Tier.DAY, fromSecond, toSecond),
        shape == RowShape.SAMPLES ? Detail.HISTOGRAMS : Detail.SUMMARIES,
        index -> {
          Totals total = new Totals();
          totals.add(total);
          return bucket -> total.add(bucket, bounds);
        });
    return totals;
  }

  /**
   * The first series is visited as it is read, so one that is larger than a chunk needs no room.
   */
  private void visitChunk(
      int first, int end, List<TierRange> ranges, Detail detail, IntFunction<Visitor> visitors) {
    record Held(TierRange range, Buckets rows) {}
    List<List<Held>> held = new ArrayList<>();
    for (int i = first + 1; i < end; i++) {
      held.add(new ArrayList<>(0));
    }
    Partition chunk = whole.partition(series.subList(first, end));
    Visitor leader = visitors.apply(first);
    for (TierRange range : ranges) {
      List<Buckets> rows = chunk.read(range.tier(), range.fromSecond(), range.toSecond(), detail);
      shape.unpack(range, rows.get(0), detail, leader);
      for (int i = 1; i < rows.size(); i++) {
        if (rows.get(i).size() > 0) {
          held.get(i - 1).add(new Held(range, rows.get(i)));
        }
      }
    }
    leader.end();
    for (int i = 0; i < held.size(); i++) {
      Visitor visitor = visitors.apply(first + 1 + i);
      held.get(i).forEach(part -> shape.unpack(part.range, part.rows, detail, visitor));
      visitor.end();
    }
  }

  /** For each series, a bound on its rows. It looks at the days only if a blind one is too high. */
  private long[] mostRows(List<TierRange> ranges, long limit) {
    long[] rows = new long[series.size()];
    long buckets = ranges.stream().mapToLong(TierRange::bucketCount).sum();
    if (rows.length == 1 || buckets * rows.length <= limit) {
      Arrays.fill(rows, buckets);
      return rows;
    }
    Partition all = whole.partition(series);
    for (TierRange range : ranges) {
      if (range.tier() == Tier.DAY) {
        Arrays.setAll(rows, i -> rows[i] + range.bucketCount());
        continue;
      }
      long from = Tier.DAY.floor(range.fromSecond());
      List<Buckets> days =
          all.read(Tier.DAY, from, Tier.DAY.ceil(range.toSecond()), Detail.SUMMARIES);
      for (int i = 0; i < rows.length; i++) {
        for (int day = 0; day < days.get(i).size(); day++) {
          rows[i] += Math.min(days.get(i).count(day), range.bucketCount());
        }
      }
    }
    return rows;
  }

  private static void split(Selection some, List<String> labels, List<Selection> sorted) {
    if (some.size() == 1) {
      sorted.add(some);
      return;
    }
    for (Selection group : some.groupBy(labels.get(0)).values()) {
      split(group, labels.subList(1, labels.size()), sorted);
    }
  }
}
