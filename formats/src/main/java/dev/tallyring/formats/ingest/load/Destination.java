package dev.tallyring.formats.ingest.load;

import dev.tallyring.formats.ingest.ExportReader;
import dev.tallyring.formats.ingest.ImportReport;
import dev.tallyring.formats.ingest.ImportReport.FileReport;
import dev.tallyring.formats.ingest.plan.Settings;
import dev.tallyring.formats.ingest.text.BadFile;
import dev.tallyring.formats.ingest.text.Text;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What the files of one import share: the load, its batches, and the record of what went in. */
public final class Destination implements Closeable {
  private static final long DAY_MILLIS = 86_400_000;

  private final BulkLoad load;

  private final long nowMillis;
  private final HeldFiles heldFiles;
  private final RunningTotals totals;
  private final List<BulkLoad.Batch> batches = new ArrayList<>();
  private final Map<String, Kind> kinds = new HashMap<>();
  private final Map<String, Set<String>> labelsByMetric = new HashMap<>();
  private final Map<String, Integer> restoredSeries = new HashMap<>();
  private long firstSecond = Long.MAX_VALUE;
  private long lastSecond = -1;
  private long textBytes;

  /** The way into a load, given the store as it was before. */
  public Destination(BulkLoad load, Snapshot before, Settings settings, long nowMillis) {
    this.load = load;

    this.nowMillis = nowMillis;
    this.heldFiles = new HeldFiles(before, settings);
    this.totals = new RunningTotals(before, settings.again());
    before.metrics().forEach(metric -> kinds.put(metric.name(), metric.kind()));
  }

  long nowMillis() {
    return nowMillis;
  }

  long latestMillis() {
    return nowMillis + DAY_MILLIS;
  }

  HeldFiles heldFiles() {
    return heldFiles;
  }

  RunningTotals totals() {
    return totals;
  }

  /** The batch of a worker. All files share them, since each takes much heap. */
  synchronized BulkLoad.Batch batch(int worker) {
    while (batches.size() <= worker) {
      batches.add(load.newBatch());
    }
    return batches.get(worker);
  }

  /** Where the current file starts, if all files are laid end to end. */
  synchronized long textBytes() {
    return textBytes;
  }

  synchronized void endFile(long length) {
    textBytes += length;
  }

  /** Throws {@link BadFile} if a metric is of another kind. */
  synchronized void checkKind(String metric, Kind kind) {
    Kind known = kinds.putIfAbsent(metric, kind);
    if (known != null && known != kind) {
      throw new BadFile(
          "The metric "
              + Text.quote(metric)
              + " is a "
              + known
              + ", and this would make it a "
              + kind
              + ". Give another --name, or "
              + switch (known) {
                case COUNTER -> "--kind counter.";
                case GAUGE -> "--kind gauge with a --value.";
                case SPAN -> "an --end.";
              });
    }
  }

  synchronized void countSeries(SeriesName name) {
    labelsByMetric.computeIfAbsent(name.metric(), metric -> new HashSet<>()).add(name.labels());
  }

  synchronized void countRestored(ExportReader.Restored restored) {
    restored
        .seriesByMetric()
        .forEach((metric, count) -> restoredSeries.merge(metric, count, Math::max));
    cover(restored.firstSecond(), restored.lastSecond());
  }

  /** Widens the time that the import covers. */
  synchronized void cover(long first, long last) {
    if (first <= last) {
      firstSecond = Math.min(firstSecond, first);
      lastSecond = Math.max(lastSecond, last);
    }
  }

  /** Writes what had to wait for the last file, and sums the import up. */
  public synchronized ImportReport finish(List<FileReport> files) throws IOException {
    List<String> notes = totals.store(load, batch(0));
    heldFiles.save(load);
    Map<String, Integer> series = new TreeMap<>(restoredSeries);
    labelsByMetric.forEach((metric, labels) -> series.merge(metric, labels.size(), Math::max));
    List<FileReport> reports = new ArrayList<>(files);
    reports.add(reports.remove(files.size() - 1).withNotes(notes));
    return new ImportReport(List.copyOf(reports), series, firstSecond, lastSecond);
  }

  @Override
  public void close() throws IOException {
    totals.close();
  }
}
