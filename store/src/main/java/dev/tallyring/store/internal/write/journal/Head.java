package dev.tallyring.store.internal.write.journal;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Registry;
import dev.tallyring.store.internal.catalog.StoredNames;
import dev.tallyring.store.internal.record.Backlog;
import dev.tallyring.store.internal.record.HostClock;
import dev.tallyring.store.internal.record.JournalFrame;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.state.Checkpoint;
import dev.tallyring.store.internal.state.Contents;
import dev.tallyring.store.internal.state.View;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * What the store holds right now, as the writer's memory has it: the committed contents and the
 * journals on top. Thread-safe; its lock is never held while the disk is used.
 */
public final class Head implements Backlog.Outlet {
  /** A restart reads the whole journal. */
  private static final long MAX_JOURNAL_BYTES = 64 << 20;

  /** A store with a size limit keeps an eighth of it free for journals and what is made of them. */
  private static final int JOURNALS_PER_SIZE_LIMIT = 64;

  private static final int MAX_JOURNAL_FRAMES = 8_192;
  private static final long MAX_JOURNAL_HEAP_BYTES = 4 << 20;

  /**
   * A journal with more blocks is sealed when a minute ends. Questions about the present then find
   * totals, roll-ups and minutes for all but the last moments.
   */
  private static final int BUSY_JOURNAL_BLOCKS = 100;

  /** So is one with more frames, however small: a new reader parses and merges each of them. */
  private static final int BUSY_JOURNAL_FRAMES = 900;

  /**
   * A journal that touches more past hours is a backfill, which queries would downsample each time.
   */
  private static final int MAX_JOURNAL_HOURS = 24;

