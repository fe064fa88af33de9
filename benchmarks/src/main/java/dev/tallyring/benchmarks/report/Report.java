package dev.tallyring.benchmarks.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** All that a run prints: its tables, and last the targets that it missed. */
public final class Report {
  private final Map<String, Table> tables = new LinkedHashMap<>();
  private final Table missed =
      new Table("Missed targets", List.of("Table", "Work", "Tallyring", "Ratio", "Target"));
  private final Comparisons peers = comparisons("Beside the peers");

  /** The table under this heading, which is started if need be. */
  public Table table(String heading, String... columns) {
    return tables.computeIfAbsent(heading, unused -> new Table(heading, List.of(columns)));
  }

  /** The table of comparisons under this heading, which is started if need be. */
  public Comparisons comparisons(String heading) {
    return new Comparisons(
        heading, table(heading, "Work", "Tallyring", "Peer", "Its figure", "Ratio"), missed);
  }

  /** Adds a row to the first table of comparisons. */
  public void compare(
      String work, Unit unit, double ours, String peer, double theirs, Target target) {
    peers.compare(work, unit, ours, peer, theirs, target);
  }

  /** Adds a note to the first table of comparisons. */
  public void note(String note) {
    peers.note(note);
  }

  public String markdown() {
    return tables.values().stream().map(Table::markdown).collect(Collectors.joining())
        + missed.markdown();
  }
}
