package dev.tallyring.store.internal.record;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.Counter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * A counter whose present second and count share one long, so that an event is one compare-and-set
 * and can never land in another second than its own. Threads that collide move to cells of their
 * own. A cell changes its second, or leaves 0, only under the backlog's lock.
 */
final class LiveCounter extends Recorder implements Counter {
  private static final VarHandle CELL = findCell();
  private static final VarHandle STRIPES = MethodHandles.arrayElementVarHandle(long[].class);

  /** A cell holds {@code second + 1} above its count. Later seconds go straight to the backlog. */
  private static final long MAX_CELL_MILLIS = 0xFFFF_FFFEL * 1000;

  /** Two counts up to this fit below the second. */
  private static final long MAX_CELL_COUNT = Integer.MAX_VALUE;

  /** Stripes lie 128 bytes apart, since processors fetch cache lines in pairs. */
  private static final int STRIDE = 16;

  private final InstantSource clock;

  @SuppressWarnings("UnusedVariable") // It is used through CELL.
  private volatile long cell;

  private volatile long @Nullable [] stripes;

  LiveCounter(Backlog backlog, SeriesRequest name, InstantSource clock) {
    super(backlog, name);
    this.clock = clock;
  }

  @Override
  public void increment() {
    if (count(clock.millis(), 1)) {
      backlog.relieve();
    }
  }

  @Override
  public void add(long amount) {
    if (count(clock.millis(), InputChecks.checkAmount(amount))) {
      backlog.relieve();
    }
  }

  @Override
  public void addAt(long epochMillis, long amount) {
    if (count(InputChecks.checkTime(epochMillis), InputChecks.checkAmount(amount))) {
      backlog.relieve(epochMillis, epochMillis);
    }
  }

  /** Returns whether the backlog has grown. */
  private boolean count(long millis, long amount) {
    if (millis < 0 || millis >= MAX_CELL_MILLIS || amount > MAX_CELL_COUNT) {
      addLevel(Math.floorDiv(millis, 1000), 1, amount);
      return true;
    }
    long empty = (millis / 1000 + 1) << 32;
    while (true) {
      long[] striped = stripes;
      int stripe = striped == null ? 0 : STRIDE + STRIDE * ownStripe();
      long seen = striped == null ? cell : (long) STRIPES.getVolatile(striped, stripe);
      if ((seen & ~MAX_CELL_COUNT) != empty) {
        turnOver(striped, stripe, empty + amount);
        return true;
      }
      if (striped == null
          ? CELL.compareAndSet(this, seen, seen + amount)
          : STRIPES.compareAndSet(striped, stripe, seen, seen + amount)) {
        return false;
      }
      spreadOut(seen);
    }
  }

  private void spreadOut(long seen) {
    if (stripes != null) {
      reshuffle();
    } else if (cell >>> 32 == seen >>> 32) {
      // Another caller got in between, and not just the sweep.
      synchronized (backlog) {
        if (stripes == null) {
          stripes = new long[STRIDE * (STRIPE_COUNT + 2)];
        }
      }
    }
  }

  private void turnOver(long @Nullable [] striped, int stripe, long next) {
    synchronized (backlog) {
      if (list()) {
        handCell(swap(striped, stripe, next));
      } else {
        backlog.countDropped(countOf(next));
      }
    }
  }

  @Override
  void sweep() {
    synchronized (backlog) {
      unlist();
      handCell(swap(null, 0, 0));
      long[] striped = stripes;
      for (int stripe = STRIDE; striped != null && stripe < striped.length; stripe += STRIDE) {
        handCell(swap(striped, stripe, 0));
      }
    }
  }

  private long swap(long @Nullable [] striped, int stripe, long next) {
    return striped == null
        ? (long) CELL.getAndSet(this, next)
        : (long) STRIPES.getAndSet(striped, stripe, next);
  }

  @GuardedBy("backlog")
  private void handCell(long content) {
    hand((content >>> 32) - 1, 1, countOf(content));
  }

  private static long countOf(long content) {
    return content & 0xFFFF_FFFFL;
  }

  private static VarHandle findCell() {
    try {
      return MethodHandles.lookup().findVarHandle(LiveCounter.class, "cell", long.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The counter has no cell.", e);
    }
  }
}
