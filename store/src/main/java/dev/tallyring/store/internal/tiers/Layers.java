package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SortedRun;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/**
 * Segments with fresh writes on top: everything that a read of any tier must add up. Queries read
 * it to see the journal, and sealing reads it to write the very same rows into segments. Immutable.
 *
 * <p>A write lands in the finest tier that still has its hour. For each tier, that sorts the hours
 * that are not simply stored into three kinds.
 */
public final class Layers {
  /**
   * What a tier needs besides its segments.
   *
   * @param derived hours to downsample from the next finer tier, in place of what is stored
   * @param own hours with writes of this very tier, to add
   * @param late hours with writes of a finer tier that is gone there, to downsample and add
   */
  record Pending(HourSet derived, HourSet own, HourSet late) {
    HourSet all() {
      return derived.plus(own).plus(late);
    }

    Pending minus(HourSet done) {
      return new Pending(derived.minus(done), own.minus(done), late.minus(done));
    }
  }

  private final Rings rings;
  private final List<SortedRun> writes;
  private final ByTier<Pending> pending;

  private Layers(Rings rings, List<SortedRun> writes, ByTier<Pending> pending) {
    this.rings = rings;
    this.writes = writes;
    this.pending = pending;
  }

  public static Layers of(Rings rings) {
    return of(rings, List.of(), new Footprint());
  }

  public static Layers of(Rings rings, List<SortedRun> writes, Footprint footprint) {
    ByTier<Pending> pending = ByTier.all(new Pending(HourSet.NONE, HourSet.NONE, HourSet.NONE));
    TierState state = rings.state();
    HourSet finer = HourSet.NONE;
    for (Tier tier : Tier.values()) {
      HourSet own = HourSet.of(footprint.hours(tier));
      HourSet gone = state.gone().get(tier);
      HourSet finerGone = state.finerGone(tier);
      HourSet derived = state.stale().get(tier).plus(finer.minus(finerGone)).widenedTo(tier);
      HourSet late = finer.within(finerGone).minus(gone).widenedTo(tier);
      pending = pending.with(tier, new Pending(derived, own.minus(gone), late));
      finer = finer.plus(own);
    }
    return new Layers(rings, writes, pending);
  }

  public Rings rings() {
    return rings;
  }

  List<SortedRun> writes() {
    return writes;
  }

  Pending pending(Tier tier) {
    return pending.get(tier);
  }

  /** The windows in which a tier has data. */
  public RoaringBitmap windows(Tier tier) {
    return RoaringBitmap.or(rings.windows(tier), pending(tier).all().windows(tier));
  }

  /** The series and totals in the segments that a read of a tier's range would touch. */
  public RoaringBitmap storedIds(Tier tier, long fromSecond, long toSecond) {
    RoaringBitmap ids = new RoaringBitmap();
    for (Segment segment : rings.segments(tier, fromSecond, toSecond)) {
      ids.or(segment.ids());
    }
    HourSet derived = pending(tier).derived();
    for (long at = derived.nextIn(fromSecond, toSecond); at < toSecond; ) {
      long end = derived.nextOut(at, toSecond);
      ids.or(storedIds(tier.finer(), at, end));
      at = derived.nextIn(end, toSecond);
    }
    return ids;
  }

  /** The same data, after a tier's {@code windows} were written out as {@code segments}. */
  Layers absorbing(Tier tier, RoaringBitmap windows, List<Segment> segments) {
    Pending left = pending(tier).minus(HourSet.ofWindows(tier, windows));
    Rings written = rings.replacing(tier, windows, segments);
    return new Layers(
        written.with(written.state().withStale(tier, left.derived())),
        writes,
        pending.with(tier, left));
  }
}
