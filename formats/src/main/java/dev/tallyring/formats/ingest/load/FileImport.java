package dev.tallyring.formats.ingest.load;

import dev.tallyring.formats.ingest.ExportReader;
import dev.tallyring.formats.ingest.ImportReport.FileReport;
import dev.tallyring.formats.ingest.ImportReport.Held;
import dev.tallyring.formats.ingest.Progress;
import dev.tallyring.formats.ingest.format.Detector;
import dev.tallyring.formats.ingest.input.Chunker;
import dev.tallyring.formats.ingest.input.Source;
import dev.tallyring.formats.ingest.plan.Plan;
import dev.tallyring.formats.ingest.plan.Settings;
import dev.tallyring.formats.ingest.text.Text;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Reads one input into a destination. */
public final class FileImport {
  /**
   * How a text is shared out. The result does not depend on it.
   *
   * @param chunkBytes about how much a thread takes at a time
   * @param inRuns whether to take the quick way where there is one, or one record at a time
   */
  public record Sharing(int threads, int chunkBytes, boolean inRuns) {
    /** What suits this machine. */
    public static Sharing usual() {
      return new Sharing(Workers.threads(), Chunker.CHUNK_BYTES, true);
    }
  }

  private final String name;
  private final Source source;
  private final Settings settings;
  private final Destination destination;
  private final List<String> notes = new ArrayList<>();

  /** An import of a source, which messages call {@code name}. */
  public FileImport(String name, Source source, Settings settings, Destination destination) {
    this.name = name;
    this.source = source;
    this.settings = settings;
    this.destination = destination;
  }

  /**
   * Reads all that is new.
   *
   * @param metric the metric, unless the file names its own
   * @param progress hears of this input alone
   * @throws BadFile at the first bad line, or if the file makes no sense
   */
  public FileReport run(String metric, ExportReader exports, Sharing sharing, Progress progress)
      throws IOException {
    Detector detector = new Detector(source, settings.hints());
    if (detector.isEmpty()) {
      return report("", Held.NONE, new Counts());
    }
    if (detector.isExport()) {
      return restore(exports, progress);
    }
    LocalDate today =
        LocalDate.ofInstant(Instant.ofEpochMilli(destination.nowMillis()), settings.zone());
    Plan plan = Plan.of(source, detector.candidates(settings.format()), settings, metric, today);
    Counts counts = new TextLoad(source, plan, settings, destination, notes).run(sharing, progress);
    boolean held = counts.heldLines > 0;
    boolean nothingNew = counts.lastMillis < 0 && counts.records + counts.badLines == 0;
    if (held && nothingNew && counts.continuations == 0 && counts.deferredLines == 0) {
      return report("", Held.ALL, counts);
    }
    notes.addAll(plan.notes());
    noteCount(counts.continuations, "line", "without a time, taken as part of the entry before.");
    if (counts.hasLegacyText) {
      notes.add("Labels that are not UTF-8 were read as Windows-1252 (see --encoding).");
    }
    noteCount(counts.untimed, "line", "without a time, stored at the time of this import.");
    noteCount(counts.textValues, "field", "with text for a value, left out.");
    return report(plan.describe(), held ? Held.START : Held.NONE, counts);
  }

  private FileReport restore(ExportReader exports, Progress progress) throws IOException {
    Counts counts = new ExportLoad(source, settings, destination).run(exports, progress);
    return report("Tallyring's own export", counts.heldLines > 0 ? Held.ALL : Held.NONE, counts);
  }

  private void noteCount(long count, String noun, String rest) {
    if (count > 0) {
      notes.add(Text.count(count, noun) + " " + rest);
    }
  }

  private FileReport report(String dialect, Held held, Counts counts) {
    List<String> examples = new ArrayList<>();
    for (Counts.Fault fault : counts.faults) {
      examples.add(name + ":" + (fault.line() + 1) + ": " + fault.problem());
    }
    List<String> detected = new ArrayList<>(List.of(dialect));
    detected.addAll(dialect.isEmpty() ? List.of() : source.traits());
    return new FileReport(
        name,
        String.join("; ", detected),
        // A JSON array may have all its records in one line.
        Math.max(counts.lines - counts.heldLines, counts.records),
        held,
        counts.heldLines,
        counts.badLines,
        examples,
        counts.missingValues,
        counts.shortSpans,
        List.copyOf(notes));
  }
}
