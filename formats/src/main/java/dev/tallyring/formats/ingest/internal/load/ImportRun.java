package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.BadDataException;
import dev.tallyring.formats.ingest.ImportProgress;
import dev.tallyring.formats.ingest.ImportReport;
import dev.tallyring.formats.ingest.internal.input.Origin;
import dev.tallyring.formats.ingest.internal.plan.ImportSettings;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads some inputs into one bulk load, and commits it. */
public final class ImportRun {
  private final ImportSettings settings;
  private final Sharing sharing;
  private final ImportProgress progress;

  public ImportRun(ImportSettings settings, Sharing sharing, ImportProgress progress) {
    this.settings = settings;
    this.sharing = sharing;
    this.progress = progress;
  }

  /** Stores all that is new in the inputs, or throws and stores nothing. */
  public ImportReport into(Store store, List<Origin> origins) {
    try {
      return attempt(store, origins, false);
    } catch (BadDataException e) {
      // Few tables change their header, so only one that turns out to pays for a search of it.
      boolean rereadable = origins.stream().allMatch(origin -> origin.sizeBytes() >= 0);
      if (rereadable && e.getCause() instanceof BadFile fault && fault.isHeaderChange()) {
        return attempt(store, origins, true);
      }
      throw e;
    }
  }

  /** Whether some metric holds a text that an input starts with, or all of the input. */
  public boolean holdsStartOf(Store store, Origin origin) {
    try (Snapshot snapshot = store.snapshot()) {
      HeldFiles files = new HeldFiles(snapshot, settings);
      return origin.read(
          settings.encoding, source -> new HeldPart(files, source, files.metrics()).furthest() > 0);
    } catch (BadDataException e) {
      return false; // What cannot be read was not imported either.
    }
  }

  private ImportReport attempt(Store store, List<Origin> origins, boolean headersChange) {
    String last = origins.get(origins.size() - 1).name();
    try (Snapshot before = store.snapshot();
        BulkLoad load = store.bulkLoad();
        Destination destination = new Destination(load, before, settings, store.clock().millis())) {
      if (settings.retention != null) {
        load.keep(settings.retention.apply(before.retention()));
      }
      ImportReport report = destination.finish(read(origins, destination, headersChange));
      progress.committing();
      load.commit(sharing.executor());
      return report;
    } catch (IllegalArgumentException e) {
      // The whole may be more than a metric can hold, or an export may contradict itself.
      throw Origin.fault(
          last,
          new BadFile(Texts.literal(String.valueOf(e.getMessage())) + " Nothing was stored."));
    } catch (IOException e) {
      throw Origin.unreadable(last, e);
    }
  }

  private List<FileOutcome> read(
      List<Origin> origins, Destination destination, boolean headersChange) {
    long sum = 0;
    for (Origin origin : origins) {
      sum = origin.sizeBytes() < 0 || sum < 0 ? -1 : sum + origin.sizeBytes();
    }
    List<FileOutcome> outcomes = new ArrayList<>();
    long bytes = 0;
    long lines = 0;
    for (Origin origin : origins) {
      ImportProgress ofOne = after(bytes, sum, lines);
      FileOutcome outcome =
          origin.read(
              settings.encoding,
              source ->
                  new FileImport(origin, source, settings, destination)
                      .run(sharing, ofOne, headersChange));
      outcomes.add(outcome);
      bytes += Math.max(0, origin.sizeBytes());
      lines += outcome.lines();
    }
    return outcomes;
  }

  /** Tells the progress of one input as that of all. */
  private ImportProgress after(long bytesBefore, long totalBytes, long linesBefore) {
    return (bytes, total, lines) ->
        progress.update(bytesBefore + bytes, totalBytes, linesBefore + lines);
  }
}
