package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.query.internal.scan.SeriesReader;
import dev.tallyring.query.internal.scan.SharedScan;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The parts that a group's peaks are split into, by the values of a label. */
final class Breakdown {
  private final boolean addsUpSeries;
  private final Selection whole;
  private final Map<String, Selection> parts;

  /** Has no parts without a label. */
  Breakdown(Scope scope, Selection whole, @Nullable String label) {
    this.addsUpSeries = scope.addsUpSeries();
    this.whole = whole;
    this.parts = label == null ? Map.of() : whole.groupBy(label);
  }

  boolean isEmpty() {
    return parts.isEmpty();
  }

  /**
   * Hands over each label value with its series. They all read one window, so they share a scan.
   */
  void forEach(BiConsumer<String, SeriesReader> action) {
    if (addsUpSeries) {
      parts.forEach((value, part) -> action.accept(value, SeriesReader.partOfSum(whole, part)));
      return;
    }
    Sequence<SeriesGroup> groups =
        new SharedScan(
            whole,
            Sequence.<Selection>over(parts.values().iterator())
                .map(part -> new SeriesGroup(Map.of(), new SeriesReader(part))),
            Tier.SECOND);
    for (String value : parts.keySet()) {
      action.accept(value, Objects.requireNonNull(groups.next()).reader());
    }
  }
}
