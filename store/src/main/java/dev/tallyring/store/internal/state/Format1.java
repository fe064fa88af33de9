package dev.tallyring.store.internal.state;

import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.tiers.Area;
import dev.tallyring.store.internal.tiers.ByTier;
import dev.tallyring.store.internal.tiers.Inventory;
import dev.tallyring.store.internal.tiers.Losses;
import dev.tallyring.store.internal.tiers.Segment;
import dev.tallyring.store.internal.tiers.TierState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/**
 * Reads the manifest of format 1, in which all metrics shared the rings and each window was one
 * segment. Every metric gets what the store had, so no answer changes and no other file needs to.
 */
final class Format1 {
  private Format1() {}

  static Checkpoint readCheckpoint(ByteReader in) {
    RetentionPolicy policy = RetentionPolicy.DEFAULT.with(Limits.readRetention(in));
    Limits limits = new Limits(policy, (int) in.getAtMost(Integer.MAX_VALUE));
    FileRef catalog = FileRef.read(in);
    FileRef notes = FileRef.read(in);
    List<Segment.Ref> segments = new ArrayList<>();
    for (int count = in.getCount(); count > 0; count--) {
      segments.add(readSegment(in));
    }
    ByTier<TimeSet> gone = ByTier.of(tier -> readHours(in));
    ByTier<TimeSet> stale =
        ByTier.of(tier -> readHours(in).buckets(tier)).with(Tier.SECOND, TimeSet.NONE);
    Losses losses = Losses.NONE.plusAll(readHours(in));
    Inventory inventory = Inventory.read(in);

    ByTier<TimeSet> held =
        ByTier.of(
            tier ->
                segments.stream()
                    .filter(ref -> ref.tier() == tier)
                    .map(ref -> TimeSet.between(ref.startSecond(), ref.endSecond()))
                    .reduce(stale.get(tier), TimeSet::plus)
                    .windows(tier));
    Map<Integer, TierState> states = new HashMap<>();
    inventory
        .extents()
        .forEach(
            (metric, extent) -> {
              TimeSet life = TimeSet.between(extent.firstSecond(), extent.lastSecond() + 1);
              states.put(
                  metric,
                  new TierState(
                      ByTier.of(tier -> held.get(tier).within(life.windows(tier))),
                      gone,
                      ByTier.of(tier -> stale.get(tier).within(life.buckets(tier)))));
              segments.stream()
                  .filter(ref -> life.overlaps(ref.startSecond(), ref.endSecond()))
                  .forEach(ref -> ref.area().metrics().add(metric));
            });
    return new Checkpoint(
        limits, catalog, notes, inventory, new TierIndex(states, segments, losses), 0);
  }

  /** With no metrics yet. */
  private static Segment.Ref readSegment(ByteReader in) {
    Tier tier = in.getChoice(Tier.values());
    long start =
        tier.segmentSeconds()
            * in.getAtMost((Snapshot.END_OF_TIME_SECOND - 1) / tier.segmentSeconds());
    long end = Math.min(start + tier.segmentSeconds(), Snapshot.END_OF_TIME_SECOND);
    FileRef file = FileRef.read(in);
    return new Segment.Ref(
        new Area(tier, start, end, new RoaringBitmap()), file.number(), file.bytes());
  }

  private static TimeSet readHours(ByteReader in) {
    return TimeSet.ofHours(in.getBitmap());
  }
}
