package dev.tallyring.formats.ingest.internal.follow;

import dev.tallyring.formats.ingest.BadDataException;
import dev.tallyring.formats.ingest.FollowListener;
import dev.tallyring.formats.ingest.ImportReport;
import dev.tallyring.formats.ingest.internal.input.Origin;
import dev.tallyring.formats.ingest.internal.load.ImportRun;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Imports what is new in some logs, again and again. Each reading is an import of its own. */
public final class LogFollower {
  private static final long PAUSE_MILLIS = 1000;

  /** A file this short may lack the lines that tell its format, so its faults wait for more. */
  private static final long YOUNG_BYTES = 1 << 12;

  private final ImportRun run;
  private final Store store;
  private final FollowListener listener;
  private final List<LiveLog> logs = new ArrayList<>();
  private final List<Path> paths;
  private boolean started;

  public LogFollower(ImportRun run, Store store, List<Path> paths, FollowListener listener) {
    this.run = run;
    this.store = store;
    this.listener = listener;

    this.paths = List.copyOf(paths);
    paths.forEach(path -> logs.add(new LiveLog(path)));
  }

  /** Follows until the thread is interrupted. It rests at least three quarters of the time. */
  public void run() throws InterruptedException {
    for (boolean first = true; ; first = false) {
      long start = System.nanoTime();
      try {
        poll();
      } catch (BadDataException e) {
        // An interrupt closes the file that is being read.
        if (!Thread.currentThread().isInterrupted()) {
          throw e;
        }
      }
      long tookMillis = first ? 0 : TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
      Thread.sleep(Math.max(PAUSE_MILLIS, 3 * tookMillis));
    }
  }

  /** Reads what has changed since the last call. */
  public void poll() {
    for (int i = 0; i < logs.size(); i++) {
      LiveLog log = logs.get(i);
      try {
        if (!started) {
          log.start(origin -> run.holdsStartOf(store, origin));
        }
        for (Map.Entry<Path, Origin> file : log.changed().entrySet()) {
          // After a rotation the list is out of order, and a restart relies on the oldest first.
          if (log.isReplaced(file.getKey())) {
            break;
          }
          read(log, file.getKey(), file.getValue());
        }
      } catch (IOException e) {
        throw Origin.unreadable(paths.get(i).toString(), e);
      }
    }
    started = true;
  }

  private void read(LiveLog log, Path file, Origin origin) throws IOException {
    ImportReport report;
    try {
      report = run.into(store, List.of(origin));
    } catch (BadDataException e) {
      boolean unreadable = e.getCause() instanceof IOException;
      boolean young =
          e.getCause() instanceof BadFile fault
              && fault.line() == 0
              && origin.sizeBytes() < YOUNG_BYTES;
      if (Thread.currentThread().isInterrupted()) {
        throw e;
      } else if (unreadable && log.hasMoved(file)) {
        return; // It was rotated meanwhile, and the next look will find it.
      } else if (!(unreadable && log.isRotated(file)) && !(young && started)) {
        throw e;
      }
      // A rotated file may be only half packed.
      log.done(file);
      listener.waiting(e.explanation());
      return;
    }
    log.done(file);
    listener.imported(report);
  }
}
