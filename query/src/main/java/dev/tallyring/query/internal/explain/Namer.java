package dev.tallyring.query.internal.explain;

import dev.tallyring.store.Selection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Gives each change in one metric its best name, and at most one more.
 *
 * <p>A burst of 503s on one page shows under {@code status=503}, {@code outcome=SERVER_ERROR},
 * {@code page=/p/7}, {@code method=GET} and the whole metric. The suspects are taken from the most
 * unusual down, and each is weighed again without the series of those already taken. If it is then
 * ordinary, it is an alias. One alias keeps a row of its own, because "503" and "that page" are
 * both worth knowing: of those that hold most of the change, the one whose label has the most
 * values, unless its label follows from the first's, as {@code outcome} does from {@code status}.
 */
final class Namer {
  /**
   * A label with so many times the values of another says something else, as a page and a status.
   */
  private static final int FINER = 4;

  /** An alias that changed by so many times the factor of the first name takes its place. */
  private static final double SHARPER = 1.5;

  /** How many suspects are looked at, beyond those that can be listed. */
  private static final int SPARE_SUSPECTS = 12;

  private final Selection metric;
  private final MetricScan scan;
  private final List<Suspect> taken = new ArrayList<>();
  private final IdentityHashMap<Suspect, Suspect> secondNames = new IdentityHashMap<>();

  private Namer(Selection metric, MetricScan scan) {
    this.metric = metric;
    this.scan = scan;
  }

  /** What is worth a row, the most unusual first; perhaps more than {@code wanted}. */
  static List<Suspect> name(Selection metric, MetricScan scan, int wanted) {
    return new Namer(metric, scan).name(wanted);
  }

  private List<Suspect> name(int wanted) {
    List<Suspect> values = scan.values();
    // Of two names for the same series, the one with more values to choose from says more.
    values.sort(
        Comparator.comparingDouble(
            each ->
                -Math.abs(each.deviation().sigmas()) * (1 + 0.02 * Math.log(each.labelValues()))));
    int looked = (int) Math.min(values.size(), (long) wanted + SPARE_SUSPECTS);
    values.subList(0, looked).forEach(this::consider);
    Suspect whole = scan.whole();
    if (whole != null) {
      consider(whole);
    }
    List<Suspect> rows = new ArrayList<>();
    for (Suspect suspect : taken) {
      rows.add(suspect);
      Suspect second = secondNames.get(suspect);
      if (second != null) {
        suspect.aliases().remove(second.selector());
        rows.add(second);
      }
    }
    rows.sort(Comparator.comparingDouble(each -> -each.deviation().score()));
    return rows;
  }

  private void consider(Suspect suspect) {
    Deviation deviation = suspect.deviation();
    Selection rest = suspect.series();
    Suspect first = null;
    for (Suspect other : taken) {
      if (other.label() != null && other.deviation().agreesWith(deviation)) {
        Selection without = rest.where(other.label(), value -> !value.equals(other.value()));
        first = first == null && without.size() < rest.size() ? other : first;
        rest = without;
      }
    }
    Deviation left = first == null || rest.size() == 0 ? null : scan.weigh(rest);
    if (first == null || (left != null && left.agreesWith(deviation))) {
      taken.add(suspect);
    } else if (deviation.excess() / first.deviation().excess() >= Deviation.MOST_SHARE
        || deviation.basis() != first.deviation().basis()) {
      if (isSharper(suspect, first)) {
        taken.set(taken.indexOf(first), suspect);
        suspect.aliases().addAll(first.aliases());
        first.aliases().clear();
        Suspect second = secondNames.remove(first);
        if (second != null) {
          offerSecondName(suspect, second);
        }
        addAlias(suspect, first);
      } else {
        addAlias(first, suspect);
      }
    }
  }

  /** One slow page is seen best among all GETs, which have more samples, but it is the cause. */
  private static boolean isSharper(Suspect alias, Suspect first) {
    return alias.label() != null
        && alias.deviation().basis() == first.deviation().basis()
        && alias.deviation().factor() >= SHARPER * first.deviation().factor();
  }

  private void addAlias(Suspect first, Suspect alias) {
    first.aliases().add(alias.selector());
    offerSecondName(first, alias);
  }

  private void offerSecondName(Suspect first, Suspect alias) {
    Suspect second = secondNames.get(first);
    if ((second == null || alias.labelValues() > second.labelValues()) && tellsMore(alias, first)) {
      secondNames.put(first, alias);
    }
  }

  private boolean tellsMore(Suspect alias, Suspect first) {
    if (alias.label() == null || first.label() == null) {
      return false;
    }
    int fewer = Math.min(alias.labelValues(), first.labelValues());
    return Math.max(alias.labelValues(), first.labelValues()) >= FINER * fewer
        || !(determines(first.label(), alias.label()) || determines(alias.label(), first.label()));
  }

  /** Whether the series with one value of a label all have the same value of another. */
  private boolean determines(String label, String other) {
    for (Selection group : metric.groupBy(label).values()) {
      if (group.size() > 1 && group.groupBy(other).size() > 1) {
        return false;
      }
    }
    return true;
  }
}
