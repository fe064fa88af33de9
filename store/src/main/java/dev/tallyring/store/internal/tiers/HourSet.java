package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import java.util.Arrays;
import org.roaringbitmap.RoaringBitmap;

/**
 * A set of hours since 1970. Every segment is whole hours long, so such sets say all there is to
 * say about what each tier holds. Immutable; its methods speak in seconds.
 */
public final class HourSet {
  public static final HourSet NONE = new HourSet(new RoaringBitmap());

  private static final int HOUR_SECONDS = 3_600;

  private final RoaringBitmap hours;

  private HourSet(RoaringBitmap hours) {
    this.hours = hours;
  }

  /** The hours with these numbers, copied. */
  public static HourSet of(RoaringBitmap hours) {
    return hours.isEmpty() ? NONE : new HourSet(hours.clone());
  }

  /** The hours that a range touches. */
  public static HourSet between(long fromSecond, long toSecond) {
    RoaringBitmap hours = new RoaringBitmap();
    addRange(hours, fromSecond, toSecond);
    return new HourSet(hours);
  }

  /** The hours of some of a tier's segment windows, given by their number since 1970. */
  public static HourSet ofWindows(Tier tier, RoaringBitmap windows) {
    return ofUnits(windows, tier.segmentSeconds());
  }

  private static HourSet ofUnits(RoaringBitmap units, long unitSeconds) {
    RoaringBitmap hours = new RoaringBitmap();
    for (long from = units.nextValue(0); from >= 0; ) {
      long to = units.nextAbsentValue((int) from);
      addRange(hours, from * unitSeconds, to * unitSeconds);
      from = units.nextValue((int) to);
    }
    return new HourSet(hours);
  }

  private static void addRange(RoaringBitmap hours, long fromSecond, long toSecond) {
    if (fromSecond < toSecond) {
      hours.add(fromSecond / HOUR_SECONDS, (toSecond - 1) / HOUR_SECONDS + 1);
    }
  }

  public static HourSet read(ByteReader in) {
    return new HourSet(in.getBitmap());
  }

  public void write(ByteWriter out) {
    out.putBitmap(hours);
  }

  public boolean isEmpty() {
    return hours.isEmpty();
  }

  public boolean contains(long second) {
    return hours.contains((int) (second / HOUR_SECONDS));
  }

  public HourSet plus(HourSet other) {
    return other.isEmpty() ? this : new HourSet(RoaringBitmap.or(hours, other.hours));
  }

  public HourSet minus(HourSet other) {
    return isEmpty() || other.isEmpty()
        ? this
        : new HourSet(RoaringBitmap.andNot(hours, other.hours));
  }

  public HourSet within(HourSet other) {
    return isEmpty() ? this : new HourSet(RoaringBitmap.and(hours, other.hours));
  }

  /** The numbers of the segment windows of {@code tier} that these hours touch. */
  public RoaringBitmap windows(Tier tier) {
    return units(tier.segmentSeconds());
  }

  /** These hours, widened to whole buckets of {@code tier}. */
  public HourSet widenedTo(Tier tier) {
    int unitSeconds = tier.bucketSeconds();
    return unitSeconds <= HOUR_SECONDS || isEmpty()
        ? this
        : ofUnits(units(unitSeconds), unitSeconds);
  }

  private RoaringBitmap units(long unitSeconds) {
    RoaringBitmap units = new RoaringBitmap();
    for (long from = nextIn(0, Long.MAX_VALUE); from < Long.MAX_VALUE; ) {
      long to = nextOut(from, Long.MAX_VALUE);
      units.add(from / unitSeconds, (to - 1) / unitSeconds + 1);
      from = nextIn(to, Long.MAX_VALUE);
    }
    return units;
  }

  /** The first second in the set from {@code second} on, or {@code limit} if that is sooner. */
  public long nextIn(long second, long limit) {
    long hour = isEmpty() ? -1 : hours.nextValue((int) (second / HOUR_SECONDS));
    return hour < 0 ? limit : Math.min(limit, Math.max(second, hour * HOUR_SECONDS));
  }

  /** The first second not in the set from {@code second} on, or {@code limit} if that is sooner. */
  public long nextOut(long second, long limit) {
    long hour = hours.nextAbsentValue((int) (second / HOUR_SECONDS));
    return Math.min(limit, Math.max(second, hour * HOUR_SECONDS));
  }

  /** The seconds at which the set starts or stops, in order. */
  long[] edges() {
    long[] edges = new long[8];
    int count = 0;
    for (long at = nextIn(0, Long.MAX_VALUE);
        at < Long.MAX_VALUE;
        at = nextIn(at, Long.MAX_VALUE)) {
      if (count == edges.length) {
        edges = Arrays.copyOf(edges, 2 * count);
      }
      edges[count++] = at;
      at = nextOut(at, Long.MAX_VALUE);
      edges[count++] = at;
    }
    return Arrays.copyOf(edges, count);
  }
}
