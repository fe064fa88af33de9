package dev.tallyring.store.micrometer;

import com.google.errorprone.annotations.concurrent.GuardedBy;

/** Turns amounts into whole events, and keeps the fraction for the next. Thread-safe. */
final class Carry {
  /** Ten times 0.1 is a hair under 1, and should count now. The hair is owed, not forgiven. */
  private static final double ROUNDING_SLACK = 1e-9;

  @GuardedBy("this")
  private double fraction;

  /** How many events {@code amount} completes. It must be finite and not negative. */
  long wholeOf(double amount) {
    double whole = Math.floor(amount);
    return (long) whole + (whole == amount ? 0 : add(amount - whole));
  }

  private synchronized int add(double part) {
    fraction += part;
    int completed = fraction >= 1 - ROUNDING_SLACK ? 1 : 0;
    fraction -= completed;
    return completed;
  }
}
