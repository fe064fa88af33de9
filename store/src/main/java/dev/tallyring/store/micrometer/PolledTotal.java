package dev.tallyring.store.micrometer;

import dev.tallyring.store.Counter;

/**
 * Turns the readings of a running total into counts by the second. For one thread at a time.
 *
 * <p>Growth is shared out over the time since the last reading. That is one second as a rule; after
 * a stall it is several, and putting it all in the last would invent a spike.
 */
final class PolledTotal {
  /** A reading this soon after a second mark stands for the mark itself. */
  private static final long PUNCTUAL_MILLIS = 50;

  /** Bounds the work after a clock that jumped. */
  private static final long MAX_SHARED_MILLIS = 3_600_000;

  private final Counter counter;
  private final Carry carry = new Carry();
  private double last = Double.NaN;
  private long lastMillis;
  private long lastCountedMillis;

  PolledTotal(Counter counter) {
    this.counter = counter;
  }

  /**
   * Takes a reading, and returns by how much the total grew. The first is only a baseline, and so
   * is one that dropped: to take a dip for a restart from zero would count the whole total again.
   */
  double read(long millis, double total) {
    if (!Double.isFinite(total) || total < 0) {
      return 0;
    }
    long sinceMark = Math.floorMod(millis, 1000);
    long untilMillis = sinceMark <= PUNCTUAL_MILLIS ? millis - sinceMark : millis;
    long fromMillis = Math.max(lastMillis, untilMillis - MAX_SHARED_MILLIS);
    double growth = total > last ? total - last : 0;
    last = total;
    lastMillis = untilMillis;
    share(carry.wholeOf(growth), fromMillis, untilMillis);
    return growth;
  }

  /** A time in the latest second that was given events. */
  long lastCountedMillis() {
    return lastCountedMillis;
  }

  private void share(long events, long fromMillis, long untilMillis) {
    long atMillis = Math.min(fromMillis, untilMillis);
    for (long left = events; left > 0; ) {
      long markMillis = atMillis - Math.floorMod(atMillis, 1000) + 1000;
      long part =
          markMillis >= untilMillis
              ? left
              : Math.round((double) left * (markMillis - atMillis) / (untilMillis - atMillis));
      counter.addAt(atMillis, part);
      lastCountedMillis = atMillis;
      left -= part;
      atMillis = markMillis;
    }
  }
}
