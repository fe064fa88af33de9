package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.Numeral;
import dev.tallyring.formats.ingest.internal.time.TimeReader;

/** Reads when rows start and end. For one thread. */
public final class RowTimes {
  /** The end of a span that has none. */
  public static final long MISSING = Long.MIN_VALUE;

  private static final long YEAR_2001_MILLIS = 978_307_200_000L;

  private final TimeText startText;
  private final TimeReader starts;
  private final TimeText endText;
  private final TimeReader ends;
  private final boolean recentEpochs;

  RowTimes(
      TimeText startText,
      TimeReader starts,
      TimeText endText,
      TimeReader ends,
      boolean recentEpochs) {
    this.startText = startText;
    this.starts = starts;
    this.endText = endText;
    this.ends = ends;
    this.recentEpochs = recentEpochs;
  }

  /** A row's time in epoch milliseconds. Throws {@link BadLine} if it has none. */
  public long start(byte[] bytes, ParsedRow row, long position) {
    byte[] text = startText.find(bytes, row);
    return starts.read(text, startText.from(), startText.to(), position);
  }

  /** Whether the time is one field, so that {@link #startAll} can read it. */
  public boolean isOneField() {
    return startText.slot() >= 0;
  }

  /**
   * Reads the times of a run.
   *
   * @param offset that of the run's chunk
   * @param millis gets a negative number for a record that {@link #start} must judge
   */
  public void startAll(byte[] bytes, RowRun rows, long offset, long[] millis) {
    for (int i = startQuickly(bytes, rows, 0, millis);
        i < rows.count();
        i = startQuickly(bytes, rows, i + 1, millis)) {
      int slot = startText.slot();
      millis[i] =
          starts.readOrdinary(bytes, rows.from(i, slot), rows.to(i, slot), offset + rows.start(i));
    }
  }

  /** Returns the first record from {@code first} on whose time is not quick to read. */
  private int startQuickly(byte[] bytes, RowRun rows, int first, long[] millis) {
    int slot = startText.slot();
    int i = first;
    while (i < rows.count()
        && (millis[i] = starts.readQuickly(bytes, rows.from(i, slot), rows.to(i, slot))) >= 0) {
      i++;
    }
    return i;
  }

  /** The end of a row that is a span, or {@link #MISSING}. */
  public long end(byte[] bytes, ParsedRow row, long position, long startMillis) {
    byte[] text = endText.find(bytes, row);
    return Numeral.isMissing(text, endText.from(), endText.to())
        ? MISSING
        : ends.readEnd(text, endText.from(), endText.to(), position, startMillis);
  }

  /** Whether a time has fewer digits than the file's others, as if its line had been cut. */
  public boolean seemsCut(long epochMillis) {
    return recentEpochs && epochMillis < YEAR_2001_MILLIS;
  }

  long skippedTimes() {
    return starts.skippedTimes();
  }
}
