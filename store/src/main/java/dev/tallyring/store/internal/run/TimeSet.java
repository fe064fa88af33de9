package dev.tallyring.store.internal.run;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * A set of seconds since 1970, kept as ranges, so that a long stretch costs no more than a short.
 * Immutable.
 */
public final class TimeSet {
  public static final TimeSet NONE = new TimeSet(new long[0]);
  public static final TimeSet ALL = between(0, Snapshot.END_OF_TIME_SECOND);

  /** The last segment window of a tier reaches past the end of time. */
  private static final long MAX_SECOND = Snapshot.END_OF_TIME_SECOND + Tier.DAY.segmentSeconds();

  private static final int MAX_BOUNDED_RANGES = 256;

  /** Where ranges start and end, strictly ascending. */
  private final long[] edges;

  private TimeSet(long[] edges) {
    this.edges = edges;
  }

  public static TimeSet between(long fromSecond, long toSecond) {
    return fromSecond < toSecond ? new TimeSet(new long[] {fromSecond, toSecond}) : NONE;
  }

  /** The hours with these numbers since 1970. */
  public static TimeSet ofHours(RoaringBitmap hours) {
    Builder set = new Builder();
    for (long from = hours.nextValue(0); from >= 0; ) {
      long to = hours.nextAbsentValue((int) from);
      set.add(from * Tier.HOUR.bucketSeconds(), to * Tier.HOUR.bucketSeconds());
      from = hours.nextValue((int) to);
    }
    return set.build().within(ALL);
  }

  /** Collects ranges in the order of their starts. They may touch or overlap. */
  public static final class Builder {
    private long[] edges = NONE.edges;
    private int size;

    public void add(long fromSecond, long toSecond) {
      if (size > 0 && fromSecond <= edges[size - 1]) {
        edges[size - 1] = Math.max(edges[size - 1], toSecond);
      } else if (fromSecond < toSecond) {
        if (size == edges.length) {
          edges = Arrays.copyOf(edges, Math.max(2, 2 * size));
        }
        edges[size++] = fromSecond;
        edges[size++] = toSecond;
      }
    }

    public TimeSet build() {
      return size == 0 ? NONE : new TimeSet(Arrays.copyOf(edges, size));
    }
  }

  /** Reads what {@link #write} wrote with the same unit. */
  public static TimeSet read(ByteReader in, int unitSeconds) {
    Builder set = new Builder();
    long end = 0;
    for (int count = in.getCount(); count > 0; count--) {
      long start = end + unitSeconds * in.getAtMost((MAX_SECOND - end) / unitSeconds);
      end = start + unitSeconds * in.getAtMost((MAX_SECOND - start) / unitSeconds);
      set.add(start, end);
    }
    return set.build();
  }

  /** Writes a set of whole units: the count of ranges, and the gap before each and its length. */
  public void write(ByteWriter out, int unitSeconds) {
    out.putVarint(ranges());
    long previous = 0;
    for (long edge : edges) {
      out.putVarint(edge / unitSeconds - previous);
      previous = edge / unitSeconds;
    }
  }

  public boolean isEmpty() {
    return edges.length == 0;
  }

  public int ranges() {
    return edges.length / 2;
  }

  public long start(int range) {
    return edges[2 * range];
  }

  public long end(int range) {
    return edges[2 * range + 1];
  }

  /** Where a set that is not empty starts. */
  public long start() {
    return edges[0];
  }

  /** Where a set that is not empty ends. */
  public long end() {
    return edges[edges.length - 1];
  }

  /** How many seconds there are. */
  public long seconds() {
    long seconds = 0;
    for (int range = 0; range < ranges(); range++) {
      seconds += end(range) - start(range);
    }
    return seconds;
  }

  public boolean contains(long second) {
    return edgesUpTo(second) % 2 == 1;
  }

  public boolean covers(long fromSecond, long toSecond) {
    return nextOut(fromSecond, toSecond) == toSecond;
  }

  public boolean overlaps(long fromSecond, long toSecond) {
    return nextIn(fromSecond, toSecond) < toSecond;
  }

