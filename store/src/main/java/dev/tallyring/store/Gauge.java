package dev.tallyring.store;

/**
 * Takes samples of a value. Any thread may call it, until its store closes; after that, what it is
 * given is dropped and counted in {@link Health}. Keep the handle: its methods do not allocate and
 * never wait for the disk, but for a caller that writes the past faster than the disk takes it. NaN
 * and infinities are left out, and counted in {@link Health}.
 *
 * <p>Only Tallyring implements this interface, and it may gain methods.
 */
public interface Gauge {
  /** Takes a sample now. */
  void record(double value);

  /**
   * Takes a sample at a given time, late or not.
   *
   * @throws IllegalArgumentException if the time is not in the years 1970 to 9999
   */
  void recordAt(long epochMillis, double value);
}
