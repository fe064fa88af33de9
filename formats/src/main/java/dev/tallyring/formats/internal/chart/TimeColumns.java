package dev.tallyring.formats.internal.chart;

import dev.tallyring.store.Resolution;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.LongFunction;

/**
 * Divides a range among the columns of a picture. No edge cuts a bucket whose finer data has
 * expired, so each column is exact; a bucket wider than a column is shown by several. Immutable.
 */
final class TimeColumns {
  /** How many buckets a column must span before its edges move to theirs, to be read sooner. */
  private static final int BUCKETS_TO_SNAP = 2;

  final long fromSecond;
  final long toSecond;

  /** The coarsest tier whose buckets spread over several columns; else the second tier. */
  final Tier spreadTier;

  private final long[] starts;
  private final long[] ends;

  TimeColumns(LongFunction<Resolution> kept, long fromSecond, long toSecond, int count) {
    this.fromSecond = fromSecond;
    this.toSecond = toSecond;
    double width = (toSecond - fromSecond) / (double) count;
    long[] edges = new long[count + 1];
    edges[0] = fromSecond;
    edges[count] = toSecond;
    for (int i = 1; i < count; i++) {
      long edge = snap(kept, fromSecond + Math.round(i * width), width);
      edges[i] = Math.max(edges[i - 1], Math.min(toSecond, edge));
    }
    NavigableSet<Long> distinct = new TreeSet<>();
    for (long edge : edges) {
      distinct.add(edge);
    }
    starts = new long[count];
    ends = new long[count];
    Tier spread = Tier.SECOND;
    for (int i = 0; i < count; i++) {
      long middle = fromSecond + (long) ((i + 0.5) * width);
      starts[i] =
          edges[i] < edges[i + 1] ? edges[i] : Objects.requireNonNull(distinct.floor(middle));
      ends[i] = Objects.requireNonNull(distinct.higher(starts[i]));
      Tier finest = finestAt(kept, middle);
      if (finest.compareTo(spread) > 0 && finest.bucketSeconds() >= 2 * width) {
        spread = finest;
      }
    }
    spreadTier = spread;
  }

  /** Where the columns start. */
  List<Instant> edges() {
    List<Instant> edges = new ArrayList<>(starts.length);
    for (long start : starts) {
      edges.add(Instant.ofEpochSecond(start));
    }
    return edges;
  }

  int count() {
    return starts.length;
  }

  long startSecond(int slot) {
    return starts[slot];
  }

  long endSecond(int slot) {
    return ends[slot];
  }

  /** How far along the range a time is, from 0 to 1. */
  double fraction(double second) {
    return (second - fromSecond) / (toSecond - fromSecond);
  }

  /** The column that shows a second of the range. */
  int slotOf(long second) {
    int slot = Math.max(0, Math.min(count() - 1, (int) (fraction(second + 0.5) * count())));
    while (slot > 0 && second < starts[slot]) {
      slot--;
    }
    while (slot < count() - 1 && second >= ends[slot]) {
      slot++;
    }
    return slot;
  }

  private static Tier finestAt(LongFunction<Resolution> kept, long second) {
    boolean stored = second >= 0 && second < Snapshot.END_OF_TIME_SECOND;
    return stored ? kept.apply(second).finest() : Tier.SECOND;
  }

  private static long snap(LongFunction<Resolution> kept, long second, double width) {
    Tier tier = finestAt(kept, second);
    for (Tier coarser : Tier.values()) {
      if (coarser.compareTo(tier) > 0 && coarser.bucketSeconds() <= width / BUCKETS_TO_SNAP) {
        tier = coarser;
      }
    }
    return tier.floor(second + tier.bucketSeconds() / 2);
  }
}
