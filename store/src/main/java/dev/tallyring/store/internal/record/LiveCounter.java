package dev.tallyring.store.internal.record;

import dev.tallyring.store.Counter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.InstantSource;
import java.util.concurrent.ThreadLocalRandom;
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

  private static final int STRIPE_BITS =
      Math.min(
          6, 33 - Integer.numberOfLeadingZeros(Runtime.getRuntime().availableProcessors() - 1));

  private final InstantSource clock;

  @SuppressWarnings("UnusedVariable") // It is used through CELL.
  private volatile long cell;

  private volatile long @Nullable [] stripes;

  /** Deals threads out to stripes. It is drawn again when two collide, and races do no harm. */
  private long shuffle = 0x9E37_79B9_7F4A_7C15L;

  LiveCounter(Backlog backlog, SeriesRequest name, InstantSource clock) {
    super(backlog, name);
    this.clock = clock;
  }

  @Override
  public void increment() {
    count(clock.millis(), 1);
  }

  @Override
  public void add(long amount) {
    count(clock.millis(), InputChecks.checkAmount(amount));
  }

  @Override
  public void addAt(long epochMillis, long amount) {
    count(InputChecks.checkTime(epochMillis), InputChecks.checkAmount(amount));
  }

  private void count(long millis, long amount) {
    if (millis < 0 || millis >= MAX_CELL_MILLIS || amount > MAX_CELL_COUNT) {
      backlog.addLevel(this, Math.floorDiv(millis, 1000), 1, amount);
      backlog.relieve();
      return;
    }
    long empty = (millis / 1000 + 1) << 32;
    while (true) {
      long[] striped = stripes;
      int stripe = striped == null ? 0 : ownStripe();
      long seen = striped == null ? cell : (long) STRIPES.getVolatile(striped, stripe);
      if ((seen & ~MAX_CELL_COUNT) != empty) {
        turnOver(striped, stripe, empty + amount);
        return;
      }
      if (striped == null
          ? CELL.compareAndSet(this, seen, seen + amount)
          : STRIPES.compareAndSet(striped, stripe, seen, seen + amount)) {
        return;
      }
      spreadOut(seen);
    }
  }

  private int ownStripe() {
    return STRIDE + STRIDE * (int) ((Thread.currentThread().getId() * shuffle) >>> -STRIPE_BITS);
  }

  private void spreadOut(long seen) {
    if (stripes != null) {
      shuffle = ThreadLocalRandom.current().nextLong() | 1;
    } else if (cell >>> 32 == seen >>> 32) {
      // Another caller got in between, and not just the sweep.
      synchronized (backlog) {
        if (stripes == null) {
          stripes = new long[STRIDE * ((1 << STRIPE_BITS) + 2)];
        }
      }
    }
  }

  private void turnOver(long @Nullable [] striped, int stripe, long next) {
    synchronized (backlog) {
      if (listed || backlog.list(this)) {
        hand(swap(striped, stripe, next));
      } else {
        backlog.drop(countOf(next));
      }
    }
    backlog.relieve();
  }

  @Override
  void sweep() {
    synchronized (backlog) {
      listed = false;
      hand(swap(null, 0, 0));
      long[] striped = stripes;
      for (int stripe = STRIDE; striped != null && stripe < striped.length; stripe += STRIDE) {
        hand(swap(striped, stripe, 0));
      }
    }
  }

  private long swap(long @Nullable [] striped, int stripe, long next) {
    return striped == null
        ? (long) CELL.getAndSet(this, next)
        : (long) STRIPES.getAndSet(striped, stripe, next);
  }

  private void hand(long content) {
    backlog.takeLevel(this, (content >>> 32) - 1, 1, countOf(content));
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
