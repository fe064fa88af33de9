package dev.tallyring.store.internal.state;

import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SortedRun;
import java.util.ArrayList;
import java.util.List;

/** The writes of one journal, which no segment holds yet. Not thread-safe. */
public final class Tail {
  private final List<SortedRun> runs = new ArrayList<>();
  private final Footprint footprint = new Footprint();
  private long bytes;
  private long indexHeapBytes;

  /** In the order in which they were added. Its owner may swap a run for a copy of it. */
  public List<SortedRun> runs() {
    return runs;
  }

  public Footprint footprint() {
    return footprint;
  }

  public long bytes() {
    return bytes;
  }

  /** About how much heap the runs take once their blocks are in a file. */
  public long indexHeapBytes() {
    return indexHeapBytes;
  }

  public void add(List<SortedRun> more, Footprint theirs) {
    for (SortedRun run : more) {
      runs.add(run);
      bytes += run.length();
      indexHeapBytes += 160 + 24L * run.blocks();
    }
    footprint.add(theirs);
  }
}
