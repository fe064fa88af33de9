package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.TimeSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The segments of one tier. Immutable.
 *
 * <p>Segments may overlap, which lets a commit write only what changed. Seconds add up exactly, so
 * overlapping segments of that tier all count. Summaries do not, so in the other tiers the newest
 * segment whose {@link Area} has a metric and a time is the only one that counts there.
 */
final class Ring {
  /** A range in which a segment's rows of some metric count. */
  record Slice(Segment segment, long fromSecond, long toSecond) {}

  /** How far past the first read of a metric its index reaches, in both directions. */
  private static final int MARGIN_SECONDS = Tier.DAY.bucketSeconds();

  /** One metric's slices, by their start. They are only right for reads within its range. */
  private static final class Index {
    final long fromSecond;
    final long toSecond;
    final List<Slice> slices;

    /** For each slice, the latest end of it and those before it. */
    final long[] reach;

    Index(long fromSecond, long toSecond, List<Slice> slices) {
      this.fromSecond = fromSecond;
      this.toSecond = toSecond;
      this.slices = slices;
      reach = new long[slices.size()];
      for (int i = 0; i < reach.length; i++) {
        reach[i] = Math.max(i == 0 ? 0 : reach[i - 1], slices.get(i).toSecond);
      }
    }
  }

  private final Tier tier;
  private final List<Segment> segments;
  private final Map<Integer, Index> byMetric = new ConcurrentHashMap<>();

  Ring(Tier tier, Collection<Segment> segments) {
    this.tier = tier;
    List<Segment> sorted = new ArrayList<>(segments);
    sorted.sort(Comparator.comparingLong(segment -> segment.ref().number()));
    this.segments = sorted;
  }

  /** In the order in which they were written. */
  List<Segment> segments() {
    return segments;
  }

  /** What a metric has in a range apart from the {@code gone} times, cut to fit. */
  List<Slice> slices(int metric, long fromSecond, long toSecond, TimeSet gone) {
    Index index = indexFor(metric, fromSecond, toSecond);
    List<Slice> found = new ArrayList<>(2);
    for (int i = firstAfter(index.reach, fromSecond); i < index.reach.length; i++) {
      Slice slice = index.slices.get(i);
      if (slice.fromSecond >= toSecond) {
        break;
      }
      addOutside(
          gone,
          slice.segment,
          Math.max(fromSecond, slice.fromSecond),
          Math.min(toSecond, slice.toSecond),
          found);
    }
    return found;
  }

  private static int firstAfter(long[] ascending, long second) {
    int low = 0;
    for (int high = ascending.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (ascending[middle] <= second) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static void addOutside(
      TimeSet hidden, Segment segment, long from, long to, List<Slice> into) {
    for (long at = hidden.nextOut(from, to); at < to; ) {
      long end = hidden.nextIn(at, to);
      into.add(new Slice(segment, at, end));
      at = hidden.nextOut(end, to);
    }
  }

  /**
   * A seal reads many metrics, each around one time, and the next seal has a new ring. So all of a
   * metric's history is only indexed once a read strays from the first.
   */
  private Index indexFor(int metric, long fromSecond, long toSecond) {
    Index index = byMetric.get(metric);
    if (index == null) {
      long end = Math.min(toSecond, Long.MAX_VALUE - MARGIN_SECONDS) + MARGIN_SECONDS;
      index = index(metric, Math.max(0, fromSecond) - MARGIN_SECONDS, end);
      byMetric.putIfAbsent(metric, index);
    } else if (fromSecond < index.fromSecond || toSecond > index.toSecond) {
      index = index(metric, Long.MIN_VALUE, Long.MAX_VALUE);
      byMetric.put(metric, index);
    }
    return index;
  }

  private Index index(int metric, long fromSecond, long toSecond) {
    List<Slice> slices = new ArrayList<>();
    TimeSet superseded = TimeSet.NONE;
    for (int i = segments.size() - 1; i >= 0; i--) {
      Area area = segments.get(i).area();
      if (area.startSecond() < toSecond
          && area.endSecond() > fromSecond
          && area.metrics().contains(metric)) {
        addOutside(superseded, segments.get(i), area.startSecond(), area.endSecond(), slices);
        superseded = tier == Tier.SECOND ? superseded : superseded.plus(area.times());
      }
    }
    slices.sort(Comparator.comparingLong(Slice::fromSecond));
    return new Index(fromSecond, toSecond, slices);
  }
}
