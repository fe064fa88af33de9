package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.run.Merger;
import dev.tallyring.store.internal.run.RunCursor;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.table.Shape;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** A reader's places in the runs that it has lately read. For one thread. */
final class RunCursors {
  /** Enough for all runs of writes, and the segments under one window of each tier. */
  private static final int MAX_CURSORS = 2 * Merger.FAN_IN + 32;

  private final ByteReader bytes = new ByteReader();
  private final IdentityHashMap<SortedRun, @Nullable RunCursor> cursors = new IdentityHashMap<>();
  private final @Nullable RunCursor[] passing = new RunCursor[Shape.values().length];

  /**
   * A query visits most segments once, and a buffer for each would cost as much as decoding. So
   * they share a cursor, and a segment gets its own only when the reader comes back to it.
   */
  RunCursor ofSegment(SortedRun run) {
    RunCursor shared = passing[run.shape().ordinal()];
    if (shared != null && shared.isIn(run)) {
      return shared;
    }
    if (cursors.containsKey(run)) {
      return of(run);
    }
    remember(run, null);
    if (shared == null) {
      shared = new RunCursor(run, bytes);
      passing[run.shape().ordinal()] = shared;
    }
    shared.moveTo(run);
    return shared;
  }

  RunCursor of(SortedRun run) {
    RunCursor cursor = cursors.get(run);
    if (cursor == null) {
      cursor = new RunCursor(run, bytes);
      remember(run, cursor);
    }
    return cursor;
  }

  private void remember(SortedRun run, @Nullable RunCursor cursor) {
    if (cursors.size() == MAX_CURSORS) {
      cursors.clear();
    }
    cursors.put(run, cursor);
  }
}
