package dev.tallyring.store.internal.record;

import com.google.errorprone.annotations.concurrent.GuardedBy;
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
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;

/**
 * Collects the rows that handles have finished, and turns them into {@link JournalFrame}s.
 *
 * <p>Any thread may call it. Its own lock is held for a few instructions at a time, and after a
 * stripe's. If rows come faster than the writer's thread drains them, callers drain them
 * themselves: that costs them processor time, and loses nothing. If frames come faster than the
 * disk takes them, those who write other times than the present wait for it, and nobody else ever
 * does.
 *
 * <p>Whatever is dropped all the same is counted, and its times go into the next frame. So no later
 * data reaches the disk without the news that earlier data is missing.
 */
public final class Backlog {
  /** Where frames go. */
  public interface Outlet {
    /** Whether another frame may take heap. */
    boolean hasRoom();

    void add(JournalFrame frame);

    /** Asks for a drain soon. */
    void hurry();

    /** Whether the disk works, and has so much to do that it should get no more. */
    boolean isBehind();

    /** Does the disk's work on the calling thread, which holds no lock. */
    void catchUp();
  }

  /** A listed handle takes the heap of about this many rows of levels. */
  private static final int HANDLE_WEIGHT = 4;

  private static final int FULL = 1 << 17;

  /** A time this close to the clock counts as the present. */
  private static final long PRESENT_MILLIS = 60_000;

  private final Registry registry;
  private final Ledger ledger;
  private final HostClock clock;
  private final Outlet outlet;
  private final Arrivals arrivals;
  private final Set<LiveSpans> openSpans = ConcurrentHashMap.newKeySet();
  private final AtomicLong dropped = new AtomicLong();
  private final AtomicLong rejectedSamples = new AtomicLong();

  @GuardedBy("this")
  private List<Recorder> listed = new ArrayList<>();

  @GuardedBy("this")
  private Table levels = new Table(Shape.LEVELS);

  @GuardedBy("this")
  private Table samples = new Table(Shape.SAMPLES);

  @GuardedBy("this")
  private Drops drops = new Drops();

  @GuardedBy("this")
  private boolean closed;

  /** Written under the lock. Callers read it without, just after they held it. */
  private int load;

  private final Object draining = new Object();

  @GuardedBy("draining")
  private List<Recorder> spareListed = new ArrayList<>();

  @GuardedBy("draining")
  private Table spareLevels = new Table(Shape.LEVELS);

  @GuardedBy("draining")
  private Table spareSamples = new Table(Shape.SAMPLES);

  @GuardedBy("draining")
  private final Sorter levelSorter = new Sorter(Shape.LEVELS, Tier.SECOND);

  @GuardedBy("draining")
  private final Sorter sampleSorter;

  /** A backlog that numbers gauge samples from {@code arrivals}. */
  public Backlog(
      Registry registry,
      Ledger ledger,
      AtomicLong arrivals,
      HostClock clock,
      IntPredicate keepsHistograms,
      Outlet outlet) {
    sampleSorter = new Sorter(Shape.SAMPLES, Tier.SECOND, keepsHistograms);
    this.registry = registry;
    this.ledger = ledger;
    this.arrivals = new Arrivals(arrivals, clock.source());
    this.clock = clock;
    this.outlet = outlet;
  }

  public long dropped() {
    return dropped.get();
  }

  public long rejectedSamples() {
    return rejectedSamples.get();
  }

  public Ledger ledger() {
    return ledger;
  }

  public Registry registry() {
    return registry;
  }

  Arrivals arrivals() {
    return arrivals;
  }

  /** The handles that may have a span open. */
  Set<LiveSpans> openSpans() {
    return openSpans;
  }

  synchronized boolean isClosed() {
    return closed;
  }

  /** Counts a loss that no time can be marked for: the store is closed, or the time is none. */
  void countDropped(long amount) {
    dropped.accumulateAndGet(amount, Drops::saturatedSum);
  }

  void rejectSample() {
    rejectedSamples.incrementAndGet();
  }

  /** Puts a handle on the list for the next sweep; false if there will be none. */
  synchronized boolean list(Recorder recorder) {
    if (!closed) {
      listed.add(recorder);
      weigh(HANDLE_WEIGHT);
    }
    return !closed;
  }

  /** Adds seconds that each had {@code value}, or drops them if they have no key. */
  synchronized void takeLevel(Recorder from, long key, long startSecond, long seconds, long value) {
    long amount = InputChecks.product(seconds, value);
    long endSecond = startSecond + seconds;
    if (key == Registry.NO_KEY
        || amount < 0
        || startSecond < 0
        || endSecond > Snapshot.END_OF_TIME_SECOND) {
      drop(from, startSecond, endSecond, amount < 0 ? Long.MAX_VALUE : amount);
    } else {
      Levels.append(levels, key, startSecond, seconds, value);
      weigh(1);
    }
  }

