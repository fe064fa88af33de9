package dev.tallyring.store.internal.record;

import dev.tallyring.store.SeriesLimitException;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Registry;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.Sorter;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.OpenSecond;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Collects the rows that handles have finished, and turns them into {@link JournalFrame}s.
 *
 * <p>Any thread may call it, and nothing here touches the disk. Its own lock is held for a few
 * instructions at a time, and after a handle's. If rows come faster than the writer's thread drains
 * them, callers drain them themselves: that costs them processor time, and loses nothing.
 */
public final class Backlog {
  /** Where frames go. */
  public interface Outlet {
    /** Whether another frame may take heap. */
    boolean hasRoom();

    void add(JournalFrame frame);

    /** Asks for a drain soon. */
    void hurry();
  }

  /** A listed handle takes the heap of about this many rows of levels. */
  private static final int HEAVY = 4;

  private static final int FULL = 1 << 17;

  private final Registry registry;
  private final Ledger ledger;
  private final Outlet outlet;
  private final AtomicLong arrivals;
  private final AtomicLong dropped = new AtomicLong();
  private final AtomicLong rejectedSamples = new AtomicLong();

  // Guarded by this.
  private List<Recorder> listed = new ArrayList<>();
  private Table levels = new Table(Shape.LEVELS);
  private Table samples = new Table(Shape.SAMPLES);
  private boolean closed;

  /** Written under the lock. Callers read it without, just after they held it. */
  private int load;

  private final Object draining = new Object();

  // Guarded by draining.
  private List<Recorder> spareListed = new ArrayList<>();
  private Table spareLevels = new Table(Shape.LEVELS);
  private Table spareSamples = new Table(Shape.SAMPLES);
  private final Sorter levelSorter = new Sorter(Shape.LEVELS, Tier.SECOND);
  private final Sorter sampleSorter = new Sorter(Shape.SAMPLES, Tier.SECOND);

  /** A backlog that numbers gauge samples from {@code arrivals}. */
  public Backlog(Registry registry, Ledger ledger, AtomicLong arrivals, Outlet outlet) {
    this.registry = registry;
    this.ledger = ledger;
    this.arrivals = arrivals;
    this.outlet = outlet;
  }

  public long dropped() {
    return dropped.get();
  }

  public long rejectedSamples() {
    return rejectedSamples.get();
  }

  synchronized boolean isClosed() {
    return closed;
  }

  public Ledger ledger() {
    return ledger;
  }

  public Registry registry() {
    return registry;
  }

  long nextArrival() {
    return arrivals.getAndIncrement();
  }

  void drop(long amount) {
    dropped.accumulateAndGet(amount, Ledger::saturatedSum);
  }

  void rejectSample() {
    rejectedSamples.incrementAndGet();
  }

  /**
   * Sees to it that the next drain sweeps a handle.
   *
   * @return false if there will be none, because the store is closed
   */
  synchronized boolean list(Recorder recorder) {
    if (!closed && !recorder.listed) {
      keepListed(recorder);
      weigh(HEAVY);
    }
    return !closed;
  }

  /** Lists a handle that a drain could not make any lighter. The caller holds the lock. */
  void keepListed(Recorder recorder) {
    recorder.listed = true;
    listed.add(recorder);
  }

  /** Adds seconds that a caller has just given. */
  synchronized void addLevel(Recorder from, long startSecond, long seconds, long value) {
    if (closed) {
      dropLevel(seconds, value);
    } else {
      takeLevel(from, startSecond, seconds, value);
    }
  }

  /** Adds seconds that a handle had gathered. The caller holds the lock. */
  void takeLevel(Recorder from, long startSecond, long seconds, long value) {
    long amount = InputChecks.product(seconds, value);
    if (amount == 0) {
      return;
    }
    boolean possible =
        amount > 0 && startSecond >= 0 && startSecond + seconds <= Snapshot.END_OF_TIME_SECOND;
    long key = possible ? keyOf(from) : -1;
    if (key < 0) {
      dropLevel(seconds, value);
    } else {
      Levels.append(levels, key, startSecond, seconds, value);
      weigh(1);
    }
  }

  private void dropLevel(long seconds, long value) {
    long amount = InputChecks.product(seconds, value);
    drop(amount < 0 ? Long.MAX_VALUE : amount);
  }

  /** Adds the samples that a handle had gathered, if any. The caller holds the lock. */
  void takeSamples(Recorder from, OpenSecond second) {
    if (second.isEmpty()) {
      return;
    }
    long key = keyOf(from);
    if (key < 0) {
      drop(second.count());
    } else {
      second.copyTo(samples, key);
      weigh((int) (second.heapBytes() / (Levels.WIDTH * Long.BYTES)));
    }
  }

  private long keyOf(Recorder recorder) {
    try {
      return recorder.key(registry);
    } catch (IllegalArgumentException | SeriesLimitException e) {
      return -1;
    }
  }

  private void weigh(int weight) {
    load += weight;
    if (load >= FULL / 2 && load - weight < FULL / 2) {
      outlet.hurry();
    }
  }

  /** Drains if that cannot wait. Call it after adding, with no lock held. */
  void relieve() {
    if (load >= FULL) {
      synchronized (draining) {
        if (load >= FULL) {
          drain();
        }
      }
    }
  }

  /** Puts all that was recorded before this call into a frame. */
  public void drain() {
    synchronized (draining) {
      sweep();
      Table fullLevels;
      Table fullSamples;
      synchronized (this) {
        fullLevels = levels;
        fullSamples = samples;
        levels = spareLevels;
        samples = spareSamples;
        load = 0;
      }
      spareLevels = fullLevels;
      spareSamples = fullSamples;
      try {
        if (!fullLevels.isEmpty() || !fullSamples.isEmpty()) {
          JournalFrame frame = new JournalFrame(new ArrayList<>(2), new Footprint());
          compress(fullLevels, levelSorter, frame);
          compress(fullSamples, sampleSorter, frame);
          if (!frame.runs().isEmpty()) {
            outlet.add(frame);
          }
        }
      } finally {
        fullLevels.clear();
        fullSamples.clear();
      }
    }
  }

  private void sweep() {
    List<Recorder> due;
    synchronized (this) {
      due = listed;
      listed = spareListed;
      // The rows of the sweep are about to leave, and must not make callers wait for them.
      load = Integer.MIN_VALUE;
    }
    spareListed = due;
    due.forEach(Recorder::sweep);
    due.clear();
  }

  private void compress(Table rows, Sorter sorter, JournalFrame into) {
    if (!isClosed() && !outlet.hasRoom()) {
      for (int at = 0; at < rows.end(); at += rows.width()) {
        drop(rows.shape().amount(rows.cells(), at));
      }
      return;
    }
    drop(ledger.admit(rows));
    if (!rows.isEmpty()) {
      into.runs().add(sorter.sort(rows, into.footprint()));
    }
  }

  /** Drains for the last time, room or not. What is recorded from now on is dropped and counted. */
  public void close() {
    synchronized (draining) {
      synchronized (this) {
        closed = true;
      }
      drain();
      synchronized (this) {
        listed.clear();
      }
    }
  }
}
