package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Retention;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SortedRun;
import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import org.roaringbitmap.RoaringBitmap;

/** Turns fresh writes into segments, downsamples them, and lets the oldest windows go. */
public final class Sealer {
  /**
   * The rings after sealing.
   *
   * @param dataExpired whether anything left the last tier, and so the store
   */
  public record Sealed(Rings rings, boolean dataExpired) {}

  private Sealer() {}

  /**
   * Seals {@code writes}. Nothing is committed: the result only refers to new files.
   *
   * @param open hours whose downsampling can wait because more is to come, which saves rewriting
   *     the coarse segments around them each time
   */
  public static Sealed seal(
      Rings rings,
      List<SortedRun> writes,
      Footprint footprint,
      Retention retention,
      HourSet open,
      SegmentWriter out)
      throws IOException {
    Expiry expiry = Expiry.plan(rings, footprint, retention);
    Layers layers = Layers.of(rings.with(expiry.forLanding(rings)), writes, footprint);
    ByTier<RoaringBitmap> due = windowsDue(layers, expiry, open);
    Presence presence = new Presence(writes, footprint.ids(), due);
    for (Tier tier : Tier.values()) {
      Layers source = layers;
      long windowSeconds = tier.segmentSeconds();
      IntFunction<RoaringBitmap> idsIn =
          window ->
              RoaringBitmap.or(
                  source.storedIds(tier, window * windowSeconds, (window + 1) * windowSeconds),
                  presence.idsIn(tier, window));
      List<Segment> segments = out.write(tier, due.get(tier), idsIn, () -> new LayerReader(source));
      layers = layers.absorbing(tier, due.get(tier), segments);
    }
    return new Sealed(expiry.applyTo(layers.rings()), !expiry.leaving().get(Tier.DAY).isEmpty());
  }

  /** A window that leaves is not written: the next tier derives its rows as it reads. */
  private static ByTier<RoaringBitmap> windowsDue(Layers layers, Expiry expiry, HourSet open) {
    return ByTier.of(
        tier -> {
          Layers.Pending pending = layers.pending(tier);
          HourSet canWait =
              tier == Tier.SECOND
                  ? HourSet.NONE
                  : open.minus(HourSet.ofWindows(tier.finer(), expiry.leaving().get(tier.finer())));
          HourSet due = pending.derived().minus(canWait).plus(pending.own()).plus(pending.late());
          return RoaringBitmap.andNot(due.windows(tier), expiry.leaving().get(tier));
        });
  }
}
