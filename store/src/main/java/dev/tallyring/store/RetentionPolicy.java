package dev.tallyring.store;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a store keeps: a {@link Retention} for each metric, which gauges have histograms, and a
 * limit on its size. Immutable.
 *
 * <pre>{@code
 * store.keep(
 *     RetentionPolicy.DEFAULT
 *         .with("jvm.*", Retention.DEFAULT.with(Tier.SECOND, Duration.ofDays(1)))
 *         .withMaxBytes(500_000_000));
 * }</pre>
 */
public final class RetentionPolicy {
  /** The size limit of a store that has none. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  /** The lowest size limit, which leaves a small store room to work in. */
  public static final long MIN_BYTES = 50_000;

  /** {@link Retention#DEFAULT} for all metrics, and no size limit. */
  public static final RetentionPolicy DEFAULT =
      new RetentionPolicy(Retention.DEFAULT, Map.of(), Set.of(), UNLIMITED);

  private static final int MAX_GLOB_LENGTH = 1_000;

  private final Retention fallback;
  private final Map<String, Retention> rules;
  private final Set<String> histogramOptOuts;
  private final long maxBytes;

  private RetentionPolicy(
      Retention fallback,
      Map<String, Retention> rules,
      Set<String> histogramOptOuts,
      long maxBytes) {
    this.histogramOptOuts = histogramOptOuts;
    this.fallback = fallback;
    this.rules = rules;
    this.maxBytes = maxBytes;
  }

  /** The retention of the metrics that no rule matches. */
  public Retention fallback() {
    return fallback;
  }

  /** The retention for each glob, in the order in which they were set. */
  public Map<String, Retention> rules() {
    return Collections.unmodifiableMap(rules);
  }

  /** The size limit, or {@link #UNLIMITED}. */
  public long maxBytes() {
    return maxBytes;
  }

  /** The retention of a metric: that of the last rule that matches its name, or the fallback. */
  public Retention of(String metric) {
    Retention retention = fallback;
    for (Map.Entry<String, Retention> rule : rules.entrySet()) {
      if (matches(rule.getKey(), metric)) {
        retention = rule.getValue();
      }
    }
    return retention;
  }

  /** This policy, with another retention for the metrics that no rule matches. */
  public RetentionPolicy with(Retention retention) {
    return new RetentionPolicy(
        Objects.requireNonNull(retention), rules, histogramOptOuts, maxBytes);
  }

  /**
   * This policy, with a last rule for the metrics that match {@code glob}, also those that come
   * later. In a glob, {@code *} stands for any text and {@code ?} for any one character.
   */
  public RetentionPolicy with(String glob, Retention retention) {
    checkGlob(glob);
    Map<String, Retention> changed = new LinkedHashMap<>(without(glob).rules);
    changed.put(glob, Objects.requireNonNull(retention));
    return new RetentionPolicy(fallback, changed, histogramOptOuts, maxBytes);
  }

  /** This policy without its rule for exactly this glob, if it has one. */
  public RetentionPolicy without(String glob) {
    Map<String, Retention> changed = new LinkedHashMap<>(rules);
    changed.remove(glob);
    return new RetentionPolicy(fallback, changed, histogramOptOuts, maxBytes);
  }

  /** The globs of the gauges that keep no histograms, sorted. */
  public Set<String> histogramOptOuts() {
    return Collections.unmodifiableSet(histogramOptOuts);
  }

  /** Whether a gauge of this name counts its samples by size, and so has percentiles. */
  public boolean keepsHistograms(String metric) {
    return histogramOptOuts.stream().noneMatch(glob -> matches(glob, metric));
  }

  /**
   * This policy, with no histograms for the samples that the gauges matching {@code glob} take from
   * now on. That saves their room, and leaves their percentiles unknown. Stored histograms stay.
   */
  public RetentionPolicy withoutHistograms(String glob) {
    checkGlob(glob);
    Set<String> changed = new TreeSet<>(histogramOptOuts);
    changed.add(glob);
    return new RetentionPolicy(fallback, rules, changed, maxBytes);
  }

  /** This policy without the {@linkplain #withoutHistograms opt-out} of exactly this glob. */
  public RetentionPolicy withHistograms(String glob) {
    Set<String> changed = new TreeSet<>(histogramOptOuts);
    changed.remove(glob);
    return new RetentionPolicy(fallback, rules, changed, maxBytes);
  }

  private static void checkGlob(String glob) {
    if (glob.isEmpty() || glob.length() > MAX_GLOB_LENGTH) {
      throw new IllegalArgumentException(
          "A glob of metrics must have 1 to " + MAX_GLOB_LENGTH + " characters.");
    }
  }

  /**
   * This policy, with a limit on the size of the store's directory. To stay within it, the store
   * gives up its oldest seconds, then minutes, then hours, from the largest metrics first.
   *
   * @param bytes at least {@link #MIN_BYTES}; {@link #UNLIMITED} for no limit
   */
  public RetentionPolicy withMaxBytes(long bytes) {
    if (bytes < MIN_BYTES) {
      throw new IllegalArgumentException(
          "A size limit must be at least "
              + MIN_BYTES / 1000
              + " kB, and this one is "
              + bytes
              + " bytes.");
    }
    return new RetentionPolicy(fallback, rules, histogramOptOuts, bytes);
  }

  /** Whether a metric's name matches a glob, as in {@link #with(String, Retention)}. */
  public static boolean matches(String glob, String metric) {
    int[] pattern = glob.codePoints().toArray();
    int[] name = metric.codePoints().toArray();
    int next = 0;
    // Only the last star ever needs to take more of the name.
    int afterStar = -1;
    int starEnd = 0;
    for (int at = 0; at < name.length; ) {
      if (next < pattern.length && pattern[next] == '*') {
        afterStar = ++next;
        starEnd = at;
      } else if (next < pattern.length && (pattern[next] == '?' || pattern[next] == name[at])) {
        next++;
        at++;
      } else if (afterStar >= 0) {
        next = afterStar;
        at = ++starEnd;
      } else {
        return false;
      }
    }
    return Arrays.stream(pattern, next, pattern.length).allMatch(each -> each == '*');
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RetentionPolicy that
        && fallback.equals(that.fallback)
        && histogramOptOuts.equals(that.histogramOptOuts)
        && maxBytes == that.maxBytes
        && List.copyOf(rules.entrySet()).equals(List.copyOf(that.rules.entrySet()));
  }

  @Override
  public int hashCode() {
    return Objects.hash(fallback, rules, histogramOptOuts, maxBytes);
  }

  @Override
  public String toString() {
    return "RetentionPolicy[fallback="
        + fallback
        + ", rules="
        + rules
        + ", histogramOptOuts="
        + histogramOptOuts
        + ", maxBytes="
        + maxBytes
        + "]";
  }
}
