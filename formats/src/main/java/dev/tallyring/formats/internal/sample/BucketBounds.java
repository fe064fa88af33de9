package dev.tallyring.formats.internal.sample;

import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.store.Histogram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The {@code le} bounds of a classic Prometheus histogram. Immutable.
 *
 * <p>Classic histograms add up only if all have the same bounds, so these depend on the metric's
 * name and never on its data. Each is a bound of the store's own bins, so the counts are exact.
 * Each is also a series at the receiver, so they are close only where latencies lie, and a power of
 * two apart above that. Slot 0 is {@code le="0"}, and the last is {@code +Inf}.
 */
public final class BucketBounds {
  /** For a total that is no histogram. It has the one slot 0. */
  public static final BucketBounds NONE = new BucketBounds(new int[0], List.of());

  private static final int BINS_PER_DOUBLING = 1 << Histogram.FULL_SCALE;

  /** The store's bin that ends at each bound, from slot 1 on. */
  private final int[] bins;

  private final List<String> texts;

  private BucketBounds(int[] bins, List<String> texts) {
    this.bins = bins;
    this.texts = texts;
  }

  /** The bounds of a metric, with a power of two up to 32 of them to each doubling. */
  public static BucketBounds of(String metric, int perDoubling) {
    return metric.endsWith("seconds")
        ? between(-14, 6, 12, perDoubling)
        : between(-10, 20, 40, perDoubling);
  }

  /** Close from {@code 2^lowest} to {@code 2^close}, and then doubling up to {@code 2^highest}. */
  private static BucketBounds between(int lowest, int close, int highest, int perDoubling) {
    int[] bins =
        IntStream.rangeClosed(lowest * BINS_PER_DOUBLING, highest * BINS_PER_DOUBLING)
            .filter(
                bin ->
                    bin % (BINS_PER_DOUBLING / (bin > close * BINS_PER_DOUBLING ? 1 : perDoubling))
                        == 0)
            .toArray();
    List<String> texts = new ArrayList<>(List.of("0"));
    for (int bin : bins) {
      // Strict, since every host must spell a bound alike.
      texts.add(Numbers.plain(StrictMath.pow(2, (double) bin / BINS_PER_DOUBLING)));
    }
    texts.add("+Inf");
    return new BucketBounds(bins, texts);
  }

  public boolean isHistogram() {
    return !texts.isEmpty();
  }

  public int slots() {
    return texts.size();
  }

  /** The value of the label {@code le}. */
  public String text(int slot) {
    return texts.get(slot);
  }

  int slotOf(Histogram histogram, int bin) {
    if (histogram.sign(bin) <= 0) {
      return 0;
    }
    int index = histogram.index(bin) << (Histogram.FULL_SCALE - histogram.scale());
    int found = Arrays.binarySearch(bins, index);
    return 1 + (found >= 0 ? found : -found - 1);
  }
}
