package dev.tallyring.query.internal.explain;

import dev.tallyring.query.Selector;
import dev.tallyring.store.Selection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A metric, or one value of one of its labels, that was unusual.
 *
 * @param label null for the whole metric
 * @param labelValues how many values the label has; 1 for the whole metric
 * @param aliases other names under which the same change shows
 */
record Suspect(
    Selection series,
    @Nullable String label,
    String value,
    int labelValues,
    Deviation deviation,
    List<Selector> aliases) {

  Selector selector() {
    Selector metric = Selector.of(series.metric().name());
    return label == null ? metric : metric.where(label, value);
  }
}
