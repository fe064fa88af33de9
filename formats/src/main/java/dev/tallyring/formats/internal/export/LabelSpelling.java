package dev.tallyring.formats.internal.export;

import dev.tallyring.store.Selection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** One metric's labels, as a format allows them. Series that differ here still differ there. */
final class LabelSpelling {
  private final Renamer keys;
  private final Map<String, Renamer> valuesByKey = new HashMap<>();

  /** Takes the whole metric, so that a spelling does not depend on which series are exported. */
  LabelSpelling(
      Selection wholeMetric,
      UnaryOperator<String> legalKey,
      UnaryOperator<String> legalValue,
      Consumer<String> notes) {
    Set<String> names = wholeMetric.labelNames();
    keys = new Renamer("label", legalKey, names::contains, notes);
    for (String key : names) {
      String unused = keys.rename(key); // In sorted order, whichever series comes first.
      valuesByKey.put(
          key,
          new Renamer(
              "label value", legalValue, value -> wholeMetric.where(key, value).size() > 0, notes));
    }
  }

  SortedMap<String, String> spell(Map<String, String> labels) {
    SortedMap<String, String> spelled = new TreeMap<>();
    valuesByKey.forEach(
        (key, values) -> {
          String value = labels.get(key);
          if (value != null) {
            spelled.put(keys.rename(key), values.rename(value));
          }
        });
    return spelled;
  }
}
