package dev.tallyring.benchmarks.report;

/** A table of Tallyring's figures beside its peers'. Missed targets go to a table of their own. */
public final class Comparisons {
  private final String heading;
  private final Table table;
  private final Table missed;

  Comparisons(String heading, Table table, Table missed) {
    this.heading = heading;
    this.table = table;
    this.missed = missed;
  }

  public void compare(
      String work, Unit unit, double ours, String peer, double theirs, Target target) {
    String ratio = ratio(unit, ours, theirs);
    table.row(work, unit.format(ours), peer, unit.format(theirs), ratio);
    if (!target.test().test(ours, theirs)) {
      missed.row(heading, work, unit.format(ours), ratio, target.text());
    }
  }

  /** Says how rows were measured. */
  public void note(String note) {
    table.note(note);
  }

  private static String ratio(Unit unit, double ours, double theirs) {
    if (ours == 0 || theirs == 0) {
      return "";
    }
    return ours <= theirs
        ? Unit.TIMES.format(theirs / ours) + (unit == Unit.BYTES ? " smaller" : " faster")
        : Unit.TIMES.format(ours / theirs) + (unit == Unit.BYTES ? " larger" : " slower");
  }
}
