package dev.tallyring.benchmarks.section;

import dev.tallyring.benchmarks.data.Incidents;
import dev.tallyring.benchmarks.data.Incidents.Incident;
import dev.tallyring.benchmarks.report.Table;
import dev.tallyring.benchmarks.report.Unit;
import dev.tallyring.query.Explain;
import dev.tallyring.query.Explanation;
import dev.tallyring.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** How often {@code explain} names a planted cause, and how often it cries wolf. */
public final class Explaining {
  /** The weighing was tuned on seeds below 100, so this one tests it. */
  private static final long SEED = 20_240_301;

  private static final List<Integer> CALM_WINDOW_SECONDS = List.of(1, 5, 15);

  /**
   * What came of asking about each incident, and about the calm after it.
   *
   * @param missed the incidents whose cause was not among the first three findings
   * @param falseAlarms the answers about a calm moment that had a finding
   * @param seconds how long each answer took, sorted
   */
  public record Outcome(
      List<Incident> missed, List<Explanation> falseAlarms, List<Double> seconds) {}

  private Explaining() {}

  static void measure(Bench bench) {
    int twenties = bench.scaled(5);
    Incidents incidents = new Incidents(SEED, twenties, bench.scaled(200));
    Outcome outcome;
    try (Store store = Store.builder(bench.workspace.fresh()).withoutThread().open()) {
      incidents.load(store);
      outcome = ask(store, incidents.all());
    }
    int count = incidents.all().size();
    Table table = bench.report.table("Explain", "Measure", "Result", "Target");
    table.row("Cause in the top three", (count - outcome.missed.size()) + " of " + count, "95%");
    for (Incidents.Shape shape : Incidents.Shape.values()) {
      long planted = incidents.all().stream().filter(each -> each.shape() == shape).count();
      long missed = outcome.missed.stream().filter(each -> each.shape() == shape).count();
      String name = shape.name().toLowerCase(Locale.ROOT).replace('_', ' ');
      table.row("The same, " + name, (planted - missed) + " of " + planted, "");
    }
    table.row(
        "Calm moments without a finding",
        (count - outcome.falseAlarms.size()) + " of " + count,
        "");
    table.row("Median answer", Unit.SECONDS.format(outcome.seconds.get(count)), "");
    table.row("Slowest answer", Unit.SECONDS.format(outcome.seconds.get(2 * count - 1)), "1 s");
    table.note(
        ("Made-up incidents among " + 20 * twenties + " metrics and ")
            + (Unit.count(2_002L * twenties)
                + " series, asked in one JVM from its first answer on."));
  }

  /** Asks about each incident by its own window, and about the calm after it. */
  public static Outcome ask(Store store, List<Incident> all) {
    Outcome outcome = new Outcome(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < all.size(); i++) {
      Incident incident = all.get(i);
      Explanation during = timed(store, incident.start(), incident.seconds(), outcome);
      if (during.findings().stream()
          .limit(3)
          .noneMatch(each -> each.selector().equals(incident.cause()))) {
        outcome.missed.add(incident);
      }
      int window = CALM_WINDOW_SECONDS.get(i % CALM_WINDOW_SECONDS.size());
      Explanation calm = timed(store, incident.calm(), window, outcome);
      if (!calm.findings().isEmpty()) {
        outcome.falseAlarms.add(calm);
      }
    }
    Collections.sort(outcome.seconds);
    return outcome;
  }

  private static Explanation timed(Store store, long second, int windowSeconds, Outcome outcome) {
    long startNanos = System.nanoTime();
    Explanation answer =
        Explain.at(Instant.ofEpochSecond(second))
            .window(Duration.ofSeconds(windowSeconds))
            .ask(store);
    outcome.seconds.add((System.nanoTime() - startNanos) / 1e9);
    return answer;
  }
}
