package dev.tallyring.query.internal.live;

import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Combine;
import dev.tallyring.query.Selector;
import dev.tallyring.query.Step;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a threshold judges.
 *
 * @param value 0 for {@link Side#SILENT}
 * @param steps null to judge each second
 * @param keys the labels whose values are judged apart
 */
public record ThresholdSpec(
    Selector selector,
    Side side,
    double value,
    @Nullable Steps steps,
    List<String> keys,
    Combine combine) {

  /** Where series must stay. */
  public enum Side {
    ABOVE,
    BELOW,
    SILENT
  }

  /**
   * The value of each step that is judged.
   *
   * @param per for {@link Aggregate#RATIO}, the series to divide by
   */
  public record Steps(Step step, Aggregate<?> aggregate, @Nullable Selector per) {}

  public ThresholdSpec withSteps(Steps judged) {
    if (side == Side.SILENT) {
      throw new IllegalArgumentException(
          "Silence has no aggregate and no ratio. Use a threshold above or below a value.");
    }
    return new ThresholdSpec(selector, side, value, judged, keys, combine);
  }

  public ThresholdSpec withKeys(List<String> labels) {
    return new ThresholdSpec(selector, side, value, steps, labels, combine);
  }

  public ThresholdSpec withCombine(Combine way) {
    return new ThresholdSpec(selector, side, value, steps, keys, way);
  }

  /** The same for one group alone. */
  public ThresholdSpec narrowedTo(Map<String, String> group) {
    Selector part = selector;
    Selector whole = steps == null ? null : steps.per;
    for (Map.Entry<String, String> label : group.entrySet()) {
      part = part.where(label.getKey(), label.getValue());
      whole = whole == null ? null : whole.where(label.getKey(), label.getValue());
    }
    Steps narrowed = steps == null ? null : new Steps(steps.step, steps.aggregate, whole);
    return new ThresholdSpec(part, side, value, narrowed, List.of(), combine);
  }

  /** Whether a step with this value counts towards an alert. */
  boolean isBeyond(double ofStep) {
    return side == Side.ABOVE ? ofStep > value : ofStep < value;
  }

  /** The series whose first data say from when there is something to judge. */
  public Selector witness() {
    return steps != null && steps.per != null ? steps.per : selector;
  }

  /** The last edge of what is judged, at or before a second. */
  public long floor(long second) {
    return steps == null
        ? second
        : steps.step.floor(Instant.ofEpochSecond(second), ZoneOffset.UTC).getEpochSecond();
  }

  /** Where judging starts for data from this second on. Part of a step proves only a high value. */
  public long startFor(long second) {
    return steps == null || side == Side.ABOVE
        ? floor(second)
        : steps.step.next(Instant.ofEpochSecond(second - 1), ZoneOffset.UTC).getEpochSecond();
  }

  /** For people, such as {@code took by page, p99 of each 1m, above 0.5}. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(selector.toString());
    if (steps != null && steps.per != null) {
      text.append(" per ").append(steps.per);
    }
    if (!keys.isEmpty()) {
      text.append(" by ").append(String.join(" and ", keys));
    }
    if (combine == Combine.SUM) {
      text.append(", added up,");
    }
    if (steps != null) {
      text.append(combine == Combine.SUM ? " " : ", ").append(steps.aggregate);
      text.append(" of each ").append(steps.step).append(',');
    }
    text.append(' ').append(side.name().toLowerCase(Locale.ROOT));
    if (side != Side.SILENT) {
      text.append(' ').append(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }
    return text.toString();
  }
}
