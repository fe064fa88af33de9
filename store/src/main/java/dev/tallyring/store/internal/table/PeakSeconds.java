package dev.tallyring.store.internal.table;

import dev.tallyring.store.Tier;
import java.util.Arrays;

/** The peak second of each bucket of a metric's total: where its series' shares are taken. */
public final class PeakSeconds {
  /** No shares are wanted. */
  public static final PeakSeconds NONE = new PeakSeconds(Tier.DAY, 0, new long[0]);

  static final long NO_SECOND = -1;

  private final Tier tier;
  private final long fromSecond;
  private final long[] seconds;

  private PeakSeconds(Tier tier, long fromSecond, long[] seconds) {
    this.tier = tier;
    this.fromSecond = fromSecond;
    this.seconds = seconds;
  }

  /** The peaks of {@code total}. Only tallies have shares. */
  public static PeakSeconds of(Tier tier, Table total) {
    if (total.isEmpty() || total.shape() != Shape.TALLIES) {
      return NONE;
    }
    long[] cells = total.cells();
    long from = cells[Table.START];
    long last = cells[total.end() - Tally.WIDTH + Table.START];
    long[] seconds = new long[(int) ((last - from) / tier.bucketSeconds()) + 1];
    Arrays.fill(seconds, NO_SECOND);
    for (int at = 0; at < total.end(); at += Tally.WIDTH) {
      int bucket = (int) ((cells[at + Table.START] - from) / tier.bucketSeconds());
      seconds[bucket] = cells[at + Tally.MAX_AT];
    }
    return new PeakSeconds(tier, from, seconds);
  }

  /** One second, whatever the total did. */
  public static PeakSeconds at(long second) {
    return new PeakSeconds(Tier.DAY, Tier.DAY.floor(second), new long[] {second});
  }

  boolean isEmpty() {
    return seconds.length == 0;
  }

  /** The peak second in a bucket of this tier or a finer one, or {@link #NO_SECOND}. */
  long within(long startSecond, int bucketSeconds) {
    if (isEmpty() || startSecond < fromSecond) {
      return NO_SECOND;
    }
    long bucket = (startSecond - fromSecond) / tier.bucketSeconds();
    long second = bucket < seconds.length ? seconds[(int) bucket] : NO_SECOND;
    return second >= startSecond && second < startSecond + bucketSeconds ? second : NO_SECOND;
  }
}
