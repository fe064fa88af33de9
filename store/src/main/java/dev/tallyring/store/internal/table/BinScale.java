package dev.tallyring.store.internal.table;

import dev.tallyring.store.Histogram;

/**
 * Numbers the bins of a {@link Histogram} in the order of their values, so that one int stands for
 * sign and index. Zero has the number 0; any other sample has {@code sign * (index + BIAS)}.
 *
 * <p>Numbers always count bins of the full scale. Each step of <i>coarseness</i> joins neighbours
 * in pairs, and the wider bin takes the number of its outermost part. So bins of different scales
 * can lie in one list, and be brought to the coarsest of them later.
 *
 * <p>For example, 10 lies in (2^(106/32), 2^(107/32)] and has the index 107. At coarseness 2 it
 * shares the number of index 108, which is index 27 at scale 3.
 */
public final class BinScale {
  /** At this coarseness, all doubles together fill fewer than {@link Histogram#MAX_BINS} bins. */
  public static final int MAX_COARSENESS = 6;

  private static final int BINS_PER_OCTAVE = 1 << Histogram.FULL_SCALE;
  private static final int FRACTION_BITS = 52;
  private static final int SLOT_BITS = Histogram.FULL_SCALE + 1;

  /** Above the magnitude of the lowest index, and a multiple of the widest bin. */
  private static final int BIAS = 1_088 * BINS_PER_OCTAVE;

  /** The number of the largest double. */
  public static final int MAX_BIN = BIAS + (Double.MAX_EXPONENT + 1) * BINS_PER_OCTAVE;

  /** The upper bounds of the bins from 1 to 2. */
  private static final double[] BOUNDS = new double[BINS_PER_OCTAVE + 1];

  /** For each of 64 equal slots from 1 to 2, the bin of its start. None spans three bins. */
  private static final byte[] FIRST_BIN = new byte[1 << SLOT_BITS];

  static {
    for (int i = 0; i < BOUNDS.length; i++) {
      BOUNDS[i] = StrictMath.pow(2, (double) i / BINS_PER_OCTAVE);
    }
    for (int slot = 0, bin = 0; slot < FIRST_BIN.length; slot++) {
      bin += BOUNDS[bin] < 1 + (double) slot / FIRST_BIN.length ? 1 : 0;
      FIRST_BIN[slot] = (byte) bin;
    }
  }

  private BinScale() {}

  /** The number of a finite sample's bin. */
  public static int binOf(double sample) {
    double magnitude = Math.abs(sample);
    int octave = 0;
    if (magnitude < Double.MIN_NORMAL) {
      if (magnitude == 0) {
        return 0;
      }
      octave = -FRACTION_BITS;
      magnitude = Math.scalb(magnitude, FRACTION_BITS);
    }
    octave += Math.getExponent(magnitude);
    long fraction = Double.doubleToRawLongBits(magnitude) & ((1L << FRACTION_BITS) - 1);
    int step = FIRST_BIN[(int) (fraction >>> (FRACTION_BITS - SLOT_BITS))];
    long mantissa = Double.doubleToRawLongBits(1) | fraction;
    step += (int) ((Double.doubleToRawLongBits(BOUNDS[step]) - mantissa) >>> 63);
    int bin = BIAS + octave * BINS_PER_OCTAVE + step;
    return sample < 0 ? -bin : bin;
  }

  /** The number of the wider bin that holds {@code bin}. */
  public static int coarsen(int bin, int coarseness) {
    int mask = (1 << coarseness) - 1;
    return Integer.signum(bin) * ((Math.abs(bin) + mask) & ~mask);
  }

  /** The index of a bin that is as coarse as this; 0 for the bin of zero. */
  static int index(int bin, int coarseness) {
    return bin == 0 ? 0 : (Math.abs(bin) - BIAS) >> coarseness;
  }

  /** The number of the positive bin that has an index. */
  static long binOfIndex(int index, int coarseness) {
    return ((long) index << coarseness) + BIAS;
  }

  /** The bound of a bin that is further from zero, times {@code factor}, and within a double. */
  static double outerBound(int bin, double factor) {
    int index = Math.abs(bin) - BIAS;
    double mantissa = BOUNDS[Math.floorMod(index, BINS_PER_OCTAVE)] * factor;
    double magnitude = Math.scalb(mantissa, Math.floorDiv(index, BINS_PER_OCTAVE));
    return Integer.signum(bin) * Math.min(magnitude, Double.MAX_VALUE);
  }

  /** The bound of a bin that is nearer to zero. */
  static double innerBound(int bin, int coarseness) {
    return outerBound(bin - Integer.signum(bin) * (1 << coarseness), 1);
  }

  /** The ratio of a bin's bounds. */
  static double base(int coarseness) {
    return outerBound(BIAS + (1 << coarseness), 1);
  }
}
