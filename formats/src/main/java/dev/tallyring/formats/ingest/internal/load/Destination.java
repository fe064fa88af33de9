package dev.tallyring.formats.ingest.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.FileReport;
import dev.tallyring.formats.ingest.ImportReport;
import dev.tallyring.formats.ingest.internal.plan.ImportSettings;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.internal.dump.DumpReader;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What the files of one import share: the load, its batches, and the record of what went in. */
final class Destination implements Closeable {
  private static final long DAY_MILLIS = 86_400_000;

  private static final String UNIT_NOTE = "unit";

  private final BulkLoad load;

  private final Snapshot before;
  private final ImportSettings settings;
  private final DumpReader exports = new DumpReader();
  private final long nowMillis;
  private final HeldFiles heldFiles;
  private final RunningTotals totals;
  private final List<BulkLoad.Batch> batches = new ArrayList<>();
  private final Map<String, Kind> kinds = new HashMap<>();
  private final Map<String, Set<String>> labelsByMetric = new HashMap<>();
  private final Map<String, Integer> restoredSeries = new HashMap<>();
  private final Map<String, String> units = new HashMap<>();
  private long firstSecond = Long.MAX_VALUE;
  private long lastSecond = -1;
  private long textBytes;

  /** The way into a load, given the store as it was before. */
  Destination(BulkLoad load, Snapshot before, ImportSettings settings, long nowMillis) {
    this.load = load;
    this.before = before;
    this.settings = settings;

    this.nowMillis = nowMillis;
    this.heldFiles = new HeldFiles(before, settings);
    this.totals = new RunningTotals(before, settings.again);
    before.metrics().forEach(metric -> kinds.put(metric.name(), metric.kind()));
  }

  long nowMillis() {
    return nowMillis;
  }

  long latestMillis() {
    return nowMillis + DAY_MILLIS;
  }

  DumpReader exports() {
    return exports;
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
              + Texts.quote(metric)
              + " is a "
              + known
              + ", and this would make it a "
              + kind
              + ". Give another `name`, or "
              + switch (known) {
                case COUNTER -> "`kind counter`.";
                case GAUGE -> "`kind gauge` with a `value`.";
                case SPAN -> "an `end`.";
              });
    }
  }

  /** The unit of a metric's values, as far as imports have seen one; or an empty string. */
  synchronized String unitOf(String metric) {
    return units.computeIfAbsent(
        metric, name -> new String(before.note(name, UNIT_NOTE).orElse(new byte[0]), UTF_8));
  }

  synchronized void noteUnit(String metric, String unit) {
    if (!unit.isEmpty() && !unit.equals(unitOf(metric))) {
      units.put(metric, unit);
      load.putNote(metric, UNIT_NOTE, unit.getBytes(UTF_8));
    }
  }

  synchronized void countSeries(SeriesSpelling name) {
    labelsByMetric.computeIfAbsent(name.metric(), metric -> new HashSet<>()).add(name.labels());
  }

  synchronized void countRestored(DumpReader.Restored restored) {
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
  synchronized ImportReport finish(List<FileOutcome> files) throws IOException {
    totals.store(load, batch(0)).forEach(files.get(files.size() - 1)::note);
    heldFiles.save(load);
    exports.markIncomplete(load);
    if (before.metrics().isEmpty()) {
      exports.restoreRetention(
          load, kept -> settings.retention == null ? kept : settings.retention.apply(kept));
    }
    Map<String, Integer> series = new TreeMap<>(restoredSeries);
    labelsByMetric.forEach((metric, labels) -> series.merge(metric, labels.size(), Math::max));
    return new Report(
        List.copyOf(files), Collections.unmodifiableMap(series), firstSecond, lastSecond);
  }

  private record Report(
      List<FileReport> files,
      Map<String, Integer> seriesByMetric,
      long firstSecond,
      long lastSecond)
      implements ImportReport {}

  @Override
  public void close() throws IOException {
    totals.close();
  }
}
