package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;

/** Judges a histogram by the sorted samples, and by the definition of its bins. */
final class Histograms {
  /** What the logarithm that places a sample may be off by. */
  private static final double ROUNDING = 1e-9;

  private Histograms() {}

  static void check(Histogram histogram, double... samples) {
    double[] sorted = samples.clone();
    Arrays.sort(sorted);
    assertThat(histogram.status()).isEqualTo(Histogram.Status.COMPLETE);
    assertThat(histogram.count()).isEqualTo(sorted.length);
    int rank = 0;
    for (int bin = 0; bin < histogram.size(); bin++) {
      assertThat(histogram.binOfRank(rank + 1)).isEqualTo(bin);
      assertThat(
              bin == 0
                  || histogram.sign(bin) != histogram.sign(bin - 1)
                  || histogram.index(bin) != histogram.index(bin - 1))
          .isTrue();
      for (long left = histogram.count(bin); left > 0; left--) {
        double sample = sorted[rank++];
        if (!holds(histogram, bin, sample)) {
          throw new AssertionError(sample + " is not in the bin of index " + histogram.index(bin));
        }
      }
    }
  }

  private static boolean holds(Histogram histogram, int bin, double sample) {
    double place = Math.scalb(Math.log(Math.abs(sample)) / Math.log(2), histogram.scale());
    int index = histogram.index(bin);
    double allowed = Math.abs(sample) * (histogram.relativeError() + ROUNDING) + Double.MIN_VALUE;
    return histogram.sign(bin) == Math.signum(sample)
        && (sample == 0 || (place > index - 1 - ROUNDING && place <= index + ROUNDING))
        && sample >= histogram.lowerBound(bin)
        && sample <= histogram.upperBound(bin)
        && Math.abs(histogram.estimate(bin) - sample) <= allowed;
  }
}
