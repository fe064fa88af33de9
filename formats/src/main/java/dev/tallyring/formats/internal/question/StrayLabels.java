package dev.tallyring.formats.internal.question;

import dev.tallyring.query.Selector;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.util.Iterator;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Finds a label in a selector that its metric lacks. As in PromQL, every series passes {@code !=}
 * on such a label, so a slip of the pen would silently select the whole metric.
 */
public final class StrayLabels {
  private StrayLabels() {}

  /** As {@link Selector#select}, with a note on a stray label. */
  public static Selection select(Selector selector, Snapshot snapshot, Consumer<String> notes) {
    Selection series = selector.select(snapshot);
    Optional<String> stray = describe(selector, series, snapshot);
    if (stray.isPresent()) {
      notes.accept(stray.get());
    }
    return series;
  }

  /** Notes the first stray label of a selector whose metric exists. */
  static void note(Selector selector, Snapshot snapshot, Reply reply) {
    describe(selector, snapshot.select(selector.metric()).orElseThrow(), snapshot)
        .ifPresent(reply::note);
  }

  /** Sentences on the first stray label, if there is one. */
  public static Optional<String> describe(
      Selector selector, Selection selected, Snapshot snapshot) {
    for (String label : selector.labelNames()) {
      if (anyHas(selected, label)) {
        continue;
      }
      Selection wholeMetric = snapshot.select(selector.metric()).orElseThrow();
      if (!anyHas(wholeMetric, label)) {
        Set<String> known = wholeMetric.labelNames();
        return Optional.of(
            (selector.metric() + " has no label \"" + label + "\",")
                + " so every series meets that condition. Leave it out"
                + (known.isEmpty() ? "." : ", or use one of: " + String.join(", ", known) + "."));
      }
    }
    return Optional.empty();
  }

  /** Usually the first series settles it, also among a million. */
  private static boolean anyHas(Selection series, String label) {
    for (Iterator<Selection> each = series.series().iterator(); each.hasNext(); ) {
      if (each.next().labels().containsKey(label)) {
        return true;
      }
    }
    return false;
  }
}
