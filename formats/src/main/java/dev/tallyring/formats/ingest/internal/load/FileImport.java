package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.FileReport.Held;
import dev.tallyring.formats.ingest.ImportProgress;
import dev.tallyring.formats.ingest.internal.detect.Detector;
import dev.tallyring.formats.ingest.internal.input.Origin;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.plan.ImportSettings;
import dev.tallyring.formats.ingest.internal.plan.Plan;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;

/** Reads one input into a destination. */
public final class FileImport {
  private final Origin origin;
  private final Source source;
  private final ImportSettings settings;
  private final Destination destination;
  private final FileOutcome outcome;

  FileImport(Origin origin, Source source, ImportSettings settings, Destination destination) {
    this.origin = origin;
    this.source = source;
    this.settings = settings;
    this.destination = destination;
    this.outcome = new FileOutcome(origin.name());
  }

  /**
   * Reads all that is new.
   *
   * @param progress hears of this input alone
   * @param headersChange whether a table must be searched for further headers
   * @throws BadFile at the first bad line, or if the file makes no sense
   */
  FileOutcome run(Sharing sharing, ImportProgress progress, boolean headersChange)
      throws IOException {
    Detector detector = new Detector(source, settings, headersChange);
    if (detector.isEmpty()) {
      return outcome;
    }
    if (detector.isExport()) {
      LineCounts counts = new ExportLoad(source, settings, destination).run(progress);
      return finish("Tallyring's own export", counts.heldLines > 0 ? Held.ALL : Held.NONE, counts);
    }
    LocalDateTime now =
        LocalDateTime.ofInstant(Instant.ofEpochMilli(destination.nowMillis()), settings.zone);
    String metric = settings.name != null ? settings.name : origin.metric();
    Plan plan = Plan.of(source, detector.candidates(), settings, metric, now);
    LineCounts counts =
        new TextLoad(source, plan, settings, destination, outcome).run(sharing, progress);
    if (counts.untimed > counts.records) {
      // Lines without a time were taken from the part that is held.
      counts.heldLines = Math.max(0, counts.heldLines - counts.untimed + counts.records);
    }
    boolean held = counts.heldLines > 0;
    boolean nothingNew =
        counts.lastMillis < 0 && counts.records + counts.filtered + counts.badLines == 0;
    if (held && nothingNew && counts.continuations == 0 && counts.deferredLines == 0) {
      outcome.read("", Held.ALL, counts);
      return outcome;
    }
    plan.notes().forEach(outcome::note);
    noteCount(
        counts.continuations - counts.datedContinuations,
        "line",
        "without a time, taken as part of the entry before.");
    if (counts.datedContinuations > 0) {
      outcome.warn(
          Texts.count(counts.datedContinuations, "line")
              + " with a time in an unusual place or form, taken as part of the entry before; the first is at or after line "
              + (counts.firstDatedContinuation + 1)
              + ". If those are entries, find their time with `extract '(?<time>...)'`.");
    }
    if (counts.repeatedValues > 0) {
      outcome.warn(
          "`extract` found a further value on a later line of an entry, "
              + Texts.count(counts.repeatedValues, "time")
              + ", and only the first was stored. To store each, give a group time that starts an entry before each.");
    }
    noteCount(
        counts.foreign,
        "line",
        "in another format inside the wrapper, with only the wrapper's fields.");
    if (counts.hasLegacyText) {
      outcome.note("Labels that are not UTF-8 were read as Windows-1252 (see `encoding`).");
    }
    noteCount(counts.untimed, "line", "without a time, stored at the time of this import.");
    noteCount(counts.textValues, "field", "with text for a value, left out.");
    return finish(plan.describe(), held ? Held.START : Held.NONE, counts);
  }

  private void noteCount(long count, String noun, String rest) {
    if (count > 0) {
      outcome.note(Texts.count(count, noun) + " " + rest);
    }
  }

  private FileOutcome finish(String dialect, Held held, LineCounts counts) {
    List<String> detected = new ArrayList<>(List.of(dialect));
    detected.addAll(source.traits());
    outcome.read(String.join("; ", detected), held, counts);
    return outcome;
  }
}
