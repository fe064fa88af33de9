package dev.tallyring.formats.internal.export;

import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Names the OpenMetrics families of a whole store, so that no two share a sample name. Names that
 * are legal as they stand choose first, then those that had to change, then the derived ones.
 */
final class FamilyNames {
  /** A family's name, and the one that it would have had without a clash. */
  record Name(String wanted, String chosen) {}

  private final Map<String, Name> names = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  FamilyNames(List<Metric> metrics) {
    for (boolean legalAlready : new boolean[] {true, false}) {
      for (Metric metric : metrics) {
        String name = legal(metric.name(), /* colons= */ true);
        if (name.equals(metric.name()) == legalAlready) {
          boolean counter = metric.kind() == Kind.COUNTER;
          claim(
              metric,
              Signal.of(metric.kind()).get(0),
              counter ? name.replaceFirst("_total$", "") : name);
        }
      }
    }
    for (Metric metric : metrics) {
      List<Signal> signals = Signal.of(metric.kind());
      String base = of(metric, signals.get(0)).chosen();
      for (Signal signal : signals.subList(1, signals.size())) {
        claim(metric, signal, base + "_" + (signal == Signal.TOTAL ? "seconds" : signal));
      }
    }
  }

  Name of(Metric metric, Signal signal) {
    return Objects.requireNonNull(names.get(key(metric, signal)));
  }

  /** A metric or label name of ASCII letters, digits and underscores that starts with a letter. */
  static String legal(String name, boolean colons) {
    String legal = name.replaceAll(colons ? "[^A-Za-z0-9_:]" : "[^A-Za-z0-9_]", "_");
    return Character.isLetter(legal.charAt(0)) ? legal : "x" + legal;
  }

  private void claim(Metric metric, Signal signal, String wanted) {
    String chosen =
        Renamer.firstFree(wanted, name -> !Collections.disjoint(taken, reserved(name, signal)));
    taken.addAll(reserved(chosen, signal));
    names.put(key(metric, signal), new Name(wanted, chosen));
  }

  private static List<String> reserved(String family, Signal signal) {
    return signal == Signal.TOTAL
        ? List.of(family, family + "_total", family + "_created")
        : List.of(family);
  }

  private static String key(Metric metric, Signal signal) {
    return signal + " " + metric.name();
  }
}
