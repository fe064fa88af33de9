package dev.tallyring.store.internal.write.load;

import dev.tallyring.store.internal.record.Ledger;

/**
 * What one batch has reserved in the {@link Ledger} of a metric's largest possible sum. It is taken
 * in large pieces so that an overflow is found at the very write that causes it, without a lock.
 * For one thread.
 */
final class SumReservation {
  private static final long PIECE = 1L << 40;

  private final Ledger ledger;
  private final int metric;
  private final String name;
  private long taken;
  private long left;

  SumReservation(Ledger ledger, int metric, String name) {
    this.ledger = ledger;
    this.metric = metric;
    this.name = name;
  }

  /**
   * Uses some up. A negative amount stands for one too large for a long.
   *
   * @throws IllegalArgumentException if the metric's sum would overflow
   */
  void use(long amount) {
    if (amount < 0 || amount > left) {
      takeMore(amount);
    }
    left -= amount;
  }

  private void takeMore(long amount) {
    long more = amount < 0 ? 0 : ledger.take(metric, Math.max(amount - left, PIECE));
    taken += more;
    left += more;
    if (amount < 0 || amount > left) {
      ledger.giveBack(metric, left);
      taken -= left;
      left = 0;
      throw new IllegalArgumentException(
          "The sum of " + name + " would overflow: it can be at most " + Long.MAX_VALUE + ".");
    }
  }

  /** Gives back what was not used, or everything unless it was {@code stored}. */
  void giveBack(boolean stored) {
    ledger.giveBack(metric, stored ? left : taken);
    taken = 0;
    left = 0;
  }
}
