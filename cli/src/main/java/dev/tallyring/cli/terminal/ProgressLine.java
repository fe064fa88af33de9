package dev.tallyring.cli.terminal;

import dev.tallyring.formats.ingest.ImportProgress;
import dev.tallyring.formats.internal.output.Numbers;

/** One line on a terminal that shows how far an import is. Elsewhere it shows nothing. */
public final class ProgressLine implements ImportProgress, AutoCloseable {
  private static final long REDRAW_MS = 200;
  private static final int BAR_CHARS = 20;
  private static final String ERASE_LINE = "\r\033[K";

  private final Shell shell;
  private final boolean enabled;
  private long drawnMs;
  private boolean shown;

  public ProgressLine(Shell shell) {
    this.shell = shell;
    enabled = shell.terminal().showsProgress();
    drawnMs = shell.clock().millis();
  }

  @Override
  public synchronized void update(long bytesDone, long bytesTotal, long lines) {
    if (!enabled || Math.abs(shell.clock().millis() - drawnMs) < REDRAW_MS) {
      return;
    }
    String read = Numbers.bytes(bytesDone) + ", " + Numbers.count(lines, "line");
    if (bytesTotal > 0) {
      int percent = (int) Math.min(100, 100 * bytesDone / bytesTotal);
      int full = percent * BAR_CHARS / 100;
      read = "█".repeat(full) + "░".repeat(BAR_CHARS - full) + " " + percent + "%  " + read;
    }
    shown = true;
    show("Reading " + read);
  }

  @Override
  public void committing() {
    show("Writing the store");
  }

  /** Replaces the line, unless the import has been too quick to need one. */
  public synchronized void show(String text) {
    if (shown) {
      shell.status(ERASE_LINE + text);
      drawnMs = shell.clock().millis();
    }
  }

  @Override
  public void close() {
    show("");
  }
}
