package dev.tallyring.formats.ingest.internal.time;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * Tells the two passes of the hour that a clock change repeats apart, by the order of the rows. A
 * pass over the file finds them; after that any thread may ask.
 *
 * <p>A <i>visit</i> is a run of rows within a repeated hour. The clock was set back where its times
 * jump furthest against the file's direction. If they are all the same, as in hourly data, and more
 * than the time before had, it was set back halfway. Other visits stay in the first pass, and are
 * counted as undecided.
 */
public final class RepeatedHours {
  /** A smaller jump is the usual disorder of a log. */
  private static final long MIN_JUMP_MILLIS = 60_000;

  private static final int MAX_EQUAL_ROWS = 1 << 20;

  private final LocalZone zone;
  private final TreeMap<Long, Long> secondPasses = new TreeMap<>();
  private long undecidedRows;
  private long previousLocal;
  private long trend;
  private long rowsPerTime;
  private long previousRowsPerTime;
  private long usualRows;

  private long[] equalRows = new long[16];
  private int rows;
  private boolean allEqual;
  private long stretch;
  private final Jump back = new Jump();
  private final Jump forward = new Jump();

  /** Starts a pass over a file with local times in {@code zone}. */
  public RepeatedHours(ZoneId zone) {
    this.zone = new LocalZone(zone);
  }

  /** Takes the local times in the file's order. */
  public void add(long local, long position) {
    zone.seek(local);
    long step = previousLocal == 0 ? 0 : local - previousLocal;
    previousLocal = local;
    if (step != 0) {
      previousRowsPerTime = rowsPerTime;
      rowsPerTime = 0;
    }
    rowsPerTime++;
    trend += Long.signum(step);
    if (rows > 0 && zone.stretch() != stretch) {
      endVisit(position);
    }
    if (!zone.isRepeated()) {
      return;
    }
    if (rows == 0) {
      stretch = zone.stretch();
      usualRows = previousRowsPerTime;
      allEqual = true;
      back.millis = 0;
      forward.millis = 0;
    } else {
      allEqual &= step == 0 && rows < MAX_EQUAL_ROWS;
      back.offer(-step, position);
      forward.offer(step, position);
    }
    if (allEqual) {
      equalRows = rows < equalRows.length ? equalRows : Arrays.copyOf(equalRows, 2 * rows);
      equalRows[rows] = position;
    }
    rows++;
  }

  /** Ends the pass. */
  public void finish() {
    if (rows > 0) {
      endVisit(Long.MAX_VALUE);
    }
  }

  private void endVisit(long end) {
    boolean newestFirst = trend < 0 && (allEqual || rows > 2 || forward.millis > 0);
    Jump jump = newestFirst ? forward : back;
    boolean halved = allEqual && rows % 2 == 0 && rows > usualRows;
    if (halved || jump.millis >= MIN_JUMP_MILLIS) {
      long change = halved ? equalRows[rows / 2] : jump.position;
      secondPasses.put(newestFirst ? equalRows[0] : change, newestFirst ? change : end);
    } else {
      undecidedRows += rows;
    }
    rows = 0;
  }

  /** How many rows in a repeated hour the order says nothing about. */
  public long undecidedRows() {
    return undecidedRows;
  }

  boolean isSecondPass(long position) {
    Map.Entry<Long, Long> pass = secondPasses.floorEntry(position);
    return pass != null && position < pass.getValue();
  }

  /** The furthest step in one direction. */
  private static final class Jump {
    long millis;
    long position;

    void offer(long stepMillis, long at) {
      if (stepMillis > millis) {
        millis = stepMillis;
        position = at;
      }
    }
  }
}