  /** Adds the samples of a second, or drops them if they have no key. */
  synchronized void takeSamples(Recorder from, long key, OpenSecond second) {
    if (key == Registry.NO_KEY) {
      drop(from, second.startSecond(), second.startSecond() + 1, second.count());
    } else {
      second.copyTo(samples, key);
      weigh((int) (second.heapBytes() / (Levels.WIDTH * Long.BYTES)));
    }
  }

  @GuardedBy("this")
  private void drop(Recorder from, long fromSecond, long toSecond, long amount) {
    countDropped(amount);
    drops.add(from.metric(), fromSecond, toSecond, 0);
  }

  @GuardedBy("this")
  private void weigh(int weight) {
    load += weight;
    if (load >= FULL / 2 && load - weight < FULL / 2) {
      outlet.hurry();
    }
  }

  /**
   * Drains if that cannot wait. Call it after adding the present, with no lock held. It lets those
   * who write the past get there first.
   */
  void relieve() {
    drainFrom(2 * FULL);
  }

  /** As {@link #relieve()}, after adding what has its edges at two given times. */
  void relieve(long startMillis, long endMillis) {
    if (load < FULL && !outlet.isBehind()) {
      return;
    }
    long now = clock.peek();
    if (Math.abs(startMillis - now) <= PRESENT_MILLIS
        || Math.abs(endMillis - now) <= PRESENT_MILLIS) {
      relieve();
      return;
    }
    drainFrom(FULL);
    if (outlet.isBehind()) {
      outlet.catchUp();
    }
  }

  private void drainFrom(int weight) {
    if (load >= weight) {
      synchronized (draining) {
        if (load >= weight) {
          drain();
        }
      }
    }
  }

  /** Reads the host's clock, and writes down the open spans until then. Hold no lock. */
  public void readClock() {
    long millis = clock.readOrKeep();
    if (!isClosed()) {
      openSpans.forEach(spans -> spans.advanceAll(millis));
    }
  }

  /** Puts all that was recorded before this call into a frame. */
  public void drain() {
    synchronized (draining) {
      sweep();
      Table fullLevels;
      Table fullSamples;
      Drops lost;
      boolean last;
      synchronized (this) {
        fullLevels = levels;
        fullSamples = samples;
        lost = drops;
        drops = new Drops();
        levels = spareLevels;
        samples = spareSamples;
        load = 0;
        last = closed;
      }
      spareLevels = fullLevels;
      spareSamples = fullSamples;
      try {
        send(fullLevels, fullSamples, lost, last || outlet.hasRoom());
      } catch (RuntimeException | Error e) {
        lost.addAll(fullLevels, registry.catalog());
        lost.addAll(fullSamples, registry.catalog());
        synchronized (this) {
          drops.times().add(lost.times());
        }
        throw e;
      } finally {
        countDropped(lost.amount());
        fullLevels.clear();
        fullSamples.clear();
      }
    }
  }

  @GuardedBy("draining")
  private void sweep() {
    List<Recorder> due;
    synchronized (this) {
      due = listed;
      listed = spareListed;
      // The rows of the sweep are about to leave, and must not make callers wait for them.
      load = Integer.MIN_VALUE;
    }
    spareListed = due;
    int swept = 0;
    try {
      for (; swept < due.size(); swept++) {
        due.get(swept).sweep();
      }
    } finally {
      if (swept < due.size()) {
        // The heap ran out. These still count as listed, and would otherwise never be swept.
        synchronized (this) {
          listed.addAll(due.subList(swept, due.size()));
          load = 0;
        }
      }
      due.clear();
    }
  }

  @GuardedBy("draining")
  private void send(Table fullLevels, Table fullSamples, Drops lost, boolean hasRoom) {
    JournalFrame frame = new JournalFrame(new ArrayList<>(2), new Footprint());
    if (hasRoom) {
      compress(fullLevels, levelSorter, frame, lost);
      compress(fullSamples, sampleSorter, frame, lost);
    } else {
      lost.addAll(fullLevels, registry.catalog());
      lost.addAll(fullSamples, registry.catalog());
    }
    frame.footprint().add(lost.times());
    if (!frame.runs().isEmpty() || !frame.footprint().dropped().isEmpty()) {
      outlet.add(frame);
    }
  }

  private void compress(Table rows, Sorter sorter, JournalFrame into, Drops lost) {
    ledger.admit(rows, at -> lost.add(rows, at, registry.catalog()));
    if (!rows.isEmpty()) {
      into.runs().add(sorter.sort(rows, into.footprint()));
    }
  }

  /** Drains for the last time, room or not. What is recorded from now on is dropped and counted. */
  public void close() {
    synchronized (this) {
      closed = true;
    }
    drain();
  }
}
