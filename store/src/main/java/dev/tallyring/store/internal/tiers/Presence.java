package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.roaringbitmap.RoaringBitmap;

/** Which series some writes have in each of the areas that are to be written. */
final class Presence {
  /** Up to this many, trying every series in every area is quicker than finding out. */
  private static final int FEW_SERIES = 64;

  /** Looking through a block takes about as long as trying this many series in vain. */
  private static final int TRIES_PER_BLOCK = 256;

  private final RoaringBitmap allIds;
  private final ByTier<NavigableMap<Long, Found>> byEnd = ByTier.of(tier -> new TreeMap<>());

  private record Found(long startSecond, long endSecond, RoaringBitmap ids) {}

  /** The {@code areas} of a tier do not overlap. */
  Presence(Sealer.Writes writes, ByTier<List<Area>> areas, Runnable pulse) {
    allIds = writes.footprint().ids();
    int mostAreas =
        Arrays.stream(Tier.values()).mapToInt(tier -> areas.get(tier).size()).max().orElse(0);
    long blocks = writes.runs().stream().mapToLong(SortedRun::blocks).sum();
    long series = allIds.getCardinality();
    boolean worthLooking =
        series > FEW_SERIES && mostAreas > 1 && series * mostAreas > blocks * TRIES_PER_BLOCK;
    if (!worthLooking) {
      return;
    }
    for (Tier tier : Tier.values()) {
      for (Area area : areas.get(tier)) {
        byEnd
            .get(tier)
            .put(
                area.endSecond(),
                new Found(area.startSecond(), area.endSecond(), new RoaringBitmap()));
      }
    }
    for (SortedRun run : writes.runs()) {
      run.forEachBlock(
          rows -> {
            for (Tier tier : Tier.values()) {
              note(run.tier(), rows, byEnd.get(tier));
            }
            pulse.run();
          });
    }
  }

  /** At least those that have rows there. */
  RoaringBitmap idsIn(Area area) {
    Found found = byEnd.get(area.tier()).get(area.endSecond());
    return found == null ? allIds : found.ids();
  }

  private static void note(Tier rowTier, Table rows, NavigableMap<Long, Found> areas) {
    long[] cells = rows.cells();
    long key = -1;
    long notedUntil = 0;
    for (int at = 0; at < rows.end(); at += rows.width()) {
      if (cells[at + Table.KEY] != key) {
        key = cells[at + Table.KEY];
        notedUntil = Table.seriesOf(key) < RollUps.FIRST_ID ? 0 : Long.MAX_VALUE;
      }
      for (long end = rows.shape().endSecond(rowTier, cells, at); notedUntil < end; ) {
        Map.Entry<Long, Found> next =
            areas.higherEntry(Math.max(notedUntil, cells[at + Table.START]));
        if (next == null || next.getValue().startSecond() >= end) {
          notedUntil = next == null ? Long.MAX_VALUE : next.getValue().startSecond();
        } else {
          next.getValue().ids().add(Table.seriesOf(key));
          notedUntil = next.getValue().endSecond();
        }
      }
    }
  }
}
