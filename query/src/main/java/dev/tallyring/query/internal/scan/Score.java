package dev.tallyring.query.internal.scan;

import dev.tallyring.query.Exactness;

/** Sums, levels and samples as longs that sort as they do, so that one search serves all kinds. */
public final class Score {
  /** Of a window with nothing in it: below every other. */
  public static final long NONE = Long.MIN_VALUE;

  /** The low bits of a mean are rounding noise, which must not decide between equal windows. */
  private static final int NOISE_BITS = 12;

  private Score() {}

  public static long ofSum(long sum) {
    return sum == 0 ? NONE : sum;
  }

  /** NaN stands for no sample. */
  public static long ofSample(double sample) {
    // Adding 0 turns -0.0 into 0.0, which it equals.
    return Double.isNaN(sample) ? NONE : flip(Double.doubleToRawLongBits(sample + 0.0));
  }

  /** For values that are all whole numbers, or all not. */
  public static long of(Number value) {
    return value instanceof Long whole ? whole : ofSample(value.doubleValue());
  }

  public static double toSample(long score) {
    return Double.longBitsToDouble(flip(score));
  }

  public static long ofMean(double mean) {
    return Double.isNaN(mean) ? NONE : (ofSample(mean) + (1L << (NOISE_BITS - 1))) >> NOISE_BITS;
  }

  /** Why a rank is in doubt if the score of a rival is not exact for this reason. */
  public static Exactness doubtOfRank(Exactness ofRival) {
    return switch (ofRival) {
      case SECONDS_EXPIRED, EDGE_CUTS_BUCKET -> Exactness.RANK_UNCERTAIN;
      default -> ofRival;
    };
  }

  private static long flip(long bits) {
    return bits ^ ((bits >> (Long.SIZE - 1)) & Long.MAX_VALUE);
  }
}
