package dev.tallyring.cli.command;

import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.ingest.FileReport;
import dev.tallyring.formats.ingest.FollowListener;
import dev.tallyring.formats.ingest.ImportMessage;
import dev.tallyring.formats.ingest.ImportReport;
import dev.tallyring.formats.ingest.Importer;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Runs {@code import --follow}: a summary of the first data, and then a line a minute. */
final class FollowSummary implements FollowListener {
  private static final long QUIET_MILLIS = 60_000;
  private static final long STOP_MILLIS = 10_000;

  private final Shell shell;
  private final Store store;
  private final Path directory;
  private final ZoneId zone;
  private final Runnable onData;
  private boolean summarised;
  private long lines;
  private long badLines;
  private long toldMillis;

  FollowSummary(Shell shell, Store store, Path directory, ZoneId zone, Runnable onData) {
    this.shell = shell;
    this.store = store;
    this.directory = directory;
    this.zone = zone;
    this.onData = onData;
  }

  /** Runs a command that Ctrl-C interrupts, and lets it close its store before the process ends. */
  static void untilCtrlC(Runnable command) {
    Thread worker = Thread.currentThread();
    Semaphore finished = new Semaphore(0);
    Thread hook = new Thread(() -> stop(worker, finished), "tallyring-stop");
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      command.run();
    } finally {
      finished.release();
    }
  }

  private static void stop(Thread worker, Semaphore finished) {
    try {
      if (!finished.tryAcquire()) {
        worker.interrupt();
        // If a long reading is still going on then, it is dropped whole.
        var unused = finished.tryAcquire(STOP_MILLIS, TimeUnit.MILLISECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns when the thread is interrupted. */
  void follow(Importer importer) {
    try {
      importer.follow(store, this);
    } catch (InterruptedException e) {
      tell();
    }
  }

  @Override
  public void imported(ImportReport report) {
    onData.run();
    FileReport file = report.files().get(0);
    if (!summarised && !report.isEmpty()) {
      summarised = true;
      toldMillis = shell.clock().millis();
      try (Snapshot snapshot = store.snapshot()) {
        new ImportSummary(shell, snapshot, zone).print(report, directory);
      }
      shell.out().flush();
      return;
    }
    if (badLines == 0) {
      file.badExamples().forEach(example -> shell.note(ImportFlags.spell(example)));
    }
    lines += file.lines();
    badLines += file.badLines();
    if (shell.clock().millis() - toldMillis >= QUIET_MILLIS) {
      file.warnings().forEach(warning -> shell.note("Warning: " + ImportFlags.spell(warning)));
      tell();
    }
  }

  @Override
  public void waiting(ImportMessage reason) {
    shell.note(ImportFlags.spell(reason) + " It will be read again when it changes.");
  }

  private void tell() {
    if (lines > 0) {
      toldMillis = shell.clock().millis();
      shell.say(
          Times.iso(Instant.ofEpochSecond(toldMillis / 1000), zone)
              + "  "
              + Numbers.count(lines, "new line")
              + (badLines > 0
                  ? ", " + Numbers.grouped(badLines) + " of them bad and skipped"
                  : ""));
      shell.out().flush();
    }
    lines = 0;
    badLines = 0;
  }
}
