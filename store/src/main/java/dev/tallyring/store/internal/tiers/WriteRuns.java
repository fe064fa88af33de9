package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.Merger;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.run.Spill;
import dev.tallyring.store.internal.table.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The runs of fresh writes of one tier and shape, as one reader sees them.
 *
 * <p>A journal has a run for each flush, so reading one series decodes a block of each. That is
 * fine once, but not for each of ten thousand series. So when reading has cost as much as merging
 * would, the runs are merged.
 */
final class WriteRuns {
  /** Merging decodes and encodes each block, which takes about as long as this many reads. */
  private static final int READS_PER_MERGE = 8;

  private List<SortedRun> runs = new ArrayList<>();
  private long blocksUntilMerge;

  WriteRuns(List<SortedRun> all, Tier tier, Shape shape) {
    for (SortedRun run : all) {
      if (run.tier() == tier && run.shape() == shape) {
        runs.add(run);
        blocksUntilMerge += (long) READS_PER_MERGE * run.blocks();
      }
    }
  }

  List<SortedRun> runs() {
    return runs;
  }

  void charge(int decodedBlocks) {
    blocksUntilMerge -= decodedBlocks;
    if (blocksUntilMerge < 0 && runs.size() > Merger.FAN_IN) {
      try {
        blocksUntilMerge = Long.MAX_VALUE;
        runs = Merger.reduce(runs, Spill.onHeap(), () -> {});
      } catch (IOException e) {
        throw new AssertionError("The heap is no disk.", e);
      }
    }
  }
}
