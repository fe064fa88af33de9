package dev.tallyring.store.internal.table;

import java.util.Arrays;

/** The peak second of each bucket of a metric's total: where its series' shares are taken. */
public final class PeakSeconds {
  /** No shares are wanted. */
  public static final PeakSeconds NONE = new PeakSeconds(new long[0]);

  static final long NO_SECOND = -1;

  /** In time order. */
  private final long[] seconds;

  private PeakSeconds(long[] seconds) {
    this.seconds = seconds;
  }

  /** The peaks of {@code total}. Only tallies have shares. */
  public static PeakSeconds of(Table total) {
    if (total.isEmpty() || total.shape() != Shape.TALLIES) {
      return NONE;
    }
    long[] seconds = new long[total.rows()];
    total.copyColumn(Tally.MAX_AT, seconds);
    return new PeakSeconds(seconds);
  }

  /** One second, whatever the total did. */
  public static PeakSeconds at(long second) {
    return new PeakSeconds(new long[] {second});
  }

  boolean isEmpty() {
    return seconds.length == 0;
  }

  /** The peak second in a bucket of this tier or a finer one, or {@link #NO_SECOND}. */
  long within(long startSecond, int bucketSeconds) {
    int found = Arrays.binarySearch(seconds, startSecond);
    int next = found < 0 ? -found - 1 : found;
    return next < seconds.length && seconds[next] < startSecond + bucketSeconds
        ? seconds[next]
        : NO_SECOND;
  }
}
