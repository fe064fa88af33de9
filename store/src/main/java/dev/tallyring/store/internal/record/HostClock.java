package dev.tallyring.store.internal.record;

import dev.tallyring.store.Snapshot;
import java.time.Duration;
import java.time.InstantSource;

/**
 * The host's clock, and what it showed last. Thread-safe.
 *
 * <p>A clock is the host's code: it may throw, or take the host's locks. So it is read only where
 * the store holds no lock, as a call enters, and all work below goes by that reading.
 */
public final class HostClock {
  private final InstantSource source;
  private volatile long lastMillis;

  /** Takes a first reading. */
  public HostClock(InstantSource source) {
    this.source = source;
    lastMillis = source.millis();
  }

  public InstantSource source() {
    return source;
  }

  /** Reads the clock, and throws what it throws. Hold no lock. */
  public long read() {
    long millis = source.millis();
    lastMillis = millis;
    return millis;
  }

  /** As {@link #read}, but for a clock that throws, time stands still. Maintenance reports that. */
  public long readOrKeep() {
    long millis = peek();
    lastMillis = millis;
    return millis;
  }

  /** As {@link #readOrKeep}, but the reading is not kept, so that threads share no write. */
  long peek() {
    try {
      return source.millis();
    } catch (Throwable e) {
      return lastMillis;
    }
  }

  public long lastMillis() {
    return lastMillis;
  }

  /** The second of the last reading, held within the years 1970 to 9999. */
  public long lastSecond() {
    return Math.min(Math.max(0, lastMillis / 1000), Snapshot.END_OF_TIME_SECOND - 1);
  }

  /** The last reading, and the real time now. */
  public Moment moment() {
    return new Moment(System.nanoTime(), lastMillis);
  }

  /** A reading of two clocks, since the host's may stand still, or be driven faster than time. */
  public record Moment(long nanos, long hostMillis) {
    /** Whether either clock has moved by {@code time}. */
    public boolean isAtLeast(Duration time, Moment since) {
      return nanos - since.nanos >= time.toNanos()
          || Math.abs(hostMillis - since.hostMillis) >= time.toMillis();
    }
  }
}
