package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Which series some writes have in each of the windows that are to be written. */
final class Presence {
  /** Up to this many, trying every series in every window is quicker than finding out. */
  private static final int FEW_SERIES = 64;

  private final @Nullable RoaringBitmap everywhere;
  private final ByTier<Map<Integer, RoaringBitmap>> byWindow = ByTier.of(tier -> new HashMap<>());

  Presence(List<SortedRun> writes, RoaringBitmap allIds, ByTier<RoaringBitmap> windows) {
    everywhere = allIds.getCardinality() <= FEW_SERIES ? allIds : null;
    if (everywhere == null) {
      for (SortedRun run : writes) {
        run.forEachBlock(rows -> note(run.tier(), rows, windows));
      }
    }
  }

  RoaringBitmap idsIn(Tier tier, int window) {
    return everywhere != null
        ? everywhere
        : byWindow.get(tier).getOrDefault(window, new RoaringBitmap());
  }

  private void note(Tier rowTier, Table rows, ByTier<RoaringBitmap> windows) {
    long[] cells = rows.cells();
    for (Tier tier : Tier.values()) {
      long key = -1;
      long notedUntil = 0;
      for (int at = 0; at < rows.end(); at += rows.width()) {
        long end = rows.shape().endSecond(rowTier, cells, at);
        if (cells[at + Table.KEY] != key || end > notedUntil) {
          key = cells[at + Table.KEY];
          int first = (int) (cells[at + Table.START] / tier.segmentSeconds());
          long last = (end - 1) / tier.segmentSeconds();
          notedUntil = (last + 1) * tier.segmentSeconds();
          note(tier, windows.get(tier), first, last, Table.seriesOf(key));
        }
      }
    }
  }

  private void note(Tier tier, RoaringBitmap wanted, int first, long last, int series) {
    for (long window = wanted.nextValue(first);
        window >= 0 && window <= last;
        window = wanted.nextValue((int) window + 1)) {
      byWindow.get(tier).computeIfAbsent((int) window, unused -> new RoaringBitmap()).add(series);
    }
  }
}
