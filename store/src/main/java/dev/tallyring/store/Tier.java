package dev.tallyring.store;

import java.util.Locale;

/**
 * A resolution at which data is kept, from the finest to the coarsest. Buckets align to UTC. Later
 * releases may add constants.
 */
public enum Tier {
  /** Single seconds, in segments of an hour. */
  SECOND(1, 3_600),
  /** Minutes, in segments of a day. */
  MINUTE(60, 86_400),
  /** Hours, in segments of 32 days. */
  HOUR(3_600, 32 * 86_400),
  /** Days, in segments of 512 days. */
  DAY(86_400, 512 * 86_400);

  private final int bucketSeconds;
  private final int segmentSeconds;

  Tier(int bucketSeconds, int segmentSeconds) {
    this.bucketSeconds = bucketSeconds;
    this.segmentSeconds = segmentSeconds;
  }

  /** The length of one bucket. */
  public int bucketSeconds() {
    return bucketSeconds;
  }

  /** The length of one segment: the unit in which this tier is written and expires. */
  public int segmentSeconds() {
    return segmentSeconds;
  }

  /** The start of the bucket that holds {@code second}. */
  public long floor(long second) {
    return second - Math.floorMod(second, bucketSeconds);
  }

  /** The first bucket edge at or after {@code second}. */
  public long ceil(long second) {
    return floor(second + bucketSeconds - 1);
  }

  /**
   * The next finer tier.
   *
   * @throws IllegalStateException for {@link #SECOND}
   */
  public Tier finer() {
    return switch (this) {
      case SECOND -> throw new IllegalStateException("No tier is finer than seconds.");
      case MINUTE -> SECOND;
      case HOUR -> MINUTE;
      case DAY -> HOUR;
    };
  }

  /** The name in lower case, as messages and files spell it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
