package dev.tallyring.store.internal.record;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.catalog.Registry;
import java.util.concurrent.ThreadLocalRandom;

/**
 * What the handles of all kinds share. Each gathers its present second by itself, and is on the
 * {@link Backlog}'s list for as long as it does, so that an idle series costs nothing.
 */
abstract class Recorder {
  private static final int STRIPE_BITS =
      Math.min(
          6, 33 - Integer.numberOfLeadingZeros(Runtime.getRuntime().availableProcessors() - 1));

  /** How many parts a handle splits into once threads collide on it: two for each processor. */
  static final int STRIPE_COUNT = 1 << STRIPE_BITS;

  final Backlog backlog;
  private final SeriesRequest name;

  @GuardedBy("backlog")
  private long key = Registry.NO_KEY;

  @GuardedBy("backlog")
  private int keyEpoch;

  @GuardedBy("backlog")
  private boolean listed;

  /** Deals threads out to stripes. It is drawn again when two collide, and races do no harm. */
  private long shuffle = 0x9E37_79B9_7F4A_7C15L;

  Recorder(Backlog backlog, SeriesRequest name) {
    this.backlog = backlog;
    this.name = name;
    keyEpoch = backlog.registry().epoch();
    key = register();
  }

  final String metric() {
    return name.metric();
  }

  /** Hands what it has gathered to the backlog, and leaves its list. */
  abstract void sweep();

  /**
   * Sees to it that the next drain sweeps this handle.
   *
   * @return false if there will be none, because the store is closed
   */
  @GuardedBy("backlog")
  final boolean list() {
    if (!listed) {
      listed = backlog.list(this);
    }
    return listed;
  }

  @GuardedBy("backlog")
  final void unlist() {
    listed = false;
  }

  /**
   * The key of the series. One that was idle for long may have lost its place, and takes a new one.
   *
   * @return {@link Registry#NO_KEY} if the name has since gone to a metric of another kind
   */
  @GuardedBy("backlog")
  final long key() {
    int epoch = backlog.registry().epoch();
    if (keyEpoch != epoch) {
      try {
        if (key == Registry.NO_KEY || !backlog.registry().renew(key)) {
          key = register();
        }
      } catch (IllegalArgumentException | StoreException e) {
        return Registry.NO_KEY;
      }
      keyEpoch = epoch;
    }
    return key;
  }

  private long register() {
    return backlog.registry().registerOrOverflow(name.metric(), name.kind(), name.sortedLabels());
  }

  /** Hands over seconds that each had {@code value}. */
  @GuardedBy("backlog")
  final void hand(long startSecond, long seconds, long value) {
    if (seconds > 0 && value > 0) {
      backlog.takeLevel(this, key(), startSecond, seconds, value);
    }
  }

  /** As {@link #hand}, for seconds that no sweep has gathered and that may come after the last. */
  final void addLevel(long startSecond, long seconds, long value) {
    synchronized (backlog) {
      if (backlog.isClosed()) {
        // No time is marked: a span that outlives its store has ended with it, and lost nothing.
        long amount = InputChecks.product(seconds, value);
        backlog.countDropped(amount < 0 ? Long.MAX_VALUE : amount);
      } else {
        hand(startSecond, seconds, value);
      }
    }
  }

  final int ownStripe() {
    return (int) ((Thread.currentThread().getId() * shuffle) >>> -STRIPE_BITS);
  }

  final void reshuffle() {
    shuffle = ThreadLocalRandom.current().nextLong() | 1;
  }
}
