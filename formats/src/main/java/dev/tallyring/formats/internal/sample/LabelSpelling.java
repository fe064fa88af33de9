package dev.tallyring.formats.internal.sample;

import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.store.Selection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One metric's labels, as a format allows them. Series that differ here still differ there. */
public final class LabelSpelling {
  private final Selection wholeMetric;
  private final UnaryOperator<String> legalKey;
  private final UnaryOperator<String> legalValue;
  private final Consumer<String> notes;
  private final Map<String, Renamer> valuesByKey = new HashMap<>();

  /** Made only for a key that needs it, since listing the keys reads every series. */
  private @Nullable Renamer keys;

  /** Takes the whole metric, so that a spelling does not depend on which series are exported. */
  public LabelSpelling(
      Selection wholeMetric,
      UnaryOperator<String> legalKey,
      UnaryOperator<String> legalValue,
      Consumer<String> notes) {
    this.wholeMetric = wholeMetric;
    this.legalKey = legalKey;
    this.legalValue = legalValue;
    this.notes = notes;
  }

  /** The spelling of OpenMetrics and of remote write. */
  public static LabelSpelling forPrometheus(Selection wholeMetric, Consumer<String> notes) {
    return new LabelSpelling(
        wholeMetric,
        key -> FamilyNames.legal(key, /* colons= */ false),
        value -> Text.printable(value, "\n"),
        notes);
  }

  public SortedMap<String, String> spell(Map<String, String> labels) {
    SortedMap<String, String> spelled = new TreeMap<>();
    labels.forEach(
        (key, value) ->
            spelled.put(
                legalKey.apply(key).equals(key) ? key : keys().rename(key),
                valuesByKey.computeIfAbsent(key, this::values).rename(value)));
    return spelled;
  }

  private Renamer keys() {
    if (keys == null) {
      Set<String> names = wholeMetric.labelNames();
      keys = new Renamer("label", legalKey, names::contains, notes);
      for (String key : names) {
        String unused = keys.rename(key); // In sorted order, whichever series comes first.
      }
    }
    return keys;
  }

  private Renamer values(String key) {
    return new Renamer(
        "label value", legalValue, value -> wholeMetric.where(key, value).size() > 0, notes);
  }
}
