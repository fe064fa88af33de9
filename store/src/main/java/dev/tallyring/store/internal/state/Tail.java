package dev.tallyring.store.internal.state;

import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.Merger;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.table.Shape;
import java.util.ArrayList;
import java.util.List;

/** The writes of one journal, which no segment holds yet. Not thread-safe. */
public final class Tail {
  private static final int MAX_SMALL_RUNS = 8;
  private static final int MAX_SMALL_BYTES = 8_192;

  private final List<SortedRun> runs = new ArrayList<>();
  private final Footprint footprint = new Footprint();
  private int frames;
  private long bytes;
  private long blocks;
  private long heapBytes;

  /** Do not change them. */
  public List<SortedRun> runs() {
    return runs;
  }

  public Footprint footprint() {
    return footprint;
  }

  public int frames() {
    return frames;
  }

  /** Of the runs as the file has them. */
  public long bytes() {
    return bytes;
  }

  /** How many blocks a read of everything would decode. */
  public long blocks() {
    return blocks;
  }

  /** About how much heap the runs take once the file has them. */
  public long heapBytes() {
    return heapBytes;
  }

  public void add(List<SortedRun> frame, Footprint theirs) {
    for (SortedRun run : frame) {
      runs.add(run);
      bytes += run.length();
      blocks += run.blocks();
      heapBytes += 160 + 24L * run.blocks();
    }
    frames += frame.isEmpty() ? 0 : 1;
    footprint.add(theirs);
  }

  /**
   * Merges the runs of a shape that have one block, if there are several. Each flush and each
   * snapshot adds one, and every read would search them all.
   */
  public void mergeSmallRuns(Shape shape) {
    List<SortedRun> small = new ArrayList<>();
    for (SortedRun run : runs) {
      if (run.shape() == shape && isSmall(run)) {
        small.add(run);
      }
    }
    if (small.size() >= MAX_SMALL_RUNS) {
      SortedRun merged = Merger.merge(small);
      runs.add(merged);
      runs.removeAll(small);
      blocks += merged.blocks() - small.size();
      heapBytes += isSmall(merged) ? 0 : merged.length();
    }
  }

  /** Reads a run from the file from now on. Small ones stay, so that merging needs no disk. */
  public void moveToFile(SortedRun run, ByteSource file, long offset) {
    if (!isSmall(run)) {
      runs.set(runs.lastIndexOf(run), run.movedTo(file, offset));
    }
  }

  private static boolean isSmall(SortedRun run) {
    return run.blocks() == 1 && run.length() <= MAX_SMALL_BYTES;
  }
}
