package dev.tallyring.store.internal.write.journal;

import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.record.Backlog;
import dev.tallyring.store.internal.record.HostClock;
import java.time.Duration;

/**
 * Moves what was recorded from the backlog to the journal, and knows when that is due. Thread-safe.
 */
public final class Flusher {
  /** How often recorded data is written, and how often it is made durable. */
  public record Intervals(Duration flush, Duration sync) {}

  private final Backlog backlog;
  private final Head head;
  private final Journals journals;
  private final HostClock clock;
  private final Intervals intervals;
  private volatile long flushedAtNanos = System.nanoTime();
  private volatile HostClock.Moment syncedAt;

  public Flusher(
      Backlog backlog, Head head, Journals journals, HostClock clock, Intervals intervals) {
    this.backlog = backlog;
    this.head = head;
    this.journals = journals;
    this.clock = clock;
    this.intervals = intervals;
    syncedAt = clock.moment();
  }

  /** Writes all that was recorded to the journal, and syncs that if asked to. */
  public void flush(boolean sync) {
    flushedAtNanos = System.nanoTime();
    boolean hadRoom;
    try {
      // A drain drops what finds no room, and the disk may be able to make some by now.
      if (!head.hasRoom()) {
        writeFrames(true);
      }
    } finally {
      hadRoom = head.hasRoom();
      backlog.drain();
    }
    writeFrames(sync);
    StoreException unsealed = head.failures().sealing();
    if (!hadRoom && unsealed != null) {
      throw new StoreException(String.valueOf(unsealed.getMessage()), unsealed);
    }
  }

  /** Flushes, and syncs if that is due. A failure is left in the head's {@link WriteFailures}. */
  public void flushRoutinely() {
    HostClock.Moment now = clock.moment();
    boolean sync =
        now.isAtLeast(intervals.sync(), syncedAt) || head.isHalfFull() || head.isBehind();
    try {
      flush(sync);
    } catch (StoreException e) {
      return;
    }
    if (sync) {
      syncedAt = now;
    }
  }

  /** Flushes if that is due. Long work calls it often, for a store that has no thread to do so. */
  public void pulse() {
    if (System.nanoTime() - flushedAtNanos >= intervals.flush().toNanos()) {
      flushRoutinely();
    }
  }

  /** Writes the frames that have left the backlog already. */
  public void writeFrames(boolean sync) {
    WriteFailures failures = head.failures();
    try {
      // After a failed sync, only a sync shows that the disk works again.
      journals.flush(sync || failures.flushing() != null);
      failures.flushing(null);
    } catch (StoreException e) {
      failures.flushing(e);
      throw e;
    }
  }
}
