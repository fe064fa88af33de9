package dev.tallyring.formats.ingest.internal.plan;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.text.Numeral;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.text.ValueUnit;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Settles the unit of one field's values. Most values have none, so the search waits for one that
 * does. Any thread may ask.
 */
public final class UnitPlan {
  private static final int SAMPLED_VALUES = 1000;

  private final Survey survey;
  private final Field field;
  private final @Nullable String given;
  private final List<String> missingTexts;

  @GuardedBy("this")
  private String remembered = "";

  @GuardedBy("this")
  private @Nullable String commonest;

  @GuardedBy("this")
  private String used = "";

  @GuardedBy("this")
  private boolean converted;

  UnitPlan(Survey survey, Field field, ImportSettings settings, @Nullable String given) {
    this.survey = survey;
    this.field = field;
    this.given = given;
    this.missingTexts = settings.missingTexts;
  }

  /**
   * Tells the unit of the values that the metric holds, to which others of its kind are converted.
   */
  public synchronized void prefer(String unit) {
    remembered = unit;
  }

  /** The unit that the values were stored in, or an empty string if none had any. */
  public synchronized String used() {
    return used;
  }

  /** A warning, if the unit that was asked for is not that of the values that the metric holds. */
  public synchronized Optional<String> clash() {
    BigDecimal ratio = given == null ? null : ValueUnit.convert(BigDecimal.ONE, given, remembered);
    return ratio == null || ratio.compareTo(BigDecimal.ONE) == 0
        ? Optional.empty()
        : Optional.of(
            "The metric's earlier values are in "
                + Texts.quote(remembered)
                + ", and these in `unit "
                + given
                + "`, so it now mixes the two.");
  }

  /** The unit to store in, given that of a value; or an empty string if that must have none. */
  synchronized String unitFor(String unit) {
    String target;
    if (given != null && ValueUnit.convert(BigDecimal.ONE, unit, given) != null) {
      target = given;
    } else {
      commonest = commonest != null ? commonest : vote(unit);
      target =
          ValueUnit.convert(BigDecimal.ONE, commonest, remembered) != null ? remembered : commonest;
    }
    used = target.isEmpty() ? used : target;
    converted |= !target.isEmpty() && !target.equals(unit);
    return target;
  }

  /**
   * Bare numbers are taken to be in the unit of the others, unless they are the majority. Zero is
   * in any.
   */
  private String vote(String met) {
    Map<String, Integer> votes = new LinkedHashMap<>();
    int[] values = {0};
    survey.scan(
        List.of(field),
        (bytes, row, position) -> {
          String text = row.text(bytes, 0).strip();
          byte[] value = Texts.encode(text);
          if (!Numeral.isMissing(value, 0, Texts.lengthOf(value))
              && !text.equals("0")
              && !missingTexts.contains(text)) {
            votes.merge(ValueUnit.of(value, 0, Texts.lengthOf(value)), 1, Integer::sum);
            values[0]++;
          }
          return values[0] < SAMPLED_VALUES;
        });
    if (values[0] == 0) {
      // A stream that is no longer kept shows only its start.
      return ValueUnit.isUnit(met) ? met : "";
    }
    int bare = votes.getOrDefault("", 0);
    votes.keySet().removeIf(unit -> !ValueUnit.isUnit(unit));
    String best =
        votes.isEmpty()
            ? ""
            : Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey();
    boolean known = ValueUnit.convert(BigDecimal.ONE, best, best) != null;
    return (known ? 2 * bare <= values[0] : 2 * votes.getOrDefault(best, 0) > values[0])
        ? best
        : "";
  }

  /** A clause that starts with a semicolon, or nothing. */
  synchronized String describe() {
    return used.isEmpty()
        ? ""
        : "; values " + (converted ? "converted to " : "in ") + Texts.quote(used);
  }
}
