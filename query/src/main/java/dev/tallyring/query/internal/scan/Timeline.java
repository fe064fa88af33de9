package dev.tallyring.query.internal.scan;

import dev.tallyring.query.internal.scan.PageCache.Page;
import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.util.EnumMap;
import java.util.Map;

/**
 * The history of some series, stitched across the tiers. It covers a range with the coarsest
 * buckets that fit, and descends only at ragged edges and where a visitor asks. For one thread.
 */
public abstract class Timeline {
  /** Is shown the data of a range in time order. What it is not shown is silent. */
  public interface Visitor {
    /** Whether to show a bucket's finer data in its place, if that is still kept. */
    default boolean opens(Buckets buckets, int row) {
      return false;
    }

    /** A bucket whose data all lies in the range. A gauge's seconds come this way too. */
    void whole(Buckets buckets, int row);

    /** A bucket whose finer data has expired, of which only {@code [from, to)} is in the range. */
    void part(Buckets buckets, int row, long from, long to);

    /** The range may have values of a sum of gauges, in a bucket that shows only a later one. */
    default void hidden() {}

    /** Seconds of a counter or span: {@code values[begin, end)}, the first at {@code second}. */
    default void seconds(long second, long[] values, int begin, int end) {
      throw new IllegalStateException("This visitor is for gauges.");
    }
  }

  private final Scope scope;
  private final SeriesReader reader;
  private final Detail detail;

  private final long first;
  private final long afterLast;
  private final Map<Tier, PageCache<Buckets>> summaries = new EnumMap<>(Tier.class);

  private int lastRow;

  Timeline(Scope scope, SeriesReader reader, Detail detail) {
    this.scope = scope;
    this.reader = reader;
    this.detail = detail;
    this.first = scope.metric().firstSecond();
    this.afterLast = scope.metric().lastSecond() + 1;
  }

  public final Scope scope() {
    return scope;
  }

  public final Selection series() {
    return reader.series();
  }

  /** Whether many other groups are read along with it, which makes each bucket dear. */
  public final boolean isOneOfMany() {
    return reader.isOneOfMany();
  }

  /** What the buckets that it shows can be asked. */
  Detail detail() {
    return detail;
  }

  /** A cache whose pages start and end on the edges of a tier's buckets. */
  final <T> PageCache<T> pages(Tier tier, long pageSeconds, PageCache.Reader<T> source) {
    return new PageCache<>(
        pageSeconds,
        tier.floor(Math.max(scope.from(), first)),
        tier.ceil(Math.min(scope.to(), afterLast)),
        (from, to) -> {
          scope.deadline().check();
          return source.read(from, to);
        });
  }

  private Page<Buckets> page(Tier tier, long from, long to) {
    PageCache<Buckets> pages = summaries.get(tier);
    if (pages == null) {
      long pageSeconds =
          tier == Tier.MINUTE ? 2 * Tier.HOUR.bucketSeconds() : tier.segmentSeconds();
      pages = pages(tier, pageSeconds, (start, end) -> reader.read(tier, start, end, detail));
      summaries.put(tier, pages);
    }
    return pages.get(from, to);
  }

  /** Shows {@code visitor} the data in {@code [from, to)}. */
  public void walk(long from, long to, Visitor visitor) {
    scope.deadline().tick();
    if (from < to && from < afterLast && to > first) {
      // An edge outside the metric's data cuts nothing, so it may as well be the edge of a day.
      long start = from <= first ? Tier.DAY.floor(first) : from;
      long end = to >= afterLast ? Tier.DAY.ceil(afterLast) : to;
      cover(Tier.DAY, start, end, visitor);
    }
  }

  /** Shows {@code visitor} the buckets of one tier, which is kept between these edges of its. */
  public final void walk(Tier tier, long from, long to, Visitor visitor) {
    coverWhole(
        tier, Math.max(from, tier.floor(first)), Math.min(to, tier.ceil(afterLast)), visitor);
  }

  /** Whether minutes cost much less to read than their seconds. */
  public boolean hasCheapMinutes() {
    return true;
  }

  /** Fills {@code into[0, count)} with the seconds of a counter or span. */
  public void readLevels(long from, int count, long[] into) {
    scope.deadline().check();
    series().readSeconds(from, count, into);
  }

  private void cover(Tier tier, long from, long to, Visitor visitor) {
    if (tier == Tier.SECOND
        || (tier == Tier.MINUTE && !hasCheapMinutes() && scope.finestAt(from) == Tier.SECOND)) {
      coverSeconds(Math.max(from, first), Math.min(to, afterLast), visitor);
      return;
    }
    long innerFrom = tier.ceil(from);
    if (innerFrom > to) {
      coverRagged(tier, from, to, visitor);
      return;
    }
    long innerTo = tier.floor(to);
    coverRagged(tier, from, innerFrom, visitor);
    coverWhole(tier, innerFrom, innerTo, visitor);
    coverRagged(tier, innerTo, to, visitor);
  }

  /** Covers a range within one bucket. */
  private void coverRagged(Tier tier, long from, long to, Visitor visitor) {
    if (from == to) {
      return;
    }
    if (scope.finestAt(from).compareTo(tier) < 0) {
      cover(tier.finer(), from, to, visitor);
      return;
    }
    long start = tier.floor(from);
    Buckets buckets = page(tier, start, start + tier.bucketSeconds()).content();
    int row = rowFrom(buckets, start);
    if (row < buckets.size() && buckets.startSecond(row) == start) {
      visitor.part(buckets, row, from, to);
    }
  }

  final void coverWhole(Tier tier, long from, long to, Visitor visitor) {
    for (long at = from; at < to; ) {
      Page<Buckets> page = page(tier, at, to);
      Buckets buckets = page.content();
      int size = buckets.size();
      for (int row = rowFrom(buckets, at); row < size && buckets.startSecond(row) < to; row++) {
        show(tier, buckets, row, visitor);
      }

      at = page.to();
    }
  }

  /** Shows a bucket that lies in the range, or its finer data if the visitor opens it. */
  void show(Tier tier, Buckets buckets, int row, Visitor visitor) {
    if (tier == Tier.SECOND
        || !opens(buckets, row, visitor)
        || !open(tier, buckets, row, visitor)) {
      visitor.whole(buckets, row);
    }
  }

  boolean opens(Buckets buckets, int row, Visitor visitor) {
    return visitor.opens(buckets, row);
  }

  private boolean open(Tier tier, Buckets buckets, int row, Visitor visitor) {
    Tier finest = scope.finestAt(buckets.startSecond(row));
    if (finest.compareTo(tier) >= 0) {
      return false;
    }
    // An hour's seconds are hardly dearer to read than its minutes.
    Tier finer = tier == Tier.HOUR ? finest : tier.finer();
    long from = finer.floor(buckets.firstSecond(row));
    cover(finer, from, finer.ceil(buckets.lastSecond(row) + 1), visitor);
    return true;
  }

  /** Covers a range whose seconds are kept. */
  abstract void coverSeconds(long from, long to, Visitor visitor);

  /** The first row that starts at or after {@code second}; for steps, mostly the next one. */
  final int rowFrom(Buckets buckets, long second) {
    int low = 0;
    int high = buckets.size();
    if (lastRow + 1 < high && buckets.startSecond(lastRow + 1) == second) {
      return ++lastRow;
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (buckets.startSecond(middle) < second) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    lastRow = low;
    return low;
  }
}
