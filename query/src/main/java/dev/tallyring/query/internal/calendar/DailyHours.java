package dev.tallyring.query.internal.calendar;

/** The part of each day to keep, in seconds of the wall clock. It may run across midnight. */
public record DailyHours(int startSecond, int endSecond) {
  public static final DailyHours ALL = new DailyHours(0, 0);

  public boolean keepsAll() {
    return startSecond == endSecond;
  }

  public boolean keeps(long secondOfDay) {
    return Math.floorMod(secondOfDay - startSecond, Grid.DAY_SECONDS) < lengthSeconds();
  }

  /** How much of a day without a clock change is kept. */
  public long lengthSeconds() {
    return Math.floorMod(endSecond - startSecond - 1L, Grid.DAY_SECONDS) + 1;
  }
}
