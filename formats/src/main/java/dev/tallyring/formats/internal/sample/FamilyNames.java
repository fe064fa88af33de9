package dev.tallyring.formats.internal.sample;

import dev.tallyring.store.Metric;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Names the OpenMetrics families of a whole store, so that no two share a sample name. Names that
 * are legal as they stand choose first, then those that had to change, then the derived ones, and
 * last the histograms.
 */
public final class FamilyNames {
  /** A family's name, and the one that it would have had without a clash. */
  public record Name(String wanted, String chosen) {}

  private static final Pattern NOT_IN_METRIC = Pattern.compile("[^A-Za-z0-9_:]");
  private static final Pattern NOT_IN_LABEL = Pattern.compile("[^A-Za-z0-9_]");

  private final Map<String, Name> names = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  public FamilyNames(List<Metric> metrics) {
    for (boolean legalAlready : new boolean[] {true, false}) {
      for (Metric metric : metrics) {
        String name = legal(metric.name(), /* colons= */ true);
        if (name.equals(metric.name()) == legalAlready) {
          Signal own = Signal.of(metric.kind()).get(0);
          claim(metric, own, own == Signal.TOTAL ? name.replaceFirst("_total$", "") : name);
        }
      }
    }
    for (boolean histograms : new boolean[] {false, true}) {
      for (Metric metric : metrics) {
        List<Signal> signals = Signal.of(metric.kind());
        String base = of(metric, signals.get(0)).chosen();
        for (Signal signal : signals.subList(1, signals.size())) {
          if ((signal == Signal.HISTOGRAM) == histograms) {
            claim(metric, signal, base + "_" + (signal == Signal.TOTAL ? "seconds" : signal));
          }
        }
      }
    }
  }

  public Name of(Metric metric, Signal signal) {
    return Objects.requireNonNull(names.get(key(metric, signal)));
  }

  /** The name of a family's samples, unless it is a histogram. */
  public String sampleName(Metric metric, Signal signal) {
    return of(metric, signal).chosen() + (signal == Signal.TOTAL ? "_total" : "");
  }

  /** A metric or label name of ASCII letters, digits and underscores that starts with a letter. */
  public static String legal(String name, boolean colons) {
    String legal = (colons ? NOT_IN_METRIC : NOT_IN_LABEL).matcher(name).replaceAll("_");
    return Character.isLetter(legal.charAt(0)) ? legal : "x" + legal;
  }

  private void claim(Metric metric, Signal signal, String wanted) {
    String chosen =
        Renamer.firstFree(wanted, name -> !Collections.disjoint(taken, reserved(name, signal)));
    taken.addAll(reserved(chosen, signal));
    names.put(key(metric, signal), new Name(wanted, chosen));
  }

  private static List<String> reserved(String family, Signal signal) {
    List<String> suffixes =
        switch (signal) {
          case TOTAL -> List.of("", "_total", "_created");
          case HISTOGRAM -> List.of("", "_bucket", "_count", "_sum", "_created");
          default -> List.of("");
        };
    return suffixes.stream().map(family::concat).toList();
  }

  private static String key(Metric metric, Signal signal) {
    return signal + " " + metric.name();
  }
}