  /**
   * The buffer's size is for a disk that fails. One that is merely busy may be this far behind too.
   */
  private static final long SLACK_BYTES = Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 16);

  private final Registry registry;
  private final HostClock clock;
  private final long bufferLimitBytes;

  @GuardedBy("this")
  private final List<Journal> journals;

  private final WriteFailures failures = new WriteFailures();
  private volatile Runnable wake = () -> {};
  private volatile Runnable catchUp = () -> {};
  private volatile boolean behind;

  @GuardedBy("this")
  private Contents contents;

  @GuardedBy("this")
  private @Nullable View view;

  @GuardedBy("this")
  private long bufferedBytes;

  @GuardedBy("this")
  private boolean closed;

  /** Takes over the caller's hold on {@code contents}. */
  public Head(
      Contents contents,
      List<Journal> journals,
      Registry registry,
      HostClock clock,
      long bufferBytes) {
    this.contents = contents;
    this.journals = new ArrayList<>(journals);
    this.registry = registry;
    this.clock = clock;
    bufferLimitBytes = bufferBytes;
    tellSize(registry, contents.checkpoint());
  }

  private static void tellSize(Registry registry, Checkpoint checkpoint) {
    registry.setSize(checkpoint.policy().maxBytes(), checkpoint.catalog().bytes());
  }

  public WriteFailures failures() {
    return failures;
  }

  /** Sets what to call when the writer's work should not wait for its time. */
  public void onHurry(Runnable action) {
    wake = action;
  }

  @Override
  public void hurry() {
    wake.run();
  }

  /** Sets what a caller does who finds the disk behind. */
  public void onBehind(Runnable action) {
    catchUp = action;
  }

  @Override
  public void catchUp() {
    catchUp.run();
  }

  @Override
  public boolean isBehind() {
    return behind && failures.worst() == null;
  }

  @GuardedBy("this")
  private void changed() {
    view = null;
    behind =
        !journals.isEmpty()
            && (heapBytes() > bufferLimitBytes / 2
                || newest().tail.bytes() > 2 * maxJournalBytes()
                || newest().tail.frames() > 2 * MAX_JOURNAL_FRAMES);
  }

  @Override
  public synchronized boolean hasRoom() {
    return heapBytes() - (failures.worst() == null ? SLACK_BYTES : 0) < bufferLimitBytes;
  }

  @GuardedBy("this")
  private long heapBytes() {
    // While sealing fails, the journals after the oldest grow without an end.
    long overdueBytes = 0;
    for (int i = 1; i < journals.size(); i++) {
      overdueBytes += journals.get(i).tail.heapBytes();
    }
    return bufferedBytes + overdueBytes;
  }

  public synchronized long bufferedBytes() {
    return bufferedBytes;
  }

  @Override
  public synchronized void add(JournalFrame frame) {
    if (journals.isEmpty() || newest().frozen) {
      journals.add(new Journal(clock.lastSecond()));
    }
    Journal journal = newest();
    boolean wasHalfFull = isHalfFull();
    if (frame.runs().isEmpty()) {
      journal.unframedDrops.add(frame.footprint());
    } else {
      frameDrops(journal);
      buffer(journal, frame.runs(), frame.footprint());
    }
    journal.tail.add(frame.runs(), frame.footprint());
    changed();
    frame.runs().forEach(run -> journal.tail.mergeSmallRuns(run.shape()));
    if (!wasHalfFull && isHalfFull()) {
      hurry();
    }
  }

  /** Gives a journal's latest drops a frame, and returns whether there were any. */
  synchronized boolean frameDrops(Journal journal) {
    if (journal.unframedDrops.dropped().isEmpty()) {
      return false;
    }
    buffer(journal, List.of(), journal.unframedDrops);
    journal.unframedDrops = new Footprint();
    return true;
  }

  @GuardedBy("this")
  private void buffer(Journal journal, List<SortedRun> runs, Footprint footprint) {
    Journal.Unsynced unsynced = new Journal.Unsynced(runs, footprint);
    journal.unsynced.add(unsynced);
    bufferedBytes += unsynced.heapBytes();
  }

  synchronized boolean isHalfFull() {
    return bufferedBytes > bufferLimitBytes / 2;
  }

  @GuardedBy("this")
  private long maxJournalBytes() {
    return Math.min(
        MAX_JOURNAL_BYTES, contents.checkpoint().policy().maxBytes() / JOURNALS_PER_SIZE_LIMIT);
  }

  @GuardedBy("this")
  private Journal newest() {
    return journals.get(journals.size() - 1);
  }

  /** Oldest first. */
  public synchronized List<Journal> journals() {
    return List.copyOf(journals);
  }

  synchronized List<Journal.Unsynced> unsynced(Journal journal) {
    return List.copyOf(journal.unsynced);
  }

  /** Lets a journal's first unsynced frames leave the heap, now that {@code file} has them. */
  synchronized void synced(Journal journal, String file, LongArrayList runOffsets) {
    List<Journal.Unsynced> frames = journal.unsynced.subList(0, runOffsets.size());
    for (int i = 0; i < frames.size(); i++) {
      long offset = runOffsets.getLong(i);
      for (SortedRun run : frames.get(i).runs()) {
        journal.tail.moveToFile(run, contents.file(file), offset);
        offset += run.length();
      }
      bufferedBytes -= frames.get(i).heapBytes();
    }
    frames.clear();
    changed();
  }

  public synchronized boolean isSealDue(long nowSecond) {
    if (journals.isEmpty()) {
      return false;
    }
    Journal oldest = journals.get(0);
    boolean busy =
        oldest.tail.blocks() > BUSY_JOURNAL_BLOCKS || oldest.tail.frames() > BUSY_JOURNAL_FRAMES;
    boolean backfill =
        oldest.tail.footprint().hours().within(0, nowSecond).seconds() > MAX_JOURNAL_HOURS * 3_600L;
    Tier period = busy || backfill ? Tier.MINUTE : Tier.HOUR;
    return oldest.frozen
        || period.floor(nowSecond) != period.floor(oldest.startSecond)
        || oldest.tail.bytes() > maxJournalBytes()
        || oldest.tail.frames() > MAX_JOURNAL_FRAMES
        || oldest.tail.heapBytes() > MAX_JOURNAL_HEAP_BYTES
        || (busy && backfill);
  }

  /**
   * Freezes journals, and returns all that are.
   *
   * @param all false to leave it at those that a failed seal left, so that retries add no files
   */
  public synchronized List<Journal> freeze(boolean all) {
    if (!journals.isEmpty() && (all || !journals.get(0).frozen)) {
      newest().frozen = true;
    }
    return journals.stream().filter(journal -> journal.frozen).toList();
  }

  public synchronized List<SortedRun> runsOf(Journal journal) {
    return List.copyOf(journal.tail.runs());
  }

  /** The contents, for as long as the caller keeps others from replacing them. */
  public synchronized Contents contents() {
    return contents;
  }

  /**
   * Takes over the caller's hold on {@code next}, whose segments hold the {@code sealed}.
   *
   * @param names those of its catalog file, if that is a new one
   */
  void publish(Contents next, List<Journal> sealed, @Nullable StoredNames names) {
    Contents previous;
    synchronized (this) {
      previous = contents;
      contents = next;
      journals.removeAll(sealed);
      tellSize(registry, next.checkpoint());
      if (names != null) {
        // Under the lock, so that a view's catalog reads the file that its contents keep.
        registry.adopt(names, idsInUse());
      }
      for (Journal journal : sealed) {
        bufferedBytes -= journal.unsynced.stream().mapToLong(Journal.Unsynced::heapBytes).sum();
      }
      changed();
    }
    previous.release();
  }

  /** The store as it is, with its contents retained for the caller. */
  public synchronized View view() {
    if (closed) {
      throw new IllegalStateException("The store is closed.");
    }
    if (view == null) {
      view =
          View.of(contents, registry.catalog(), journals.stream().map(each -> each.tail).toList());
    }
    contents.retain();
    return view;
  }

  /** The metrics and series that have data. */
  public synchronized RoaringBitmap idsInUse() {
    RoaringBitmap ids = contents.checkpoint().inventory().ids().clone();
    journals.forEach(journal -> ids.or(journal.tail.footprint().ids()));
    return ids;
  }

  public synchronized void close() {
    closed = true;
    journals.clear();
    changed();
    contents.release();
  }
}
