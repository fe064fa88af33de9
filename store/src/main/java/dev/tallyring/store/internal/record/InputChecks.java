package dev.tallyring.store.internal.record;

import dev.tallyring.store.Snapshot;
import java.time.Instant;

/** The checks on what callers write, live or in bulk. Each throws IllegalArgumentException. */
public final class InputChecks {
  private static final long END_OF_TIME_MILLIS = Snapshot.END_OF_TIME_SECOND * 1000;

  private InputChecks() {}

  static boolean isTime(long epochMillis) {
    return epochMillis >= 0 && epochMillis < END_OF_TIME_MILLIS;
  }

  public static long checkTime(long epochMillis) {
    if (!isTime(epochMillis)) {
      throw new IllegalArgumentException(
          "The time "
              + Instant.ofEpochMilli(epochMillis)
              + " is "
              + (epochMillis < 0 ? "before 1970." : "after the year 9999."));
    }
    return epochMillis;
  }

  public static long checkAmount(long amount) {
    if (amount < 0) {
      throw new IllegalArgumentException(
          "A count cannot be negative, and this one is " + amount + ".");
    }
    return amount;
  }

  /** The first second mark at or after a time. */
  public static long ceilSecond(long epochMillis) {
    return Math.floorDiv(epochMillis + 999, 1000);
  }

  /** How many second marks an interval covers. */
  public static long spanSeconds(long startMillis, long endMillis) {
    if (checkTime(endMillis) < checkTime(startMillis)) {
      throw new IllegalArgumentException(
          "The end "
              + Instant.ofEpochMilli(endMillis)
              + " is before the start "
              + Instant.ofEpochMilli(startMillis)
              + ".");
    }
    return ceilSecond(endMillis) - ceilSecond(startMillis);
  }

  /** The product of two counts, or -1 if it does not fit a long. */
  public static long product(long a, long b) {
    return Math.multiplyHigh(a, b) == 0 && a * b >= 0 ? a * b : -1;
  }
}
