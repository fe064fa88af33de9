package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Kind;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.TimeSet;
import java.util.List;
import java.util.Set;

/**
 * One metric's part of {@link Layers}. Immutable.
 *
 * <p>A write lands in the finest tier that still has its hour. For each tier, that sorts the times
 * that are not simply stored into three kinds.
 */
public final class MetricLayers {
  /**
   * What a tier needs besides its segments.
   *
   * @param derived buckets to downsample from the next finer tier, in place of what is stored
   * @param own times with writes of this very tier, to add
   * @param late buckets with writes of a finer tier that is gone there, to downsample and add
   */
  record Pending(TimeSet derived, TimeSet own, TimeSet late) {
    static final Pending NONE = new Pending(TimeSet.NONE, TimeSet.NONE, TimeSet.NONE);

    TimeSet all() {
      return derived.plus(own).plus(late);
    }

    Pending minus(TimeSet done) {
      return new Pending(derived.minus(done), own.minus(done), late.minus(done));
    }
  }

  /** Derived buckets up to {@code toSecond} can be read from {@code tier} in one piece. */
  record Derivation(Tier tier, long toSecond) {}

  /** Only a span leaves this much time to downsample without a gap. */
  private static final long LONG_SPAN_SECONDS = 366 * 86_400;

  private final Rings rings;
  private final int metric;
  private final ByTier<Pending> pending;

  MetricLayers(Rings rings, int metric, ByTier<Pending> pending) {
    this.rings = rings;
    this.metric = metric;
    this.pending = pending;
  }

  static ByTier<Pending> pending(TierState state, Footprint writes, int metric) {
    ByTier<Pending> pending = ByTier.all(Pending.NONE);
    TimeSet finer = TimeSet.NONE;
    for (Tier tier : Tier.values()) {
      TimeSet own = writes.times(metric, tier);
      TimeSet gone = state.gone().get(tier);
      TimeSet finerGone = state.finerGone(tier);
      TimeSet derived = state.stale().get(tier).plus(finer.minus(finerGone)).buckets(tier);
      TimeSet late = finer.within(finerGone).minus(gone).buckets(tier);
      pending = pending.with(tier, new Pending(derived, own.minus(gone), late));
      finer = finer.plus(own);
    }
    return pending;
  }

  int metric() {
    return metric;
  }

  ByTier<Pending> pending() {
    return pending;
  }

  Pending pending(Tier tier) {
    return pending.get(tier);
  }

  /** Where the rows of a range are stored. */
  List<Ring.Slice> slices(Tier tier, long fromSecond, long toSecond) {
    return rings.slices(metric, tier, fromSecond, toSecond);
  }

  /** The windows in which a tier has data. */
  public TimeSet windows(Tier tier) {
    return rings.state(metric).held().get(tier).plus(pending(tier).all().windows(tier));
  }

  /** The hours whose seconds are gone. */
  TimeSet withoutSeconds() {
    return rings.state(metric).gone().get(Tier.SECOND);
  }

  /** The buckets that a read takes from a finer tier, if it sums up some times anew in any case. */
  TimeSet derived(Tier tier, TimeSet resummed) {
    TimeSet derived = pending(tier).derived();
    return tier == Tier.SECOND || resummed.isEmpty()
        ? derived
        : derived.plus(resummed.buckets(tier));
  }

  /**
   * How to read on from {@code second}, which is derived: a window of a finer tier at a time, which
   * bounds memory. A long span is a few rows of seconds, so those are read at once.
   */
  Derivation derive(Tier tier, Kind kind, TimeSet resummed, long second, boolean minutesOmitted) {
    long spanEnd = tier.floor(longSpanEnd(kind, second));
    if (spanEnd > second) {
      return new Derivation(Tier.SECOND, spanEnd);
    }
    long hourEnd = second + Tier.HOUR.bucketSeconds();
    boolean needsNoMinutes =
        tier == Tier.HOUR
            && (minutesOmitted || derived(Tier.MINUTE, resummed).covers(second, hourEnd))
            && !pending(Tier.MINUTE).own().overlaps(second, hourEnd);
    Tier finer = needsNoMinutes ? Tier.SECOND : tier.finer();
    return new Derivation(finer, (second / finer.segmentSeconds() + 1) * finer.segmentSeconds());
  }

  /**
   * The end of the years around {@code second} that hold little but a long span, or {@code second}.
   */
  public long longSpanEnd(Kind kind, long second) {
    TimeSet derived = pending(Tier.MINUTE).derived();
    if (kind != Kind.SPAN
        || !derived.contains(second)
        || derived.edgeAfter(second) - derived.edgeAtOrBefore(second) <= LONG_SPAN_SECONDS) {
      return second;
    }
    long end = derived.edgeAfter(second);
    for (Tier tier : List.of(Tier.MINUTE, Tier.HOUR)) {
      end = pending(tier).own().nextIn(second, end);
    }
    return end;
  }

  /** Collects the segments that a read of a tier's range would touch. */
  void addSources(Tier tier, long fromSecond, long toSecond, Set<Segment> into) {
    TimeSet derived = pending(tier).derived();
    for (long at = fromSecond, end; at < toSecond; at = end) {
      end = Math.min(toSecond, derived.edgeAfter(at));
      if (derived.contains(at)) {
        addSources(tier.finer(), at, end, into);
      } else {
        slices(tier, at, end).forEach(slice -> into.add(slice.segment()));
      }
    }
  }
}
