package dev.tallyring.formats.export;

import dev.tallyring.store.RetentionPolicy;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Which gauges also leave as Prometheus histograms, and how finely. Each bound of a histogram is a
 * series at the receiver, so narrow them to the latencies: {@code Histograms.of("*.seconds")}.
 * Immutable.
 */
public final class Histograms {
  private static final int USUAL_BUCKETS = 4;

  private final List<String> names;
  private final int bucketsPerDoubling;
  private final @Nullable Duration step;

  private Histograms(List<String> names, int bucketsPerDoubling, @Nullable Duration step) {
    this.names = names;
    this.bucketsPerDoubling = bucketsPerDoubling;
    this.step = step;
  }

  /** Every gauge. */
  public static Histograms all() {
    return of("*");
  }

  /** No gauge. */
  public static Histograms none() {
    return of();
  }

  /** The gauges whose names match one of these, in which {@code *} stands for any text. */
  public static Histograms of(String... globs) {
    return new Histograms(List.of(globs), USUAL_BUCKETS, null);
  }

  /**
   * With so many bounds from a value to its double: 1, 2, 4, 8, 16 or 32. By default 4, which are
   * 19% apart. All hosts of a fleet must use the same number.
   */
  public Histograms withBucketsPerDoubling(int count) {
    if (count < 1 || count > 32 || Integer.bitCount(count) != 1) {
      throw new IllegalArgumentException(
          "A histogram has 1, 2, 4, 8, 16 or 32 buckets to each doubling, not " + count + ".");
    }
    return new Histograms(names, count, step);
  }

  /** With this much time between samples: whole seconds that divide a day. */
  public Histograms withStep(Duration length) {
    if (length.toNanosPart() != 0 || length.toSeconds() < 1 || 86_400 % length.toSeconds() != 0) {
      throw new IllegalArgumentException(
          "A histogram's step must divide a day into whole seconds, such as 15s, 1m or 1h.");
    }
    return new Histograms(names, bucketsPerDoubling, length);
  }

  /** Whether a gauge of this name is one of them. */
  public boolean includes(String metric) {
    return names.stream().anyMatch(glob -> RetentionPolicy.matches(glob, metric));
  }

  /** How many bounds there are from a value to its double. */
  public int bucketsPerDoubling() {
    return bucketsPerDoubling;
  }

  /** The time between samples, if it was set. */
  public Optional<Duration> step() {
    return Optional.ofNullable(step);
  }
}
