package dev.tallyring.store.internal.write.journal;

import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.state.JournalRef;
import dev.tallyring.store.internal.state.JournalWriter;
import dev.tallyring.store.internal.state.Tail;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/** One journal as the writer has it. {@link Head} guards its fields, but for those of the file. */
public final class Journal {
  /** A frame that is still on the heap, since the file cannot be trusted with it yet. */
  record Unsynced(List<SortedRun> runs, Footprint footprint) {
    long heapBytes() {
      long bytes = 512 + footprint.ids().getLongSizeInBytes() + 80L * footprint.extents().size();
      for (SortedRun run : runs) {
        bytes += run.length();
      }
      return bytes;
    }
  }

  public final Tail tail;
  public final long startSecond;
  final List<Unsynced> unsynced = new ArrayList<>();

  /**
   * Drops that the tail has and no frame yet. A full buffer drops each second, and must not grow by
   * a frame each time to say so.
   */
  Footprint unframedDrops = new Footprint();

  /** Whether it takes no more frames, and waits to be sealed. */
  boolean frozen;

  // Guarded by the lock of the Journals.
  public @Nullable JournalRef ref;
  @Nullable JournalWriter file;

  /** For each of the unsynced frames that is written, where its runs are. */
  final LongArrayList writtenOffsets = new LongArrayList();

  /** A new journal, which gets its file with its first flush. */
  Journal(long startSecond) {
    this.tail = new Tail();
    this.startSecond = startSecond;
  }

  /** The journal of an earlier writer. What follows its last frame is unknown, so it is frozen. */
  public Journal(JournalRef ref, Tail tail) {
    this.ref = ref;
    this.tail = tail;
    startSecond = ref.startSecond();
    frozen = true;
  }
}
