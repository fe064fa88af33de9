package dev.tallyring.formats.ingest.internal.time;

import java.time.LocalDate;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The years that syslog leaves out. A pass over the file finds where the year turns; after that any
 * thread may ask.
 */
public final class Years {
  private final TreeMap<Long, Integer> turnsFrom = new TreeMap<>(Map.of(Long.MIN_VALUE, 0));
  private int turns;
  private int lastMonth;
  private int lastDay;
  private int firstYear;

  /** Takes the stamps in the file's order. */
  public void add(Stamp stamp, long position) {
    if (stamp.date != Stamp.Date.YEARLESS || stamp.month < 1 || stamp.month > 12) {
      return;
    }
    // A small step back is disorder. So is a step from January to December: the turn is undone.
    int step = lastMonth == 0 ? 0 : stamp.month - lastMonth;
    if (step < -1 || step == 11) {
      turns += step < 0 ? 1 : -1;
      turnsFrom.put(position, turns);
    }
    lastMonth = stamp.month;
    lastDay = stamp.day;
  }

  /** Starts the file in the year of {@code date}, or else ends it as late as {@code today} lets. */
  public void anchor(@Nullable LocalDate date, LocalDate today) {
    LocalDate latest = today.plusDays(1);
    boolean ahead =
        lastMonth * 100 + lastDay > latest.getMonthValue() * 100 + latest.getDayOfMonth();
    firstYear = date != null ? date.getYear() : latest.getYear() - (ahead ? 1 : 0) - turns;
  }

  /** The year of the first line. */
  public int firstYear() {
    return firstYear;
  }

  int at(long position) {
    return turnsFrom.size() == 1
        ? firstYear
        : firstYear + Objects.requireNonNull(turnsFrom.floorEntry(position)).getValue();
  }
}