  /** The first second in the set from {@code second} on, or {@code limit} if that is sooner. */
  public long nextIn(long second, long limit) {
    return Math.min(limit, contains(second) ? second : edgeAfter(second));
  }

  /** The first second not in the set from {@code second} on, or {@code limit} if that is sooner. */
  public long nextOut(long second, long limit) {
    return Math.min(limit, contains(second) ? edgeAfter(second) : second);
  }

  /** Where the range or gap around {@code second} starts. */
  public long edgeAtOrBefore(long second) {
    int count = edgesUpTo(second);
    return count == 0 ? 0 : edges[count - 1];
  }

  /** Where the range or gap around {@code second} ends; the largest long for the last gap. */
  public long edgeAfter(long second) {
    int count = edgesUpTo(second);
    return count == edges.length ? Long.MAX_VALUE : edges[count];
  }

  private int edgesUpTo(long second) {
    int found = Arrays.binarySearch(edges, second);
    return found >= 0 ? found + 1 : -found - 1;
  }

  public TimeSet plus(TimeSet other) {
    if (isEmpty()) {
      return other;
    }
    return other.isEmpty() || covers(other.start(), other.end())
        ? this
        : combine(other, (a, b) -> a || b);
  }

  public TimeSet minus(TimeSet other) {
    return isEmpty() || !other.overlaps(start(), end()) ? this : combine(other, (a, b) -> a && !b);
  }

  public TimeSet within(TimeSet other) {
    return isEmpty() || other.covers(start(), end()) ? this : combine(other, (a, b) -> a && b);
  }

  public TimeSet within(long fromSecond, long toSecond) {
    return within(between(fromSecond, toSecond));
  }

  private interface Membership {
    boolean of(boolean inThis, boolean inOther);
  }

  private TimeSet combine(TimeSet other, Membership membership) {
    long[] result = new long[edges.length + other.edges.length];
    int size = 0;
    for (int i = 0, j = 0; i < edges.length || j < other.edges.length; ) {
      long mine = i < edges.length ? edges[i] : Long.MAX_VALUE;
      long theirs = j < other.edges.length ? other.edges[j] : Long.MAX_VALUE;
      i += mine <= theirs ? 1 : 0;
      j += theirs <= mine ? 1 : 0;
      if (membership.of(i % 2 == 1, j % 2 == 1) != (size % 2 == 1)) {
        result[size++] = Math.min(mine, theirs);
      }
    }
    return size == 0 ? NONE : new TimeSet(Arrays.copyOf(result, size));
  }

  /** The earliest {@code seconds} of the set. */
  public TimeSet first(long seconds) {
    Builder first = new Builder();
    long left = seconds;
    for (int range = 0; range < ranges() && left > 0; range++) {
      first.add(start(range), Math.min(end(range), start(range) + left));
      left -= end(range) - start(range);
    }
    return first.build();
  }

  /** The whole buckets of {@code tier} that the set touches. */
  public TimeSet buckets(Tier tier) {
    return widenedTo(tier.bucketSeconds());
  }

  /** The whole segment windows of {@code tier} that the set touches. */
  public TimeSet windows(Tier tier) {
    return widenedTo(tier.segmentSeconds());
  }

  /** The set, widened to ever coarser buckets until it has few ranges and so takes little room. */
  public TimeSet bounded() {
    TimeSet bounded = this;
    for (Tier tier : Tier.values()) {
      bounded = bounded.ranges() > MAX_BOUNDED_RANGES ? bounded.buckets(tier) : bounded;
    }
    return bounded;
  }

  private TimeSet widenedTo(long unitSeconds) {
    Builder wide = new Builder();
    for (int range = 0; range < ranges(); range++) {
      wide.add(
          start(range) / unitSeconds * unitSeconds,
          ((end(range) - 1) / unitSeconds + 1) * unitSeconds);
    }
    return wide.build();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TimeSet that && Arrays.equals(edges, that.edges);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(edges);
  }

  @Override
  public String toString() {
    return Arrays.toString(edges);
  }
}
