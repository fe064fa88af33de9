package dev.tallyring.store;

/**
 * Counts events by the second. Any thread may call it, until its store closes; after that, what it
 * is given is dropped and counted in {@link Health}. Keep the handle: its methods do not allocate
 * and never wait for the disk, but for a caller that writes the past faster than the disk takes it.
 *
 * <p>Only Tallyring implements this interface, and it may gain methods.
 */
public interface Counter {
  /** Counts one event now. */
  void increment();

  /**
   * Counts {@code amount} events now.
   *
   * @throws IllegalArgumentException if the amount is negative
   */
  void add(long amount);

  /**
   * Counts {@code amount} events at a given time, late or not.
   *
   * @throws IllegalArgumentException if the amount is negative, or the time is not in the years
   *     1970 to 9999
   */
  void addAt(long epochMillis, long amount);
}
